/** Brings the air's pressure to an ocean that bears it. */
import { addScaled } from '../core/kernels/arrays.kernel.js';
import { bind, inTurn } from '../core/kernels/bind.js';
import { allocate } from '../core/kernels/memory.js';
import { cellRegion } from '../core/kernels/regions.js';
import { sparseProduct } from '../core/kernels/sparse.js';
import { reconstructing } from '../core/reconstruction.js';
import { asShares, type TileSet, tilesOverSurface } from '../core/tile-set.js';

const STANDARD_ATMOSPHERE = 101325; // [Pa]

/** Prepares the filling of `load` [Pa] on cells of this `area`. First order would leave steps, which drive jets. */
export function airLoading(tiles: TileSet, pressure: Float64Array, area: Float64Array, load: Float64Array): () => void {
  const onTiles = allocate(tiles.cosine.length);
  return inTurn(
    reconstructing(tiles.stencil, { field: pressure }, onTiles),
    tiles.division?.over.ghosts.refreshing([onTiles]) ?? inTurn(),
    sparseProduct(asShares(tilesOverSurface(tiles, area.length), area), onTiles, load),
    bind(addScaled, cellRegion(area.length), load, area.map(Math.sign), -STANDARD_ATMOSPHERE),
  );
}
