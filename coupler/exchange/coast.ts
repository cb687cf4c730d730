import { centreOf, type Mesh } from '../core/grid/mesh.js';
import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import { sparseRows } from '../core/kernels/sparse.js';

/** The matrix that takes a flux per area of land to a flux per area of the nearest wet cell, losing nothing. */
export function coastMap(land: Mesh, landArea: Float64Array, ocean: Mesh, wetArea: Float64Array): SparseRows {
  const wet = [...wetArea.keys()].filter((cell) => wetArea[cell] > 0);
  const centres = wet.map((cell) => centreOf(ocean, cell));
  const entries = [...landArea.keys()]
    .filter((cell) => landArea[cell] > 0)
    .map((source) => {
      const mouth = centreOf(land, source);
      let [target, closest] = [0, Number.POSITIVE_INFINITY];
      centres.forEach((centre, index) => {
        const chord = (centre[0] - mouth[0]) ** 2 + (centre[1] - mouth[1]) ** 2 + (centre[2] - mouth[2]) ** 2;
        if (chord < closest) [target, closest] = [wet[index], chord];
      });
      return { source, target, weight: landArea[source] / wetArea[target] };
    });
  return sparseRows(entries, ocean.size);
}
