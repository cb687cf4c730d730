/** The kinds of surface on the exchange grid, and the implicit solve over all of them. */
import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import { bind, inTurn } from '../core/kernels/bind.js';
import { allocateEach } from '../core/kernels/memory.js';
import { cellRegion, listRegion } from '../core/kernels/regions.js';
import { sparseSizes } from '../core/kernels/sparse.js';
import type { Region } from '../core/kernels/types.js';
import type { AirState, Screen, SurfaceFluxes } from '../core/surface-fields.js';
import { asShares, type TileSet, type TileStress, tilesOver, tilesOverSurface } from '../core/tile-set.js';
import {
  type AirChange,
  addResponses,
  type ColumnSums,
  closeColumns,
  finishOverWater,
  startFluxes,
  sumWater,
} from './implicit.kernel.js';
import { applyLimits } from './limits.kernel.js';
import { addSurfaces, addWarming, findScreen, type MeanSurface } from './screen.kernel.js';
import { applyWetness, eliminateSkins, finishOverSkin } from './skin.kernel.js';
import { addFluxes } from './summing.kernel.js';
import { createTiles, type Tiles } from './tiles.js';

/** The work on one tile, in units of a simple stencil. */
const TILE_COST = 10;

/** One side of the surface: what it shows, and the arrays in which its fluxes are left. */
export interface Side<State> {
  /** Of each cell [m²]. */
  readonly area: Float64Array;
  readonly state: State;
  readonly fluxes: SurfaceFluxes;
}

/** What the solve keeps for each column. */
interface Columns {
  readonly air: AirState;
  readonly sums: ColumnSums;
  readonly change: AirChange;
  readonly mean: MeanSurface;
}

/** The tiles of one kind of surface, with the regions and matrices that tie them to the cells of both sides. */
export class Cover {
  readonly tiles: Tiles;
  /** Land and ice have a skin, which warms, dries and melts within a step. Open water has none. */
  readonly hasSkin: boolean;
  /** Over the tiles, with `cells` meaning those of the atmosphere, or of the surface. */
  readonly withAir: Region;
  readonly withSurface: Region;
  /** Replaces some of the old state's fluxes by given ones. Set it before the solve is prepared. */
  impose = inTurn();
  private readonly underAir: SparseRows;
  private readonly overSurface: SparseRows;
  private readonly sizes: Region['sizes'];

  constructor(
    private readonly set: TileSet,
    private readonly air: Omit<Side<unknown>, 'state'>,
    private readonly surface: Omit<Side<unknown>, 'state'>,
    { hasSkin = false }: { hasSkin?: boolean } = {},
  ) {
    const [count, surfaceCells] = [set.area.length, set.division?.surfaceGhosts.size ?? surface.area.length];
    this.tiles = createTiles(set);
    this.hasSkin = hasSkin;
    this.sizes = { tiles: count, airCells: air.area.length, surfaceCells };
    this.withAir = listRegion(count, { ...this.sizes, cells: air.area.length }, TILE_COST);
    this.withSurface = listRegion(count, { ...this.sizes, cells: surfaceCells }, TILE_COST);
    this.underAir = asShares(tilesOver(set.air, set.area, air.area.length), air.area);
    this.overSurface = asShares(tilesOverSurface(set, surface.area.length), surface.area);
  }

  get stress(): TileStress {
    const { fluxes, fraction } = this.tiles;
    return { x: fluxes.stressX, y: fluxes.stressY, fraction };
  }

  /** Adds the tiles to the columns' sums and means. */
  respond({ air, sums, mean }: Columns): () => void {
    const { tiles, withAir, underAir, hasSkin } = this;
    const byColumn = this.regionOf(underAir);
    return inTurn(
      hasSkin ? bind(applyWetness, withAir, tiles) : inTurn(),
      bind(addSurfaces, byColumn, underAir, tiles, air, mean, !hasSkin),
      bind(startFluxes, withAir, tiles),
      this.impose,
      hasSkin ? bind(eliminateSkins, withAir, tiles, air) : inTurn(),
      bind(hasSkin ? addResponses : sumWater, byColumn, underAir, tiles, sums),
    );
  }

  /** Amends the sums where the first solve took a skin beyond its water or its melting point. */
  limit({ sums, change }: Columns): () => void {
    return bind(applyLimits, this.regionOf(this.underAir), this.underAir, this.tiles, change, sums);
  }

  finish({ air, change, mean }: Columns): () => void {
    const { tiles, withAir, underAir, hasSkin } = this;
    return inTurn(
      bind(hasSkin ? finishOverSkin : finishOverWater, withAir, tiles, change, air),
      hasSkin ? bind(addWarming, this.regionOf(underAir), underAir, tiles, air, mean) : inTurn(),
      this.share(),
    );
  }

  /** Sums the tiles' fluxes to both sides. */
  share(): () => void {
    const { fraction, fluxes, cosine } = this.tiles;
    return inTurn(
      this.set.division?.over.ghosts.refreshing([fraction, ...Object.values(fluxes)]) ?? inTurn(),
      bind(
        addFluxes,
        this.regionOf(this.overSurface, cosine.length),
        this.overSurface,
        this.tiles,
        this.surface.fluxes,
        true,
        true,
      ),
      bind(addFluxes, this.regionOf(this.underAir), this.underAir, this.tiles, this.air.fluxes, false, !this.hasSkin),
    );
  }

  private regionOf(rows: SparseRows, tiles = this.sizes.tiles): Region {
    const cells = rows.start.length;
    return listRegion(cells, { ...this.sizes, ...sparseSizes(rows, tiles), cells, tiles }, TILE_COST);
  }
}

/** Prepares the implicit solve over tiles that have been sampled and given their transfer coefficients. Open water comes first. */
export function implicitSolve(air: Side<AirState> & { readonly screen: Screen }, covers: readonly Cover[]): () => void {
  const cells = air.area.length;
  const sums = allocateEach(
    cells,
    'heat',
    'heatByTemperature',
    'heatByHumidity',
    'moisture',
    'moistureByTemperature',
    'moistureByHumidity',
    'stressX',
    'stressY',
    'stressByWind',
  );
  const change = allocateEach(cells, 'temperature', 'humidity', 'windX', 'windY');
  const mean = allocateEach(
    cells,
    'temperature',
    'wetness',
    'humidityExcess',
    'currentX',
    'currentY',
    'momentumTransfer',
    'heatTransfer',
  );
  const columns = { air: air.state, sums, change, mean };
  const close = bind(closeColumns, cellRegion(cells, 4), air.state, sums, change);
  const limits = covers.filter(({ hasSkin }) => hasSkin).map((cover) => cover.limit(columns));
  return inTurn(
    ...covers.map((cover) => cover.respond(columns)),
    ...(limits.length > 0 ? [close, ...limits] : []),
    close,
    ...covers.map((cover) => cover.finish(columns)),
    bind(findScreen, cellRegion(cells, 10), air.state, change, mean, air.screen),
  );
}
