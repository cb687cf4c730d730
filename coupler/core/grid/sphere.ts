/** Geometry on the unit sphere. */
import { DEGREE } from '../constants.js';

export type Vector = readonly [number, number, number];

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

/** East and north at a longitude and latitude [degrees]. */
export function geographicAxes(longitude: number, latitude: number): readonly [Vector, Vector] {
  const east = pointAt(longitude + 90, 0);
  return [east, cross(pointAt(longitude, latitude), east)];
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
