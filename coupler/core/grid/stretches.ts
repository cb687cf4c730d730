/** The parts of a row that kernels must visit, where much of it is land or lies under the sea floor. */

export interface Stretch {
  /** From the row's first entry in memory. */
  readonly start: number;
  readonly width: number;
  readonly levels: number;
}

/** Starting a loop, where the processor has not fetched ahead, costs about as much as this many columns. */
const LOOP_COST = 12;

/** The cheapest stretches of whole blocks, each `block` columns wide, that hold the `levels` of every column. */
export function stretchesOf(levels: Float64Array, block: number): Stretch[] {
  const deepest = Array.from({ length: levels.length / block }, (_, n) =>
    Math.max(...levels.subarray(n * block, (n + 1) * block)),
  );
  // The best for the first n blocks is the best for some fewer, and one more stretch.
  const best: { cost: number; stretches: Stretch[] }[] = [{ cost: 0, stretches: [] }];
  for (let end = 1; end <= deepest.length; end++) {
    let [cost, last] = [Number.POSITIVE_INFINITY, { start: 0, width: 0, levels: 0 }];
    for (let start = end - 1, depth = 0; start >= 0; start--) {
      depth = Math.max(depth, deepest[start]);
      const width = (end - start) * block;
      const total = best[start].cost + (depth > 0 ? (width + LOOP_COST) * (depth + 1) : 0);
      if (total < cost) [cost, last] = [total, { start: start * block, width, levels: depth }];
    }
    best.push({ cost, stretches: [...best[last.start / block].stretches, ...(last.levels > 0 ? [last] : [])] });
  }
  return best[deepest.length].stretches;
}
