import { bind } from '../kernels/bind.js';
import { allocateEach } from '../kernels/memory.js';
import { singleRegion } from '../kernels/regions.js';
import { addTerms, LANES } from './sum.kernel.js';

export interface Total {
  readonly sum: number;
  /** The sum of the terms' absolute values: the scale against which round-off in `sum` is judged. */
  readonly size: number;
}

function addLanes(lanes: Float64Array): number {
  let total = 0;
  for (let lane = 0; lane < LANES; lane++) total += lanes[lane];
  return total;
}

/** Prepares Σ weights × values, with the same bits for any order of the cells. Cells of zero weight may hold anything. */
export function globalSum(weights: Float64Array, values: Float64Array): () => Total {
  const region = singleRegion(weights.length, { cells: weights.length, lanes: LANES });
  const rungs = allocateEach(LANES, 'high', 'middle', 'low', 'size');
  const add = bind(addTerms, region, weights, values, rungs);
  return (): Total => {
    add();
    return { sum: addLanes(rungs.high) + (addLanes(rungs.middle) + addLanes(rungs.low)), size: addLanes(rungs.size) };
  };
}
