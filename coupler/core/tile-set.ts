import type { Reconstruction } from './reconstruction.kernel.js';

/** The overlaps of the atmosphere's cells with those of one surface, ordered by atmosphere cell. */
export interface TileSet {
  readonly air: Int32Array;
  readonly surface: Int32Array;
  /** [m²] */
  readonly area: Float64Array;
  /** Of the anticlockwise angle from the atmosphere cell's x axis to the surface cell's. */
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
  /** How the atmosphere's states vary from tile to tile within its cells. */
  readonly stencil: Reconstruction;
}
