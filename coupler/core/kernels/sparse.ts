import { multiplySparse, type SparseRows } from './arrays.kernel.js';
import { bind } from './bind.js';
import { listRegion } from './regions.js';

export interface SparseEntry {
  readonly target: number;
  readonly source: number;
  readonly weight: number;
}

/** A stable counting sort: group g holds the places `order[offsets[g]]` to below `order[offsets[g + 1]]` of `keys`. */
export function groupBy(
  keys: Int32Array,
  groups: number,
  isKept?: (place: number) => boolean,
): { order: Int32Array; offsets: Int32Array } {
  const offsets = new Int32Array(groups + 1);
  for (let place = 0; place < keys.length; place++) if (!isKept || isKept(place)) offsets[keys[place] + 1]++;
  for (let group = 0; group < groups; group++) offsets[group + 1] += offsets[group];
  const [order, next] = [new Int32Array(offsets[groups]), offsets.slice()];
  for (let place = 0; place < keys.length; place++) if (!isKept || isKept(place)) order[next[keys[place]]++] = place;
  return { order, offsets };
}

/** Groups entries by target, keeping their order, so that each target is summed by one thread in one order. */
export function sparseRows(entries: readonly SparseEntry[], targets: number): SparseRows {
  const { order, offsets } = groupBy(
    Int32Array.from(entries, ({ target }) => target),
    targets,
  );
  return {
    start: offsets.subarray(0, targets),
    end: offsets.subarray(1),
    source: order.map((place) => entries[place].source),
    weight: Float64Array.from(order, (place) => entries[place].weight),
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
