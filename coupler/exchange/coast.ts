import type { Mesh } from '../core/grid/mesh.js';
import { dot, pointAt } from '../core/grid/sphere.js';
import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import { sparseRows } from '../core/kernels/sparse.js';

/** The matrix that takes a flux per area of land to a flux per area of the nearest wet cell, losing nothing. */
export function coastMap(land: Mesh, landArea: Float64Array, ocean: Mesh, wetArea: Float64Array): SparseRows {
  const wet = [...wetArea.keys()].filter((cell) => wetArea[cell] > 0);
  const centres = wet.map((cell) => pointAt(ocean.x[cell], ocean.y[cell]));
  const entries = [...landArea.keys()]
    .filter((cell) => landArea[cell] > 0)
    .map((source) => {
      const mouth = pointAt(land.x[source], land.y[source]);
      let [target, closest] = [0, Number.NEGATIVE_INFINITY];
      centres.forEach((centre, index) => {
        if (dot(centre, mouth) > closest) [target, closest] = [wet[index], dot(centre, mouth)];
      });
      return { source, target, weight: landArea[source] / wetArea[target] };
    });
  return sparseRows(entries, ocean.size);
}
