/** Mesh definitions for cells in rows and columns, from their edges or from their centres alone. */

import { InputError } from '../errors.js';
import { allocate } from '../kernels/memory.js';
import { latticeCorners } from './outlines.js';
import type { MeshDefinition, Positions } from './polygon-mesh.js';
import { addScaled, difference, latitudeOf, longitudeOf, norm, pointAt, type Vector } from './sphere.js';

/** Every pair of an x and a y, row after row, through `place` if they are not longitude and latitude already. */
export function crossed(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  place?: (x: number, y: number) => readonly number[],
): Positions {
  const [longitude, latitude] = [allocate(xs.length * ys.length), allocate(xs.length * ys.length)];
  for (let j = 0; j < ys.length; j++) {
    longitude.set(xs, j * xs.length);
    latitude.fill(ys[j], j * xs.length, (j + 1) * xs.length);
  }
  for (let point = 0; place && point < longitude.length; point++)
    [longitude[point], latitude[point]] = place(longitude[point], latitude[point]);
  return { longitude, latitude };
}

export function positionsOf(points: readonly Vector[]): Positions {
  return { longitude: Float64Array.from(points, longitudeOf), latitude: Float64Array.from(points, latitudeOf) };
}

/** `points` are the corners, in `rows` + 1 rows of `columns` + 1. */
export function lattice(
  name: string,
  rows: number,
  columns: number,
  points: Positions,
  centres?: Positions,
): MeshDefinition {
  return { name, shape: [rows, columns], points, centres, corners: latticeCorners(columns, rows) };
}

/** Halfway between centres, and as far again at the two ends. */
export function edgesBetween(centres: ArrayLike<number>): number[] {
  const last = centres.length - 1;
  const inner = Array.from({ length: last }, (_, index) => (centres[index] + centres[index + 1]) / 2);
  return [2 * centres[0] - inner[0], ...inner, 2 * centres[last] - inner[last - 1]];
}

/** The same longitudes with no jump of a whole turn [degrees]. */
export function unwrapped(longitudes: ArrayLike<number>): number[] {
  const result = Array.from(longitudes);
  for (let index = 1; index < result.length; index++)
    result[index] -= 360 * Math.round((result[index] - result[index - 1]) / 360);
  return result;
}

export interface Axis {
  readonly centres: ArrayLike<number>;
  /** One more than the centres; by default halfway between them. */
  readonly edges?: ArrayLike<number>;
}

function checkAxis(name: string, label: string, edges: readonly number[], widest: number): void {
  const sense = Math.sign(edges[edges.length - 1] - edges[0]);
  const bad = edges
    .slice(1)
    .findIndex((edge, cell) => !(sense * (edge - edges[cell]) >= 0 && sense * (edge - edges[cell]) <= widest));
  if (bad < 0) return;
  throw new InputError(
    `${name}: ${label} ${bad} (counting from 0) runs from ${edges[bad]} to ${edges[bad + 1]}. Give at least two in order, or their bounds, none wider than ${widest}°.`,
  );
}

/** Longitude–latitude boxes. A grid that comes within a cell of closing round the globe, or of a pole, is closed. */
export function rectilinear(name: string, longitude: Axis, latitude: Axis): MeshDefinition {
  if (longitude.centres.length === 1 && (!longitude.edges || longitude.edges[0] === longitude.edges[1] % 360))
    throw new InputError(`${name} has one longitude, as a zonal mean does. Give at least three around the globe.`);
  const xs = longitude.edges ? unwrapped(longitude.edges) : edgesBetween(unwrapped(longitude.centres));
  const ys = Array.from(latitude.edges ?? edgesBetween(latitude.centres), (edge) => Math.min(Math.max(edge, -90), 90));
  checkAxis(name, 'column', xs, 120);
  checkAxis(name, 'row', ys, 120);
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  // The last column may repeat the first.
  const round = [columns, columns - 1].find(
    (count) => Math.abs(Math.abs(xs[count] - xs[0]) - 360) < 0.1 * Math.abs(xs[1] - xs[0]),
  );
  for (let edge = round ?? columns + 1; edge <= columns; edge++)
    xs[edge] = xs[edge - (round as number)] + 360 * Math.sign(xs[1] - xs[0]);
  for (const [end, next] of round && !latitude.edges
    ? [
        [0, 1],
        [rows, rows - 1],
      ]
    : []) {
    if (90 - Math.abs(ys[end]) < 0.5 * Math.abs(ys[end] - ys[next])) ys[end] = 90 * Math.sign(ys[end]);
  }
  return lattice(name, rows, columns, crossed(xs, ys), crossed(longitude.centres, latitude.centres));
}

/** Puts each corner amid its four centres. Beyond the edges the grid goes straight on, or round if it is periodic. */
export function curvilinear(name: string, rows: number, columns: number, centres: Positions): MeshDefinition {
  if (rows < 2 || columns < 2)
    throw new InputError(`${name} has too few cells to tell their corners from their centres. Add bounds.`);
  const points = Array.from(centres.longitude, (longitude, cell) => pointAt(longitude, centres.latitude[cell]));
  const step = (from: number, to: number): number => norm(difference(points[from], points[to]));
  const isPeriodic = Array.from({ length: rows }, (_, j) => j * columns).every((first) => {
    const [gap, last] = [step(first, first + columns - 1), first + columns - 1];
    return (
      columns > 3 &&
      gap <= step(first, first + 1) + step(last - 1, last) &&
      step(first, last - 1) > 0.25 * gap &&
      gap > 0.25 * step(first, first + 1)
    );
  });
  const beyond = (edge: Vector, inside: Vector): Vector => addScaled(edge, 1, difference(edge, inside));
  const at = (i: number, j: number): Vector => {
    if (j < 0 || j === rows) return j < 0 ? beyond(at(i, 0), at(i, 1)) : beyond(at(i, rows - 1), at(i, rows - 2));
    if (isPeriodic || (i >= 0 && i < columns)) return points[j * columns + ((i + columns) % columns)];
    return i < 0 ? beyond(at(0, j), at(1, j)) : beyond(at(columns - 1, j), at(columns - 2, j));
  };
  const corners = Array.from({ length: (rows + 1) * (columns + 1) }, (_, corner) => {
    const [i, j] = [corner % (columns + 1), Math.floor(corner / (columns + 1))];
    return addScaled(addScaled(at(i - 1, j - 1), 1, at(i, j - 1)), 1, addScaled(at(i - 1, j), 1, at(i, j)));
  });
  return lattice(name, rows, columns, positionsOf(corners), centres);
}
