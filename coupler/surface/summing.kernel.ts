import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import type { Span } from '../core/kernels/types.js';
import type { SurfaceFluxes } from '../core/surface-fields.js';
import type { Tiles } from './tiles.js';

/**
 * Adds the tiles' fluxes to the cells of one side. Both sides get the same fluxes over the same areas, which is
 * all that conservation takes. The rows of `tilesOf` are cells, and its weights are shares of their area.
 */
export function addFluxes(
  span: Span,
  tilesOf: SparseRows,
  tiles: Tiles,
  sums: SurfaceFluxes,
  isSurface: boolean,
): void {
  const { fluxes } = tiles;
  for (let cell = span.first; cell < span.last; cell++) {
    for (let entry = tilesOf.start[cell]; entry < tilesOf.end[cell]; entry++) {
      const tile = tilesOf.source[entry];
      const share = tilesOf.weight[entry] * tiles.fraction[tile];
      if (share === 0) continue;
      const cosine = isSurface ? tiles.cosine[tile] : 1;
      const sine = isSurface ? tiles.sine[tile] : 0;
      sums.netShortwave[cell] += share * fluxes.netShortwave[tile];
      sums.netLongwave[cell] += share * fluxes.netLongwave[tile];
      sums.sensibleHeat[cell] += share * fluxes.sensibleHeat[tile];
      sums.evaporation[cell] += share * fluxes.evaporation[tile];
      sums.evaporationHeat[cell] += share * fluxes.evaporationHeat[tile];
      sums.latentHeat[cell] += share * fluxes.latentHeat[tile];
      sums.rain[cell] += share * fluxes.rain[tile];
      sums.rainHeat[cell] += share * fluxes.rainHeat[tile];
      sums.snow[cell] += share * fluxes.snow[tile];
      sums.snowHeat[cell] += share * fluxes.snowHeat[tile];
      sums.stressX[cell] += share * (fluxes.stressX[tile] * cosine + fluxes.stressY[tile] * sine);
      sums.stressY[cell] += share * (fluxes.stressY[tile] * cosine - fluxes.stressX[tile] * sine);
    }
  }
}
