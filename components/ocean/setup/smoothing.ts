import type { Grid } from '../../../coupler/core/grid/grid.js';
import { neighboursOf } from '../../../coupler/core/grid/sampling.js';

/**
 * Deepens the sea until no two neighbours differ by more than `steepest` of their sum (Martinho and Batteen 2006).
 * Steeper levels in σ would turn the curvature of the density's profile into false currents.
 */
export function limitSteepness(grid: Grid, depth: Float64Array /* [m] */, steepest: number): void {
  const ratio = (1 - steepest) / (1 + steepest);
  const waiting = [...depth.keys()];
  for (const cell of waiting) {
    for (const next of neighboursOf(grid, cell)) {
      if (!(depth[next] > 0 && depth[next] < ratio * depth[cell])) continue;
      depth[next] = ratio * depth[cell];
      waiting.push(next);
    }
  }
}
