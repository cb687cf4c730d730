import { GRAVITY, VON_KARMAN } from '../../core/constants.js';
import { log, square } from '../../core/kernels/math.kernel.js';
import type { Span } from '../../core/kernels/types.js';
import { louisFactors } from '../../core/stability.kernel.js';
import type { Contrast, Transfer } from '../tiles.js';

/** Exchange over a surface of fixed `roughness` [m], a tenth of that for heat, from the bulk Richardson number. */
export function louis(span: Span, contrast: Contrast, transfer: Transfer, roughness: number): void {
  for (let tile = span.first; tile < span.last; tile++) {
    const speed = contrast.speed[tile];
    const windRatio = 1 + contrast.windHeight[tile] / roughness;
    const windFactor = VON_KARMAN / log(windRatio);
    const airFactor = VON_KARMAN / log(1 + contrast.airHeight[tile] / (roughness / 10));
    const richardson =
      (-GRAVITY * contrast.windHeight[tile] * contrast.temperature[tile]) /
      (contrast.airTemperature[tile] * square(speed));
    const factors = louisFactors(richardson, square(windFactor) * Math.sqrt(windRatio));
    const friction = contrast.airDensity[tile] * speed * windFactor; // neutral ρ u* [kg/m²/s]
    transfer.momentum[tile] = friction * windFactor * factors.momentum;
    transfer.heat[tile] = friction * airFactor * factors.heat;
    transfer.moisture[tile] = transfer.heat[tile];
  }
}
