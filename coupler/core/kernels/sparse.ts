import { multiplySparse, type SparseRows } from './arrays.kernel.js';
import { bind } from './bind.js';
import { listRegion } from './regions.js';

export interface SparseEntry {
  readonly target: number;
  readonly source: number;
  readonly weight: number;
}

/** Groups entries by target, keeping their order, so that each target is summed by one thread in one order. */
export function sparseRows(entries: readonly SparseEntry[], targets: number): SparseRows {
  const sorted = [...entries].sort((first, second) => first.target - second.target);
  const offsets = new Int32Array(targets + 1);
  for (const { target } of sorted) offsets[target + 1]++;
  for (let target = 0; target < targets; target++) offsets[target + 1] += offsets[target];
  return {
    start: offsets.subarray(0, targets),
    end: offsets.subarray(1),
    source: Int32Array.from(sorted, ({ source }) => source),
    weight: Float64Array.from(sorted, ({ weight }) => weight),
  };
}

/** The sizes that a kernel needs in its region to take `matrix`. */
export function sparseSizes(matrix: SparseRows, sources: number): Record<string, number> {
  return { targets: matrix.start.length, sources, entries: matrix.source.length, entryEnds: matrix.source.length + 1 };
}

/** Prepares target = matrix × source. */
export function sparseProduct(matrix: SparseRows, source: Float64Array, target: Float64Array): () => void {
  return bind(
    multiplySparse,
    listRegion(matrix.start.length, sparseSizes(matrix, source.length)),
    matrix,
    source,
    target,
  );
}
