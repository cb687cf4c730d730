import type { Cells } from '../../coupler/core/kernels/types.js';
import type { SurfaceFluxes } from '../../coupler/core/surface-fields.js';

/** Amounts are per unit of the whole cell's area, so that a change of concentration moves nothing. */
export interface Layer {
  readonly mass: Cells; // [kg/m²]
  readonly enthalpy: Cells; // from liquid water at 0 °C, so negative [J/m²]
}

export interface IceState {
  readonly concentration: Cells;
  readonly snow: Layer;
  /** Two layers of equal mass. The upper one holds the brine. */
  readonly upper: Layer;
  readonly lower: Layer;
  readonly salt: Cells; // [g/m²]
  readonly surfaceTemperature: Cells; // [°C]
}

export interface IceImports extends SurfaceFluxes {
  readonly seaSurfaceTemperature: Cells;
  readonly seaSurfaceSalinity: Cells;
  readonly frazilHeat: Cells;
}

export interface IceParameters {
  readonly newIceThickness: number; // of ice that forms in leads [m]
  readonly largestConcentration: number;
  readonly salinity: number; // of new ice [g/kg]
  readonly snowAlbedo: number; // when cold
  readonly iceAlbedo: number; // when cold and thick
}
