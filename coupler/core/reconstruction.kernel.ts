/** Second order: a limited plane through each cell's mean, read at the centroids of the cell's pieces. */
import { maximum, minimum, TINY } from './kernels/math.kernel.js';
import type { Cells, Indices, Sized, Span } from './kernels/types.js';

type PerNeighbour = Sized<'neighbours'>;
type PerPiece = Sized<'pieces'>;

/** Offsets and gradients are along each cell's own axes. Cell c has the entries from `start[c]` to below `start[c + 1]`. */
export interface Reconstruction {
  readonly neighbourStart: Indices<'cellEnds', 'neighbourEnds'>;
  readonly neighbour: Indices<'neighbours', 'cells'>;
  /** The gradient is the sum of these times each neighbour's excess over the cell. */
  readonly weightX: PerNeighbour;
  readonly weightY: PerNeighbour;
  /** Of the anticlockwise angle from the cell's x axis to the neighbour's. */
  readonly cosine: PerNeighbour;
  readonly sine: PerNeighbour;
  readonly pieceStart: Indices<'cellEnds', 'pieceEnds'>;
  /** From the cell's centroid to the piece's. */
  readonly offsetX: PerPiece;
  readonly offsetY: PerPiece;
}

/**
 * No piece gets a value beyond those of its cell and the neighbours (Barth and Jespersen 1989).
 * For a scalar, `turn` is 0. For a vector's x component it is −1 and for its y component 1, and `partner` is the other one.
 */
export function reconstruct(
  span: Span,
  stencil: Reconstruction,
  field: Cells,
  partner: Cells,
  turn: number,
  values: PerPiece,
): void {
  for (let cell = span.first; cell < span.last; cell++) {
    const firstPiece = stencil.pieceStart[cell];
    const lastPiece = stencil.pieceStart[cell + 1];
    const mean = field[cell];
    let slopeX = 0;
    let slopeY = 0;
    let above = 0;
    let below = 0;
    for (let entry = stencil.neighbourStart[cell]; entry < stencil.neighbourStart[cell + 1]; entry++) {
      const other = stencil.neighbour[entry];
      const excess =
        (turn === 0
          ? field[other]
          : stencil.cosine[entry] * field[other] + turn * stencil.sine[entry] * partner[other]) - mean;
      slopeX += stencil.weightX[entry] * excess;
      slopeY += stencil.weightY[entry] * excess;
      above = maximum(excess, above);
      below = minimum(excess, below);
    }
    let highest = TINY;
    let lowest = -TINY;
    for (let piece = firstPiece; piece < lastPiece; piece++) {
      values[piece] = slopeX * stencil.offsetX[piece] + slopeY * stencil.offsetY[piece];
      highest = maximum(values[piece], highest);
      lowest = minimum(values[piece], lowest);
    }
    const limit = minimum(1, minimum(above / highest, below / lowest));
    for (let piece = firstPiece; piece < lastPiece; piece++) {
      values[piece] = mean + minimum(above, maximum(below, limit * values[piece]));
    }
  }
}
