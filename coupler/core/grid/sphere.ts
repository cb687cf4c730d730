/** Geometry on the unit sphere. */
import { DEGREE } from '../constants.js';

export type Vector = readonly [number, number, number];

/** A polygon's corner, and the kind of edge that leaves it. Polygons run anticlockwise, seen from outside. */
export interface Corner {
  readonly point: Vector;
  /** The edge follows a circle of latitude instead of a great circle. */
  readonly isParallel: boolean;
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** a + weight × b */
export function addScaled(a: Vector, weight: number, b: Vector): Vector {
  return [a[0] + weight * b[0], a[1] + weight * b[1], a[2] + weight * b[2]];
}

export function difference(a: Vector, b: Vector): Vector {
  return addScaled(a, -1, b);
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function normalised(a: Vector): Vector {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** The point at a longitude and latitude [degrees]. */
export function pointAt(longitude: number, latitude: number): Vector {
  const radius = Math.abs(latitude) === 90 ? 0 : Math.cos(latitude * DEGREE);
  // 0° and 360° must give the same bits, or a periodic grid has a seam.
  const angle = (longitude - 360 * Math.floor(longitude / 360)) * DEGREE;
  return [radius * Math.cos(angle), radius * Math.sin(angle), Math.sin(latitude * DEGREE)];
}

/** [degrees east], from 0 to 360 */
export function longitudeOf(point: Vector): number {
  return (Math.atan2(point[1], point[0]) / DEGREE + 360) % 360;
}

/** [degrees north] */
export function latitudeOf(point: Vector): number {
  return Math.atan2(point[2], Math.hypot(point[0], point[1])) / DEGREE;
}

/** Great-circle distance [rad]. */
export function arcBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, difference(b, a))), dot(a, b));
}

/** The shorter turn in longitude from `a` to `b` [rad, eastward positive]. */
export function turnBetween(a: Vector, b: Vector): number {
  return Math.atan2(a[0] * (b[1] - a[1]) - a[1] * (b[0] - a[0]), a[0] * b[0] + a[1] * b[1]);
}

/** Signed area [sr]: a fan of triangles (Van Oosterom and Strackee 1983), and a lens for each edge on a parallel. */
export function polygonArea(corners: readonly Corner[]): number {
  let area = 0;
  for (let index = 0; index < corners.length; index++) {
    const apex = corners[0].point;
    const { point, isParallel } = corners[index];
    const next = corners[(index + 1) % corners.length].point;
    const triple = dot(apex, cross(difference(point, apex), difference(next, apex)));
    area += 2 * Math.atan2(triple, 1 + dot(apex, point) + dot(point, next) + dot(next, apex));
    if (isParallel) {
      const turn = turnBetween(point, next);
      area += 2 * Math.atan(point[2] * Math.tan(turn / 2)) - point[2] * turn;
    }
  }
  return area;
}
