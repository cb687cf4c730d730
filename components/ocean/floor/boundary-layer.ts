/** Lets overflows go down the steps of the floor, where convection would mix them away. It moves tracers alone. */
import type { Grid } from '../../../coupler/core/grid/grid.js';
import { bind } from '../../../coupler/core/kernels/bind.js';
import type { OceanArrays } from '../arrays.js';
import type { OceanPhysics } from '../options.js';
import { openLinks } from '../setup/links.js';
import { listPairs, placeOf } from '../transport/pairs.js';
import { diffuseDownslope, flowDownslope } from './boundary-layer.kernel.js';

/** `depth` is per cell, and `edges` are the depths of the interfaces [m]. */
export function createBottomLayer(
  grid: Grid,
  { layout, geometry, hydrostatics, water, sideways }: OceanArrays,
  depth: Float64Array,
  edges: readonly number[],
  { diffusivity, downslope }: OceanPhysics['bottomLayer'],
  dt: number, // [s]
): (() => void)[] {
  if (diffusivity + downslope === 0) return [];
  const bottomOf = (cell: number): number =>
    Math.min(
      layout.levels - 1,
      edges.findLastIndex((edge) => edge < depth[cell]),
    );
  const steps = openLinks(grid, depth)
    .filter(({ behind, ahead }) => bottomOf(behind) !== bottomOf(ahead))
    .map(({ axis, i, j, behind, ahead }) => {
      const [shelf, deep] = depth[behind] < depth[ahead] ? [behind, ahead] : [ahead, behind];
      const [length, distance] = [geometry[axis].length, geometry[axis].distance].map(
        (plane) => plane[layout.columnAt(i, j)],
      );
      const beside = placeOf(layout, [deep, bottomOf(shelf)]);
      return {
        here: [shelf, bottomOf(shelf)] as const,
        there: [deep, bottomOf(deep)] as const,
        beside,
        length,
        distance,
      };
    });
  const { pairs, region } = listPairs(grid, { layout, sideways }, steps);
  const aspect = Float64Array.from(steps, ({ length, distance }) => length / distance);
  const beside = Int32Array.from(steps, (step) => step.beside);
  const length = Float64Array.from(steps, (step) => step.length);
  return [
    ...(diffusivity > 0 ? [bind(diffuseDownslope, region, pairs, aspect, hydrostatics, water, diffusivity * dt)] : []),
    ...(downslope > 0 ? [bind(flowDownslope, region, pairs, beside, length, hydrostatics, water, downslope, dt)] : []),
  ];
}
