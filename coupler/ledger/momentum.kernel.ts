/** Impulses on tiles and on cells. The kernels that sum take a whole list in one span, so their order is fixed. */
import type { Cells, Indices, Int, Sized, Span } from '../core/kernels/types.js';

/** Along a cell's own axes. */
export interface Planar {
  readonly x: Cells;
  readonly y: Cells;
}

/** An impulse that has been sent [N s]. */
export interface Due {
  readonly x: Cells;
  readonly y: Cells;
  /** The sum of |x| + |y| over its terms: the scale against which round-off is judged, even where they cancel. */
  readonly size: Sized<'one'>;
}

/** What is due to the two sides, as tiles see them. */
export interface Above {
  readonly x: Sized<'airCells'>;
  readonly y: Sized<'airCells'>;
  readonly size: Sized<'one'>;
}

export interface Below {
  readonly x: Sized<'surfaceCells'>;
  readonly y: Sized<'surfaceCells'>;
  readonly size: Sized<'one'>;
}

/** How the impulse of each tile, which lies along the air's axes, comes to the surface. */
export interface Descent {
  readonly air: Indices<'cells', 'airCells'>;
  readonly surface: Indices<'cells', 'surfaceCells'>;
  readonly area: Cells; // [m²]
  /** The parts of the air's x axis along the surface's axes. */
  readonly alongX: Cells;
  readonly alongY: Cells;
}

interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

function origin(): Point {
  return { x: 0, y: 0, z: 0 };
}

/** `sum`, plus the vector that has the parts `x` and `y` along a cell's axes. */
function added(sum: Point, axes: Sized<'axes'>, cell: Int, x: number, y: number): Point {
  const at = 6 * cell;
  return {
    x: sum.x + (x * axes[at] + y * axes[at + 3]),
    y: sum.y + (x * axes[at + 1] + y * axes[at + 4]),
    z: sum.z + (x * axes[at + 2] + y * axes[at + 5]),
  };
}

function put(sums: Sized<'sums'>, at: Int, point: Point): void {
  sums[at] = point.x;
  sums[at + 1] = point.y;
  sums[at + 2] = point.z;
}

/** Adds a stress [Pa] that has acted for `dt` [s]. Where the area is zero, the stress may be anything. */
export function addImpulse(span: Span, impulse: Planar, stress: Planar, area: Cells, dt: number): void {
  for (let cell = span.first; cell < span.last; cell++) {
    const factor = dt * area[cell];
    const alongX = factor * stress.x[cell];
    const alongY = factor * stress.y[cell];
    impulse.x[cell] += factor === 0 ? 0 : alongX;
    impulse.y[cell] += factor === 0 ? 0 : alongY;
  }
}

/** Adds the tiles' stress [Pa], which acts on this `fraction` of each for `dt` [s], to what is due to both sides [N s]. */
export function descend(
  span: Span,
  descent: Descent,
  stress: Planar,
  fraction: Cells,
  above: Above,
  below: Below,
  dt: number,
): void {
  let size = 0;
  for (let tile = 0; tile < span.last; tile++) {
    if (fraction[tile] === 0) continue;
    const air = descent.air[tile];
    const cell = descent.surface[tile];
    const factor = dt * fraction[tile] * descent.area[tile];
    const x = factor * stress.x[tile];
    const y = factor * stress.y[tile];
    size += Math.abs(x) + Math.abs(y);
    above.x[air] += x;
    above.y[air] += y;
    below.x[cell] += x * descent.alongX[tile] - y * descent.alongY[tile];
    below.y[cell] += x * descent.alongY[tile] + y * descent.alongX[tile];
  }
  above.size[0] += size;
  below.size[0] += size;
}

/** One receiver's cells. */
export interface Receiver {
  readonly axes: Sized<'axes'>; // x and y, in three dimensions
  readonly area: Cells; // [m²]
  readonly due: Due; // what waited when the interval began, and what has been sent since [N s]
  readonly taken: Planar; // [N s]
  readonly waiting: Planar; // [Pa s]
  readonly missing: Cells; // the length of due − taken − waiting [N s]
}

/** Closes an interval, and opens the next. `sums` gets the vectors due, taken and waiting, then Σ missing and Σ size. */
export function compare(span: Span, receiver: Receiver, sums: Sized<'sums'>): void {
  const { axes, area, due, taken, waiting, missing } = receiver;
  let allDue = origin();
  let allTaken = origin();
  let allWaiting = origin();
  let allMissing = 0;
  let allSize = due.size[0];
  for (let cell = 0; cell < span.last; cell++) {
    const x = area[cell] === 0 ? 0 : area[cell] * waiting.x[cell];
    const y = area[cell] === 0 ? 0 : area[cell] * waiting.y[cell];
    const size = Math.abs(taken.x[cell]) + Math.abs(taken.y[cell]) + Math.abs(x) + Math.abs(y);
    const lostX = due.x[cell] - taken.x[cell] - x;
    const lostY = due.y[cell] - taken.y[cell] - y;
    missing[cell] = 0;
    if (size === 0 && lostX === 0 && lostY === 0) continue;
    missing[cell] = Math.sqrt(lostX * lostX + lostY * lostY);
    allDue = added(allDue, axes, cell, due.x[cell], due.y[cell]);
    allTaken = added(allTaken, axes, cell, taken.x[cell], taken.y[cell]);
    allWaiting = added(allWaiting, axes, cell, x, y);
    allMissing += missing[cell];
    allSize += size;
    due.x[cell] = x;
    due.y[cell] = y;
    taken.x[cell] = 0;
    taken.y[cell] = 0;
  }
  due.size[0] = 0;
  put(sums, 0, allDue);
  put(sums, 3, allTaken);
  put(sums, 6, allWaiting);
  sums[9] = allMissing;
  sums[10] = allSize;
}
