import { bind } from '../kernels/bind.js';
import { allocate, allocateEach } from '../kernels/memory.js';
import { singleRegion } from '../kernels/regions.js';
import { addTerms, LANES, largestTerms } from './sum.kernel.js';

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
  const largest = allocate(LANES);
  const rungs = allocateEach(LANES, 'high', 'middle', 'low', 'size');
  const findLargest = bind(largestTerms, region, weights, values, largest);
  const add = bind(addTerms, region, weights, values, rungs);
  return (): Total => {
    findLargest();
    let scale = 0;
    for (let lane = 0; lane < LANES; lane++) scale = Math.max(scale, largest[lane]);
    add(scale);
    return { sum: addLanes(rungs.high) + (addLanes(rungs.middle) + addLanes(rungs.low)), size: addLanes(rungs.size) };
  };
}
