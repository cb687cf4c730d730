import { type Corner, pointAt, type Vector } from './sphere.js';

/** The cells of a component as the coupler sees them. Cell (i, j) is number `j * columns + i`. */
export interface Mesh {
  readonly surface: 'sphere' | 'plane';
  readonly columns: number;
  readonly rows: number;
  readonly size: number;
  /** [m²] */
  readonly area: Float64Array;
  /** Centres: longitude [degrees east] on the sphere, x [m] on a plane. */
  readonly x: Float64Array;
  /** Centres: latitude [degrees north] on the sphere, y [m] on a plane. */
  readonly y: Float64Array;
  /** [degrees north]; on a plane, the latitude at which the plane touches the Earth. */
  readonly latitude: Float64Array;
  /** Points on the unit sphere; on a plane, (x, y, 0) in metres. */
  cornersOf(cell: number): Corner[];
  /** Unit vectors along the cell's own x and y directions, in three dimensions. */
  axesOf(cell: number): readonly [Vector, Vector];
}

/** In the same space as the cell's corners. */
export function centreOf({ surface, x, y }: Mesh, cell: number): Vector {
  return surface === 'sphere' ? pointAt(x[cell], y[cell]) : [x[cell], y[cell], 0];
}

/** A cell's indices and position, for messages. */
export function describeCell(mesh: Mesh, cell: number): string {
  const [x, y] = [mesh.x[cell], mesh.y[cell]];
  const position =
    mesh.surface === 'sphere'
      ? `longitude ${x.toFixed(2)}°E, latitude ${y.toFixed(2)}°N`
      : `x ${(x / 1000).toFixed(1)} km, y ${(y / 1000).toFixed(1)} km`;
  return `cell i=${cell % mesh.columns}, j=${Math.floor(cell / mesh.columns)} (${position})`;
}

export function isSameMesh(first: Mesh, second: Mesh): boolean {
  const matches = (name: 'x' | 'y' | 'area'): boolean =>
    first[name].every((value, cell) => value === second[name][cell]);
  return (
    first.surface === second.surface && first.size === second.size && matches('x') && matches('y') && matches('area')
  );
}
