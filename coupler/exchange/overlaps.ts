import Flatbush from 'flatbush';
import { DEGREE, EARTH_RADIUS } from '../core/constants.js';
import { InputError } from '../core/errors.js';
import { isSameMesh, type Mesh } from '../core/grid/mesh.js';
import {
  type Corner,
  cross,
  latitudeOf,
  longitudeOf,
  normalised,
  polygonArea,
  turnBetween,
} from '../core/grid/sphere.js';
import { clip, halfSpacesOf } from './clip.js';

export interface Overlap {
  readonly first: number;
  readonly second: number;
  /** [m²] */
  readonly area: number;
}

/** West, south, east and north [degrees]; the longitudes may lie beyond 0 to 360. */
type Box = readonly [number, number, number, number];

/** Where cells only touch, round-off leaves overlaps below this share of the smaller one. */
export const SLIVER = 1e-12;

function boxOf(corners: readonly Corner[]): Box {
  const latitudes = corners.map(({ point }) => latitudeOf(point));
  corners.forEach(({ point, isParallel }, index) => {
    if (isParallel) return;
    // A great circle bulges poleward of its ends if it climbs at one and descends at the other.
    const next = corners[(index + 1) % corners.length].point;
    const normal = normalised(cross(point, next));
    const climb = cross(normal, point)[2];
    if (climb * cross(normal, next)[2] < 0) latitudes.push(Math.sign(climb) * (90 - Math.abs(latitudeOf(normal))));
  });
  const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)];
  const offPole = corners.map(({ point }) => point).filter((point) => point[0] !== 0 || point[1] !== 0);
  const longitudes = [longitudeOf(offPole[0])];
  offPole.forEach((point, index) => {
    longitudes.push(longitudes[index] + turnBetween(point, offPole[(index + 1) % offPole.length]) / DEGREE);
  });
  const [west, east] = [Math.min(...longitudes), Math.max(...longitudes)];
  if (east - west < 179) return [west, south, east, north];
  // The cell holds a pole, or an edge passes through one.
  return north > -south ? [0, south, 360, 90] : [0, -90, 360, north];
}

/** Every overlap of a cell of `first`, which must be convex, with a wanted cell of `second`; ordered by both. */
export function findOverlaps(first: Mesh, second: Mesh, isWanted: (cell: number) => boolean = () => true): Overlap[] {
  const wanted = [...second.area.keys()].filter(isWanted);
  if (isSameMesh(first, second)) return wanted.map((cell) => ({ first: cell, second: cell, area: first.area[cell] }));
  if (first.surface === 'plane' || second.surface === 'plane') {
    throw new InputError(
      'A Cartesian grid has no place on the sphere, so it can meet only itself. Give the atmosphere and the ocean the same grid.',
    );
  }
  const index = new Flatbush(first.size);
  const spaces = Array.from(first.area, (_, cell) => {
    const corners = first.cornersOf(cell);
    index.add(...boxOf(corners));
    return halfSpacesOf(corners);
  });
  index.finish();
  const overlaps = wanted.flatMap((cell) => {
    const corners = second.cornersOf(cell);
    const [west, south, east, north] = boxOf(corners);
    const candidates = new Set([-360, 0, 360].flatMap((turn) => index.search(west + turn, south, east + turn, north)));
    return [...candidates]
      .map((other) => ({
        first: other,
        second: cell,
        area: polygonArea(clip(corners, spaces[other])) * EARTH_RADIUS ** 2,
      }))
      .filter((overlap) => overlap.area > SLIVER * Math.min(first.area[overlap.first], second.area[cell]));
  });
  return overlaps.sort((a, b) => a.first - b.first || a.second - b.second);
}
