import { bind } from '../kernels/bind.js';
import { singleRegion } from '../kernels/regions.js';
import { addOverRanks, keepLargestOverRanks } from './ranks.js';
import { addTerms, findLargestTerm, LANES } from './sum.kernel.js';

export interface Total {
  readonly sum: number;
  /** The sum of the terms' absolute values: the scale against which round-off in `sum` is judged. */
  readonly size: number;
}

/** Work space that all sums share. */
const lanes = new Float64Array(LANES);
const rungs = { high: lanes.slice(), middle: lanes.slice(), low: lanes.slice(), size: lanes.slice() };

function addLanes(values: Float64Array): number {
  let total = 0;
  for (let lane = 0; lane < LANES; lane++) total += values[lane];
  return total;
}

/**
 * Prepares Σ weights × values for each of some fields, over all ranks, with the same bits for any order of the cells.
 * Cells of zero weight may hold anything.
 */
export function globalSums(weights: Float64Array, fields: readonly Float64Array[]): () => Total[] {
  const region = singleRegion(weights.length, { cells: weights.length, lanes: LANES });
  const finders = fields.map((values) => bind(findLargestTerm, region, weights, values, lanes));
  const adders = fields.map((values) => bind(addTerms, region, weights, values, rungs));
  const [largest, parts] = [new Float64Array(fields.length), new Float64Array(4 * fields.length)];
  return (): Total[] => {
    finders.forEach((find, field) => {
      find();
      largest[field] = lanes[0];
    });
    keepLargestOverRanks(largest);
    adders.forEach((add, field) => {
      add(largest[field]);
      parts[4 * field] = addLanes(rungs.high);
      parts[4 * field + 1] = addLanes(rungs.middle);
      parts[4 * field + 2] = addLanes(rungs.low);
      parts[4 * field + 3] = addLanes(rungs.size);
    });
    addOverRanks(parts);
    return fields.map((_, field) => ({
      sum: parts[4 * field] + (parts[4 * field + 1] + parts[4 * field + 2]),
      size: parts[4 * field + 3],
    }));
  };
}

export function globalSum(weights: Float64Array, values: Float64Array): () => Total {
  const measure = globalSums(weights, [values]);
  return () => measure()[0];
}
