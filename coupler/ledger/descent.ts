/** The axes of cells, and how a stress turns between them. */
import type { Mesh } from '../core/grid/mesh.js';
import { addScaled, cross, dot, type Vector } from '../core/grid/sphere.js';
import { allocate } from '../core/kernels/memory.js';
import type { TileSet } from '../core/tile-set.js';
import type { Descent } from './momentum.kernel.js';

const known = new WeakMap<Mesh, Float64Array>();

export const vectorAt = (values: Float64Array, at: number): Vector => [values[at], values[at + 1], values[at + 2]];

/** Six numbers a cell: its x and its y, in three dimensions. */
export function axesOf(mesh: Mesh): Float64Array {
  const found = known.get(mesh);
  if (found) return found;
  const axes = allocate(6 * mesh.size);
  for (let cell = 0; cell < mesh.size; cell++) axes.set(mesh.axesOf(cell).flat(), 6 * cell);
  known.set(mesh, axes);
  return axes;
}

/**
 * Carries the air's x axis along the great circle from its vertical, n_a, to the surface's, n_s:
 *
 *     x − (x · n_s) (n_a + n_s) / (1 + n_a · n_s).
 *
 * The exchange grid finds its angles in another way, so a wrong one shows.
 */
export function descentOf({ air, surface, area }: TileSet, above: Mesh, below: Mesh): Descent {
  const [from, to] = [axesOf(above), axesOf(below)];
  const [alongX, alongY] = [allocate(area.length), allocate(area.length)];
  for (let tile = 0; tile < area.length; tile++) {
    const [airX, airY] = [vectorAt(from, 6 * air[tile]), vectorAt(from, 6 * air[tile] + 3)];
    const [x, y] = [vectorAt(to, 6 * surface[tile]), vectorAt(to, 6 * surface[tile] + 3)];
    const up = cross(x, y);
    const midway = addScaled(cross(airX, airY), 1, up);
    const carried = addScaled(airX, -dot(airX, up) / dot(midway, up), midway);
    alongX[tile] = dot(carried, x);
    alongY[tile] = dot(carried, y);
  }
  return { air, surface, area, alongX, alongY };
}
