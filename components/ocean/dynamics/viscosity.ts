import type { Grid, Spacing } from '../../../coupler/core/grid/grid.js';
import type { OceanArrays } from '../arrays.js';
import type { OceanPhysics } from '../options.js';
import type { StressArms, Viscosity } from './viscosity.kernel.js';
import { wetCellsAround } from './vorticity.kernel.js';

/** The largest ν Δt (1/Δx² + 1/Δy²) allowed; a forward step is stable up to one half. */
const STABLE_LIMIT = 0.3;

function thinnestWet(...thicknesses: number[]): number {
  const thinnest = Math.min(...thicknesses.filter((thickness) => thickness > 0));
  return Number.isFinite(thinnest) ? thinnest : 0;
}

export function createViscosity(
  grid: Grid,
  { layout, geometry, borrow }: OceanArrays,
  { horizontal, scaling, coast }: OceanPhysics['viscosity'],
  dt: number, // [s]
): { viscosity: Viscosity; arms: Record<'x' | 'y', StressArms>; atCentres: Float64Array } {
  const [centre, corner] = [grid.spacing('centre'), grid.spacing('corner')];
  const widest = [...centre.x, ...corner.x].reduce((largest, width) => Math.max(largest, width)); // [m]
  const coefficient = ({ x, y }: Spacing, column: number): number =>
    Math.min(
      horizontal * (scaling === 'cell-width' ? x[column] / widest : 1),
      STABLE_LIMIT / dt / (x[column] ** -2 + y[column] ** -2),
    );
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
    ...borrow('forces', 'forces', 'tension', 'shear'),
  };
  const atCentres = centre.x.map((_, column) => coefficient(centre, column));
  return {
    viscosity,
    atCentres,
    arms: { x: { centre: centre.y, corner: corner.x }, y: { centre: centre.x, corner: corner.y } },
  };
}
