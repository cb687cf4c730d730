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

/** The stress on one kind of surface in the last step: downward, along the atmosphere's axes [Pa]. */
export interface TileStress {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The share of each overlap that has this kind of surface. */
  readonly fraction: Float64Array;
}

/** What the exchange grid shows the ledger. */
export interface Surface {
  /** By the role of the component below. Ice has a stress for each of its categories. */
  readonly contacts: readonly {
    readonly role: 'ocean' | 'sea-ice' | 'land';
    readonly tiles: TileSet;
    readonly stresses: readonly TileStress[];
  }[];
  /** Sums the last step's fluxes to both sides once more. */
  shareAgain(): void;
}
