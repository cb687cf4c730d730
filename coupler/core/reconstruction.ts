import { bind } from './kernels/bind.js';
import { listRegion } from './kernels/regions.js';
import { type Reconstruction, reconstruct } from './reconstruction.kernel.js';

/** A scalar, or one component of a vector together with the other. */
export type Reconstructed = {
  readonly field: Float64Array;
  readonly partner?: Float64Array;
  readonly axis?: 'x' | 'y';
};

/** Prepares the filling of `values`, one for each piece. */
export function reconstructing(
  stencil: Reconstruction,
  { field, partner = field, axis }: Reconstructed,
  values: Float64Array,
): () => void {
  const [cells, neighbours, pieces] = [stencil.pieceStart.length - 1, stencil.neighbour.length, stencil.offsetX.length];
  const sizes = {
    cells,
    cellEnds: cells + 1,
    neighbours,
    neighbourEnds: neighbours + 1,
    pieces,
    pieceEnds: pieces + 1,
  };
  return bind(
    reconstruct,
    listRegion(cells, sizes, 10),
    stencil,
    field,
    partner,
    axis === 'x' ? -1 : axis === 'y' ? 1 : 0,
    values,
  );
}
