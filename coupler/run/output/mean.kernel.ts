import type { Cells, Span } from '../../core/kernels/types.js';

export function addProduct(span: Span, target: Cells, first: Cells, second: Cells, factor: number): void {
  for (let cell = span.first; cell < span.last; cell++) target[cell] += factor * first[cell] * second[cell];
}
