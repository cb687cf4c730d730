/** A latitude–longitude grid whose Arctic cap has two poles, both on land (Murray 1996). */
import { DEGREE } from '../constants.js';
import { Grid } from './grid.js';
import { modulo } from './layout.js';

export interface TripolarShape {
  readonly columns: number;
  /** Rows south of the cap. */
  readonly rows: number;
  readonly capRows: number;
  /** [degrees north] */
  readonly south: number;
  /** Where the cap begins, and its poles lie [degrees north]. */
  readonly join: number;
  /** Of the first pole, and of the grid's western edge; the other pole is opposite [degrees east]. */
  readonly poleLongitude: number;
}

/**
 * Bipolar coordinates on the unit disc of a polar stereographic projection, which is conformal and so keeps them
 * orthogonal. `angle` [rad] is the longitude from the first pole at which a line meets the rim; `inward` runs from
 * 0 on the rim to 1 on the fold. Returns the longitude from the first pole [rad] and the radius.
 */
function bipolar(angle: number, inward: number): readonly [number, number] {
  const side = angle <= Math.PI ? 1 : -1;
  // Evenly spaced rows on the meridian midway between the poles.
  const tilt = side * 2 * Math.atan(1 - inward);
  const denominator = 1 + Math.abs(Math.sin(angle)) * Math.cos(tilt);
  const [x, y] = [Math.cos(angle) / denominator, (Math.abs(Math.sin(angle)) * Math.sin(tilt)) / denominator];
  return [Math.atan2(y, x), Math.hypot(x, y)];
}

export function tripolarGrid({ columns, rows, capRows, south, join, poleLongitude }: TripolarShape): Grid {
  const rim = Math.tan(((90 - join) / 2) * DEGREE);
  const position = (i: number, j: number): readonly [number, number] => {
    if (j <= rows) return [modulo(poleLongitude + (360 * i) / columns, 360), south + ((join - south) * j) / rows];
    // Both sides of the fold must name the same points to the last bit.
    const column = j === rows + capRows ? Math.min(i, columns - i) : i;
    if ((2 * column) % columns === 0) return position(column, rows);
    const [angle, radius] = bipolar((2 * Math.PI * column) / columns, (j - rows) / capRows);
    return [modulo(poleLongitude + angle / DEGREE, 360), 90 - (2 * Math.atan(radius * rim)) / DEGREE];
  };
  const topology = { x: 'periodic', y: 'fold' } as const;
  return new Grid({ surface: 'sphere', columns, rows: rows + capRows, topology, position, lastParallel: rows });
}
