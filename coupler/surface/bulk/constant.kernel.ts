import { VON_KARMAN } from '../../core/constants.js';
import { log } from '../../core/kernels/math.kernel.js';
import type { Span } from '../../core/kernels/types.js';
import { isAbsent } from '../sampling.kernel.js';
import type { Tiles } from '../tiles.js';

/** One transfer `coefficient` at 10 m for momentum, heat and moisture, carried to other heights by a neutral profile. */
export function constantCoefficient(span: Span, tiles: Tiles, coefficient: number): void {
  const { contrast, transfer, fraction } = tiles;
  const resistance = 1 / Math.sqrt(coefficient);
  if (isAbsent(span, fraction)) return;
  for (let tile = span.first; tile < span.last; tile++) {
    const toWind = resistance + log(contrast.windHeight[tile] / 10) * (1 / VON_KARMAN);
    const toAir = resistance + log(contrast.airHeight[tile] / 10) * (1 / VON_KARMAN);
    const friction = (contrast.airDensity[tile] * contrast.speed[tile]) / toWind; // ρ u* [kg/m²/s]
    transfer.momentum[tile] = friction / toWind;
    transfer.heat[tile] = friction / toAir;
    transfer.moisture[tile] = transfer.heat[tile];
  }
}
