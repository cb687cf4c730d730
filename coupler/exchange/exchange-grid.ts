/** The exchange grid (Balaji et al. 2006): the pieces into which the atmosphere's and the ocean's cells cut one another. */
import { InputError } from '../core/errors.js';
import { describeCell, type Mesh } from '../core/grid/mesh.js';
import { dot } from '../core/grid/sphere.js';
import type { TileSet } from '../core/tile-set.js';
import { findOverlaps, type Overlap } from './overlaps.js';

export interface ExchangeGrid {
  /** Shared between open water and ice, by the concentration of the moment. */
  readonly sea: TileSet;
  /** What the ocean leaves of each atmosphere cell. */
  readonly land: TileSet;
  /** Per atmosphere cell [m²]. */
  readonly landArea: Float64Array;
}

/** A cell's overlaps sum to its area far more closely than this; a smaller shortfall is round-off, not a gap. */
const COVERAGE_TOLERANCE = 1e-10;

function coveredArea(overlaps: readonly Overlap[], side: 'first' | 'second', cells: number): Float64Array {
  const covered = new Float64Array(cells);
  for (const overlap of overlaps) covered[overlap[side]] += overlap.area;
  return covered;
}

/** Vectors pass between cells through three dimensions, so that no pole or fold needs a rule of its own. */
function tilesOf(overlaps: readonly Overlap[], air: Mesh, surface: Mesh): TileSet {
  const [airAxes, surfaceAxes] = [air, surface].map((mesh) => Array.from(mesh.area, (_, cell) => mesh.axesOf(cell)));
  const angles = overlaps.map(({ first, second }) => {
    const [[airX, airY], [x, y]] = [airAxes[first], surfaceAxes[second]];
    return air === surface ? 0 : Math.atan2(dot(x, airY) - dot(y, airX), dot(x, airX) + dot(y, airY));
  });
  return {
    air: Int32Array.from(overlaps, ({ first }) => first),
    surface: Int32Array.from(overlaps, ({ second }) => second),
    area: Float64Array.from(overlaps, ({ area }) => area),
    cosine: Float64Array.from(angles, Math.cos),
    sine: Float64Array.from(angles, Math.sin),
  };
}

/** `wetArea` is per ocean cell, and zero on land [m²]. */
export function buildExchangeGrid(air: Mesh, ocean: Mesh, wetArea: Float64Array): ExchangeGrid {
  const overlaps = findOverlaps(air, ocean, (cell) => wetArea[cell] > 0);
  const underAir = coveredArea(overlaps, 'second', ocean.size);
  const bare = wetArea.findIndex((area, cell) => Math.abs(underAir[cell] - area) > COVERAGE_TOLERANCE * area);
  if (bare >= 0) {
    const share = ((100 * underAir[bare]) / wetArea[bare]).toPrecision(4);
    throw new InputError(
      `The atmosphere covers ${share}% of the ocean's ${describeCell(ocean, bare)}. Widen the atmosphere's grid.`,
    );
  }
  const landArea = coveredArea(overlaps, 'first', air.size).map((sea, cell) =>
    air.area[cell] - sea > COVERAGE_TOLERANCE * air.area[cell] ? air.area[cell] - sea : 0,
  );
  const land = Array.from(landArea, (area, cell) => ({ first: cell, second: cell, area })).filter(
    ({ area }) => area > 0,
  );
  return { sea: tilesOf(overlaps, air, ocean), land: tilesOf(land, air, air), landArea };
}
