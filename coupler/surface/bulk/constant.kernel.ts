import type { Span } from '../../core/kernels/types.js';
import type { Contrast, Transfer } from '../tiles.js';

/** One transfer `coefficient` for momentum, heat and moisture, whatever the stability. */
export function constantCoefficient(span: Span, contrast: Contrast, transfer: Transfer, coefficient: number): void {
  for (let tile = span.first; tile < span.last; tile++) {
    const exchange = contrast.airDensity[tile] * coefficient * contrast.speed[tile];
    transfer.momentum[tile] = exchange;
    transfer.heat[tile] = exchange;
    transfer.moisture[tile] = exchange;
  }
}
