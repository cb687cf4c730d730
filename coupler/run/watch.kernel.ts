import { scratch } from '../core/kernels/intrinsics.js';
import type { Sized, Span } from '../core/kernels/types.js';

/** Counts the values that are NaN or outside a range, into the place of `counts` that the span's `compact` gives. */
export function countOutliers(
  span: Span,
  values: Sized<'values'>,
  counts: Sized<'rows'>,
  lowest: number,
  highest: number,
): void {
  const { first, last, row, levels } = span;
  const inColumn = scratch(last - first);
  for (let column = first; column < last; column++) inColumn[column - first] = 0;
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const value = values[column + k * row];
      inColumn[column - first] += (value >= lowest ? 0 : 1) + (value <= highest ? 0 : 1);
    }
  }
  // Nearly always there is none, and a search for the first is quicker than a sum.
  counts[span.compact] = 0;
  for (let offset = 0; offset < last - first; offset++)
    if (inColumn[offset] > 0) counts[span.compact] += inColumn[offset];
}
