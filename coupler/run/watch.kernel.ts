import type { Sized, Span } from '../core/kernels/types.js';

/** Counts, by place in the row, the values that are NaN or outside a range. */
export function countOutliers(span: Span, values: Sized<'values'>, counts: Sized<'width'>, lowest: number, highest: number): void {
  const { first, last, row, levels } = span;
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const value = values[column + k * row];
      counts[column - first] += (value >= lowest ? 0 : 1) + (value <= highest ? 0 : 1);
    }
  }
}
