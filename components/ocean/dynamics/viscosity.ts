import type { Grid, Spacing } from '../../../coupler/core/grid/grid.js';
import { largestOverRanks } from '../../../coupler/core/parallel/ranks.js';
import type { OceanArrays } from '../arrays.js';
import type { OceanPhysics } from '../options.js';
import type { Phase } from '../workspace.js';
import type { StressArms, Viscosity } from './viscosity.kernel.js';
import { wetCellsAround } from './vorticity.kernel.js';

/** The largest ν Δt (1/Δx² + 1/Δy²) allowed; a forward step is stable up to one half. */
const STABLE_LIMIT = 0.3;

function thinnestWet(...thicknesses: number[]): number {
  const thinnest = Math.min(...thicknesses.filter((thickness) => thickness > 0));
  return Number.isFinite(thinnest) ? thinnest : 0;
}

export interface StressOperator {
  readonly viscosity: Viscosity;
  readonly arms: Record<'x' | 'y', StressArms>;
}

/** The factor by which a Laplacian viscosity goes with the width of a cell [m]. */
export function widthScaling(grid: Grid, scaling: OceanPhysics['viscosity']['scaling']): (width: number) => number {
  const widths = [...grid.spacing('centre').x, ...grid.spacing('corner').x];
  const widest = largestOverRanks(widths.reduce((largest, width) => Math.max(largest, width))); // [m]
  return (width) => (scaling === 'cell-width' ? width / widest : 1);
}

/** Its stresses last for the one `phase`. `coefficient` is the viscosity at a point [m²/s]. */
export function createStressOperator(
  grid: Grid,
  { layout, geometry, borrow }: OceanArrays,
  coast: OceanPhysics['viscosity']['coast'],
  phase: Phase,
  coefficient: (spacing: Spacing, column: number) => number,
): StressOperator {
  const [centre, corner] = [grid.spacing('centre'), grid.spacing('corner')];
  const ratio = (over: Float64Array, under: Float64Array): Float64Array =>
    layout.planeOf((i, j) =>
      under[layout.columnAt(i, j)] > 0 ? over[layout.columnAt(i, j)] / under[layout.columnAt(i, j)] : 0,
    );
  const { slab } = layout;
  const [x, y] = [geometry.x.rest, geometry.y.rest];
  // Without slip the flow falls to zero at the coast, half a cell away, which doubles the shear.
  const slip = (c: number): number => (wetCellsAround(geometry.rest, c, slab) === 4 ? 1 : coast === 'no-slip' ? 2 : 0);
  const viscosity = {
    // A stress acts over the thinnest face that it pulls on, so thin partial cells do not shorten the stable step.
    tensionFactor: layout.volumeOf(
      (c, column) => coefficient(centre, column) * thinnestWet(x[c], x[c + 1], y[c], y[c + slab]),
    ),
    shearFactor: layout.volumeOf(
      (c, column) => coefficient(corner, column) * slip(c) * thinnestWet(x[c], x[c - slab], y[c], y[c - 1]),
    ),
    centreAspect: ratio(centre.x, centre.y),
    inverseCentreAspect: ratio(centre.y, centre.x),
    cornerAspect: ratio(corner.x, corner.y),
    inverseCornerAspect: ratio(corner.y, corner.x),
    ...borrow(phase, phase, 'tension', 'shear'),
  };
  return {
    viscosity,
    arms: { x: { centre: centre.y, corner: corner.x }, y: { centre: centre.x, corner: corner.y } },
  };
}

export function createViscosity(
  grid: Grid,
  arrays: OceanArrays,
  { horizontal, scaling, coast }: OceanPhysics['viscosity'],
  dt: number, // [s]
): StressOperator & { atCentres: Float64Array } {
  const [scale, centre] = [widthScaling(grid, scaling), grid.spacing('centre')];
  const coefficient = ({ x, y }: Spacing, column: number): number =>
    Math.min(horizontal * scale(x[column]), STABLE_LIMIT / dt / (x[column] ** -2 + y[column] ** -2));
  return {
    ...createStressOperator(grid, arrays, coast, 'forces', coefficient),
    atCentres: centre.x.map((_, column) => coefficient(centre, column)),
  };
}
