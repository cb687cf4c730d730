/** What users write, and what the built-in tracers are written in too. */

/** A cell's centre, as a run begins. */
export interface TracerPlace {
  /** Longitude and latitude [degrees], or x and y on a plane [m]. */
  readonly x: number;
  readonly y: number;
  /** [m] */
  readonly depth: number;
  /** Conservative Temperature [°C] and Absolute Salinity [g/kg]. */
  readonly temperature: number;
  readonly salinity: number;
}

/** One passive tracer. It is an amount per volume of water, and rain and rivers have none of it. */
export interface Tracer {
  /** Such as `mol m-3`. */
  readonly units: string;
  readonly description: string;
  /** From the CF table. */
  readonly standardName?: string;
  /** By default zero. It is also what lies beyond an open boundary. */
  readonly initial?: number | ((place: TracerPlace) => number);
  /** Through the water, down to the floor, where it stays [m/s]. */
  readonly sinking?: number;
}

/** A column of the sea. Its arrays run from the top, have `levels` values that count, and are used again for the next. */
export interface WaterColumn<Name extends string = string> {
  readonly levels: number;
  /** Longitude and latitude [degrees], or x and y on a plane [m]. */
  readonly x: number;
  readonly y: number;
  /** At the middle of the step, with its fraction, as 2001.5. */
  readonly year: number;
  /** Of each cell, and of its centre [m]. */
  readonly thickness: Float64Array;
  readonly depth: Float64Array;
  /** As the step began: Conservative Temperature [°C] and Absolute Salinity [g/kg]. */
  readonly temperature: Float64Array;
  readonly salinity: Float64Array;
  /** Into the water [W/m²]. */
  readonly sunlight: number;
  /** The transfer velocity of a gas with a Schmidt number of 660, times the share that is free of ice [m/s]. */
  readonly gasTransfer: number;
  /** The same, times the air's pressure in atmospheres [m/s]. */
  readonly gasInvasion: number;
  /** Change these. */
  readonly tracers: Readonly<Record<Name, Float64Array>>;
}

/** Passive tracers that belong together, with their sources and sinks. */
export interface TracerModel<Name extends string = string> {
  /** By name: a small letter, then letters and digits. Each is a variable of the output. */
  readonly tracers: Readonly<Record<Name, Tracer>>;
  /**
   * A name for their sum, if `react` only turns one into another. The ledger then checks that it does. Otherwise each
   * tracer has its own budget, in which what `react` changes is the term `sources`.
   */
  readonly conserves?: string;
  /** Whether it reads `gasTransfer` and `gasInvasion`, which the coupler then supplies. */
  readonly exchangesGas?: boolean;
  /** Advances the tracers of one column by `dt` [s], after the water has moved. It must keep nothing between calls. */
  react?(column: WaterColumn<Name>, dt: number): void;
}

/** Makes a module's default export, and lets the type checker know the tracers' names in `react`. */
export function defineTracers<Name extends string>(model: TracerModel<Name>): TracerModel<Name> {
  return model;
}
