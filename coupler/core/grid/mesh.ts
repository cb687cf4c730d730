import { InputError } from '../errors.js';
import type { Band } from './band.js';
import type { Measures, Outlines } from './outlines.kernel.js';
import { addScaled, cross, difference, dot, normalised, pointAt, type Vector } from './sphere.js';

export type Axes = readonly [Vector, Vector];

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
  /** Where a plane touches the Earth [degrees east]; by default 0. */
  readonly planeLongitude?: number;
  /** Points on the unit sphere; on a plane, (x, y, 0) in metres. */
  readonly outlines: Outlines;
  /** Each cell that repeats another, as halo and fold cells do, with that other. It has no area of its own. */
  readonly twins?: ReadonlyMap<number, number>;
  /** @internal Under MPI, which part this is of a whole mesh. */
  readonly band?: Band;
  /** Of the outlines, on the sphere. */
  measures(): Measures;
  /** Unit vectors along the cell's own x and y directions, in three dimensions. */
  axesOf(cell: number): Axes;
}

/** In the same space as the cell's corners. */
export function centreOf({ surface, x, y }: Mesh, cell: number): Vector {
  return surface === 'sphere' ? pointAt(x[cell], y[cell]) : [x[cell], y[cell], 0];
}

/** Along a structured mesh's rows, toward higher i, and a quarter turn to the left of that. */
export function gridAxesOf(mesh: Mesh, cell: number): Axes {
  const { columns, rows } = mesh;
  if (rows < 2 || columns < 3)
    throw new InputError('A list of cells has no grid lines. Give its vectors as east and north.');
  const up = centreOf(mesh, cell);
  const i = cell % columns;
  const toward = (steps: number): Vector => difference(centreOf(mesh, cell + steps), up);
  const inward = i === 0 ? 1 : -1;
  // At an edge the difference is one-sided, and still of second order.
  const chord =
    i > 0 && i < columns - 1
      ? difference(toward(1), toward(-1))
      : addScaled(addScaled([0, 0, 0], 4 * inward, toward(inward)), -inward, toward(2 * inward));
  const x = normalised(addScaled(chord, -dot(chord, up), up));
  return [x, cross(up, x)];
}

/** The anticlockwise angle from one cell's x axis to that of another nearby [rad]. No pole or fold needs a rule of its own. */
export function turnBetweenAxes([fromX, fromY]: Axes, [x, y]: Axes): number {
  return Math.atan2(dot(x, fromY) - dot(y, fromX), dot(x, fromX) + dot(y, fromY));
}

/** A cell's indices and position, for messages. */
export function describeCell(mesh: Pick<Mesh, 'surface' | 'columns' | 'x' | 'y' | 'band'>, cell: number): string {
  if (mesh.band) return describeCell(mesh.band.whole, mesh.band.shares.first + cell);
  const [x, y] = [mesh.x[cell], mesh.y[cell]];
  const position =
    mesh.surface === 'sphere'
      ? `longitude ${x.toFixed(2)}°E, latitude ${y.toFixed(2)}°N`
      : `x ${(x / 1000).toFixed(1)} km, y ${(y / 1000).toFixed(1)} km`;
  return `cell i=${cell % mesh.columns}, j=${Math.floor(cell / mesh.columns)} (${position})`;
}

/** True if centres in rows of `columns` have one x for each column and one y for each row. */
export function isRectilinear({ x, y, columns }: Pick<Mesh, 'x' | 'y' | 'columns'>): boolean {
  return x.every((each, cell) => each === x[cell % columns] && y[cell] === y[cell - (cell % columns)]);
}

export function isSameMesh(first: Mesh, second: Mesh): boolean {
  if (first.band && second.band) return isSameMesh(first.band.whole, second.band.whole);
  const matches = (name: 'x' | 'y' | 'area'): boolean =>
    first[name].every((value, cell) => value === second[name][cell]);
  return (
    first.surface === second.surface && first.size === second.size && matches('x') && matches('y') && matches('area')
  );
}
