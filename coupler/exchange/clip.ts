/** Exact intersection of polygons on the sphere whose edges are great circles or circles of latitude. */
import {
  addScaled,
  arcBetween,
  type Corner,
  cross,
  difference,
  dot,
  norm,
  normalised,
  turnBetween,
  type Vector,
} from '../core/grid/sphere.js';

/** The points p with normal · p ≥ offset. */
export interface HalfSpace {
  readonly normal: Vector;
  readonly offset: number;
  readonly isParallel: boolean;
}

/** An edge as centre + radial cos t + tangent sin t. With s = tan(t/2), it runs from s = 0 to `reach`. */
interface Arc {
  readonly centre: Vector;
  readonly radial: Vector;
  readonly tangent: Vector;
  readonly reach: number;
}

/** Shorter edges, such as the one that a cell has at a pole, bound nothing [rad]. */
const SHORTEST_EDGE = 1e-14;

/** A convex cell as half-spaces. Great circles come first: they leave a wedge, in which a parallel is a short arc. */
export function halfSpacesOf(corners: readonly Corner[]): HalfSpace[] {
  const spaces = corners.flatMap(({ point, isParallel }, index): HalfSpace[] => {
    const next = corners[(index + 1) % corners.length].point;
    const chord = difference(next, point);
    if (norm(chord) < SHORTEST_EDGE) return [];
    if (!isParallel) return [{ normal: normalised(cross(point, chord)), offset: 0, isParallel }];
    const northward = Math.sign(turnBetween(point, next));
    return [{ normal: [0, 0, northward], offset: northward * point[2], isParallel }];
  });
  return spaces.sort((first, second) => Number(first.isParallel) - Number(second.isParallel));
}

function arcOf({ point, isParallel }: Corner, next: Vector): Arc {
  if (isParallel) {
    const turn = turnBetween(point, next);
    const sense = Math.sign(turn);
    return {
      centre: [0, 0, point[2]],
      radial: [point[0], point[1], 0],
      tangent: [-sense * point[1], sense * point[0], 0],
      reach: Math.tan(Math.abs(turn) / 2),
    };
  }
  const tangent = normalised(cross(cross(point, difference(next, point)), point));
  return { centre: [0, 0, 0], radial: point, tangent, reach: Math.tan(arcBetween(point, next) / 2) };
}

function pointOn({ centre, radial, tangent }: Arc, s: number): Vector {
  return addScaled(addScaled(centre, (1 - s * s) / (1 + s * s), radial), (2 * s) / (1 + s * s), tangent);
}

/** The stretches of an edge that lie in a half-space. An edge can leave and come back, so there may be two. */
function stretchesInside(corner: Corner, next: Vector, { normal, offset }: HalfSpace): [Vector, Vector][] {
  if (norm(difference(next, corner.point)) < SHORTEST_EDGE) return [];
  const arc = arcOf(corner, next);
  // Height above the plane, times 1 + s², is a s² + 2 b s + c.
  const a = dot(normal, arc.centre) - offset - dot(normal, arc.radial);
  const b = dot(normal, arc.tangent);
  const c = dot(normal, corner.point) - offset;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c));
  const roots = [q / a, c / q].filter((s) => s > 0 && s < arc.reach).sort((first, second) => first - second);
  const cuts = [0, ...roots, arc.reach];
  const points = [corner.point, ...roots.map((s) => pointOn(arc, s)), next];
  return cuts.slice(1).flatMap((end, index): [Vector, Vector][] => {
    const middle = (cuts[index] + end) / 2;
    return (a * middle + 2 * b) * middle + c >= 0 ? [[points[index], points[index + 1]]] : [];
  });
}

/** One pass of Sutherland and Hodgman (1974): keeps what is inside, and joins the loose ends along the boundary. */
function clipBy(corners: readonly Corner[], space: HalfSpace): Corner[] {
  const kept = corners.flatMap((corner, index) =>
    stretchesInside(corner, corners[(index + 1) % corners.length].point, space).map(([from, to]) => ({
      from,
      to,
      isParallel: corner.isParallel,
    })),
  );
  return kept.flatMap(({ from, to, isParallel }, index) =>
    to === kept[(index + 1) % kept.length].from
      ? [{ point: from, isParallel }]
      : [
          { point: from, isParallel },
          { point: to, isParallel: space.isParallel },
        ],
  );
}

export function clip(corners: readonly Corner[], spaces: readonly HalfSpace[]): readonly Corner[] {
  return spaces.reduce(clipBy, corners);
}
