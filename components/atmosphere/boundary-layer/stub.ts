import type { Grid } from '../../../coupler/core/grid/grid.js';
import type { Layout } from '../../../coupler/core/grid/layout.js';
import { bind, inTurn } from '../../../coupler/core/kernels/bind.js';
import { haloUpdate } from '../../../coupler/core/parallel/halo.js';
import { findStubFluxes, type Stub, type StubFaces, transportStub } from './stub.kernel.js';

/** No face takes more than this share of a cell in a step, by diffusion or by wind. It binds only near the poles. */
const LARGEST_SHARE = 0.12;

export interface StubDiffusivities {
  readonly heatDiffusivity: number; // [m²/s]
  readonly waterDiffusivity: number;
}

/** Prepares the stub's horizontal transport. */
export function createStubTransport(
  grid: Grid,
  layout: Layout,
  stub: Stub,
  diffusivities: StubDiffusivities,
  dt: number /* [s] */,
): () => void {
  const area = layout.planeFrom(grid.area);
  const facesOf = (axis: 'x' | 'y'): StubFaces => {
    const spacing = grid.spacing(axis);
    const [along, length, distance] = axis === 'x' ? [1, spacing.y, spacing.x] : [layout.row, spacing.x, spacing.y];
    const largestFlow = area.map((own, column) => (LARGEST_SHARE * Math.min(own, area[column - along] ?? 0)) / dt);
    const conductance = (diffusivity: number): Float64Array =>
      largestFlow.map((largest, column) =>
        largest > 0 ? Math.min(largest, (diffusivity * length[column]) / distance[column]) : 0,
      );
    return {
      along,
      length,
      largestFlow,
      heatConductance: conductance(diffusivities.heatDiffusivity),
      waterConductance: conductance(diffusivities.waterDiffusivity),
      ...layout.planes('temperatureFlux', 'waterFlux'),
    };
  };
  const [x, y] = [facesOf('x'), facesOf('y')];
  return inTurn(
    ...[stub.temperature, stub.water, stub.windX, stub.windY].map((field) => haloUpdate(layout, field)),
    bind(findStubFluxes, layout.planeRows(), stub, x, stub.windX),
    bind(findStubFluxes, layout.planeRows(0, 1), stub, y, stub.windY),
    bind(transportStub, layout.interior(), stub, x, y, grid.area, dt),
  );
}
