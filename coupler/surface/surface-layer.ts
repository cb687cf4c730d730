/** Turns the states on both sides of the surface into fluxes, computed once, on the exchange grid. */
import { DEGREE } from '../core/constants.js';
import type { Mesh } from '../core/grid/mesh.js';
import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import { bind, inTurn } from '../core/kernels/bind.js';
import { allocate, allocateEach } from '../core/kernels/memory.js';
import { cellRegion, listRegion } from '../core/kernels/regions.js';
import { sparseRows, sparseSizes } from '../core/kernels/sparse.js';
import type { Region } from '../core/kernels/types.js';
import { reconstructing } from '../core/reconstruction.js';
import type { AirState, SeaState, SkinState, SurfaceFluxes } from '../core/surface-fields.js';
import type { TileSet } from '../core/tile-set.js';
import { constantCoefficient } from './bulk/constant.kernel.js';
import { largeYeager } from './bulk/large-yeager.kernel.js';
import { louis } from './bulk/louis.kernel.js';
import {
  type AirChange,
  addResponses,
  type ColumnSums,
  closeColumns,
  finishFluxes,
  linearise,
} from './implicit.kernel.js';
import { type LocalAir, sampleAir, sampleFraction, sampleSea, sampleSkin } from './sampling.kernel.js';
import { addFluxes } from './summing.kernel.js';
import { createTiles, type Tiles } from './tiles.js';

/** Over sea ice, from Large and Yeager (2004). */
const ICE_COEFFICIENT = 1.63e-3;
const LAND_ROUGHNESS = 0.05; // [m]
/** The work on one tile, in units of a simple stencil. */
const TILE_COST = 10;

/** One side of the surface: what it shows, and the arrays in which its fluxes are left. */
export interface Side<State> {
  /** Of each cell [m²]. */
  readonly area: Float64Array;
  readonly state: State;
  readonly fluxes: SurfaceFluxes;
}

export interface Sides {
  readonly air: Side<AirState>;
  readonly sea: Side<SeaState> & { readonly tiles: TileSet; readonly mesh: Mesh };
  readonly ice?: Side<SkinState> & { readonly concentration: Float64Array };
  readonly land?: Side<SkinState> & { readonly tiles: TileSet };
}

/** The tiles of one kind of surface, with the regions and matrices that tie them to the cells of both sides. */
export class Cover {
  readonly tiles: Tiles;
  /** Over the tiles, with `cells` meaning those of the atmosphere, or of the surface. */
  readonly withAir: Region;
  readonly withSurface: Region;
  private readonly underAir: SparseRows;
  private readonly overSurface: SparseRows;
  private readonly sizes: Region['sizes'];

  constructor(
    set: TileSet,
    private readonly air: Side<AirState>,
    private readonly surface: Omit<Side<unknown>, 'state'>,
  ) {
    const rowsOf = (cells: Int32Array, area: Float64Array): SparseRows =>
      sparseRows(
        Array.from(cells, (target, source) => ({ target, source, weight: set.area[source] / area[target] })),
        area.length,
      );
    this.tiles = createTiles(set);
    this.sizes = { tiles: set.area.length, airCells: air.area.length, surfaceCells: surface.area.length };
    this.withAir = listRegion(set.area.length, { ...this.sizes, cells: air.area.length }, TILE_COST);
    this.withSurface = listRegion(set.area.length, { ...this.sizes, cells: surface.area.length }, TILE_COST);
    this.underAir = rowsOf(set.air, air.area);
    this.overSurface = rowsOf(set.surface, surface.area);
  }

  respond(sums: ColumnSums): () => void {
    return inTurn(
      bind(linearise, this.withAir, this.tiles),
      bind(addResponses, this.regionOf(this.underAir), this.underAir, this.tiles, sums),
    );
  }

