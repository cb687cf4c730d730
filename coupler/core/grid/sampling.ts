/** Reads fields on regular global longitude–latitude grids at any point. For set-up, not for fluxes. */
import type { Grid } from './grid.js';
import { modulo } from './layout.js';

export interface LonLatAxes {
  /** Evenly spaced around the whole globe, ascending [degrees east]. */
  readonly longitude: ArrayLike<number>;
  /** Evenly spaced, ascending [degrees north]. */
  readonly latitude: ArrayLike<number>;
}

export type Sampler = (longitude: number, latitude: number) => number;

/** Bilinear interpolation in slice number `slice` of `values`, which is ordered slice, latitude, longitude. */
export function bilinear({ longitude, latitude }: LonLatAxes, values: ArrayLike<number>, slice = 0): Sampler {
  const [columns, rows] = [longitude.length, latitude.length];
  return (x, y) => {
    const east = ((x - longitude[0]) / 360) * columns;
    const north = Math.min(
      Math.max(((y - latitude[0]) / (latitude[rows - 1] - latitude[0])) * (rows - 1), 0),
      rows - 1,
    );
    const i = Math.floor(east);
    const j = Math.min(Math.floor(north), rows - 2);
    const west = i - columns * Math.floor(i / columns);
    const first = (slice * rows + j) * columns + west;
    const next = west + 1 < columns ? first + 1 : first - west;
    const lower = values[first] + (east - i) * (values[next] - values[first]);
    const upper = values[first + columns] + (east - i) * (values[next + columns] - values[first + columns]);
    return lower + (north - j) * (upper - lower);
  };
}

/** Values at `across` × `across` points spread evenly over a cell. */
export function samplesIn(grid: Grid, cell: number, sampler: Sampler, across: number): number[] {
  const samples: number[] = [];
  for (let j = 0.5; j < across; j++) {
    for (let i = 0.5; i < across; i++) {
      const position = grid.positionIn(cell, i / across, j / across);
      samples.push(sampler(position[0], position[1]));
    }
  }
  return samples;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Where a cell is on the Earth [degrees]. All cells of a plane are where it touches. */
export function placeOf(
  grid: Pick<Grid, 'surface' | 'x' | 'latitude' | 'planeLongitude'>,
  cell: number,
): readonly [number, number] {
  return [grid.surface === 'sphere' ? grid.x[cell] : (grid.planeLongitude ?? 0), grid.latitude[cell]];
}

/** The cells that share a face with `cell`, across periodic edges and the fold too. */
export function neighboursOf({ columns, rows, topology }: Grid, cell: number): number[] {
  const [i, j] = [cell % columns, Math.floor(cell / columns)];
  const beside = [i - 1, i + 1].filter((next) => topology.x === 'periodic' || (next >= 0 && next < columns));
  const above = [j - 1, j + 1].filter((next) => topology.y === 'periodic' || (next >= 0 && next < rows));
  return [
    ...beside.map((next) => j * columns + modulo(next, columns)),
    ...above.map((next) => modulo(next, rows) * columns + i),
    ...(topology.y === 'fold' && j === rows - 1 ? [j * columns + columns - 1 - i] : []),
  ];
}