  finish(change: AirChange): () => void {
    return inTurn(
      bind(finishFluxes, this.withAir, this.tiles, change),
      clearing(this.surface.fluxes),
      bind(addFluxes, this.regionOf(this.overSurface), this.overSurface, this.tiles, this.surface.fluxes, true),
      bind(addFluxes, this.regionOf(this.underAir), this.underAir, this.tiles, this.air.fluxes, false),
    );
  }

  private regionOf(rows: SparseRows): Region {
    const cells = rows.start.length;
    return listRegion(cells, { ...this.sizes, ...sparseSizes(rows, this.sizes.tiles), cells }, TILE_COST);
  }
}

function clearing(record: object): () => void {
  const arrays: Float64Array[] = Object.values(record);
  return (): void => {
    for (const array of arrays) array.fill(0);
  };
}

/** Prepares the implicit solve over tiles that have been sampled and given their transfer coefficients. */
export function implicitSolve(air: Side<AirState>, covers: readonly Cover[]): () => void {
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
  return inTurn(
    clearing(sums),
    ...covers.map((cover) => cover.respond(sums)),
    bind(closeColumns, cellRegion(cells, 4), air.state, sums, change),
    clearing(air.fluxes),
    ...covers.map((cover) => cover.finish(change)),
  );
}

/** The air over a set of tiles, and the call that brings it there. */
function localAir({ stencil, area }: TileSet, state: AirState): { local: LocalAir; bring: () => void } {
  const local = allocateEach(area.length, 'temperature', 'humidity', 'windX', 'windY', 'gustiness');
  const bring = inTurn(
    reconstructing(stencil, { field: state.airTemperature }, local.temperature),
    reconstructing(stencil, { field: state.airHumidity }, local.humidity),
    reconstructing(stencil, { field: state.windX, partner: state.windY, axis: 'x' }, local.windX),
    reconstructing(stencil, { field: state.windY, partner: state.windX, axis: 'y' }, local.windY),
    reconstructing(stencil, { field: state.gustiness }, local.gustiness),
  );
  return { local, bring };
}

/** Prepares one step's fluxes. */
export function createSurfaceLayer({ air, sea, ice, land }: Sides): () => void {
  const concentration = ice?.concentration ?? allocate(sea.area.length);
  // Large and Yeager's (2009) albedo of the open sea.
  const albedo = sea.mesh.latitude.map((latitude) => 0.069 - 0.011 * Math.cos(2 * latitude * DEGREE));
  const water = new Cover(sea.tiles, air, sea);
  const covers = [water];
  const overSea = localAir(sea.tiles, air.state);
  const calls = [
    overSea.bring,
    bind(sampleFraction, water.withSurface, water.tiles, concentration, 1, -1),
    bind(sampleSea, water.withSurface, water.tiles, sea.state, albedo),
    bind(sampleAir, water.withAir, water.tiles, air.state, overSea.local, true),
    bind(largeYeager, water.withAir, water.tiles.contrast, water.tiles.transfer),
  ];
  const addSolid = (cover: Cover, state: SkinState, local: LocalAir): void => {
    covers.push(cover);
    calls.push(
      bind(sampleSkin, cover.withSurface, cover.tiles, state),
      bind(sampleAir, cover.withAir, cover.tiles, air.state, local, false),
    );
  };
  if (ice) {
    const cover = new Cover(sea.tiles, air, ice);
    calls.push(bind(sampleFraction, cover.withSurface, cover.tiles, concentration, 0, 1));
    addSolid(cover, ice.state, overSea.local);
    calls.push(bind(constantCoefficient, cover.withAir, cover.tiles, ICE_COEFFICIENT));
  }
  if (land) {
    const cover = new Cover(land.tiles, air, land);
    cover.tiles.fraction.fill(1);
    const overLand = localAir(land.tiles, air.state);
    calls.push(overLand.bring);
    addSolid(cover, land.state, overLand.local);
    calls.push(bind(louis, cover.withAir, cover.tiles.contrast, cover.tiles.transfer, LAND_ROUGHNESS));
  }
  return inTurn(...calls, implicitSolve(air, covers));
}
