/** Radiation at the surface from the sun's height, the cloud cover and the air near the ground. */
import { MOLAR_MASS_RATIO, STEFAN_BOLTZMANN } from '../../../coupler/core/constants.js';
import { maximum, minimum, square } from '../../../coupler/core/kernels/math.kernel.js';
import type { Cells, Span } from '../../../coupler/core/kernels/types.js';
import type { AirState } from '../../../coupler/core/surface-fields.js';

export interface Sky {
  /** The unit vector straight up from each cell; x points to 0°E on the equator, and z to the North Pole. */
  readonly upX: Cells;
  readonly upY: Cells;
  readonly upZ: Cells;
  readonly latitude: Cells; // [degrees north]
  readonly cloud: Cells; // fraction
  /** Written here: sunlight on a level surface above the atmosphere [W/m²]. */
  readonly insolation: Cells;
}

/**
 * Clear-sky sunlight by Zillman (1972), dimmed by cloud as by Reed (1977); long-wave by Berliand and Berliand (1952).
 * The sun lies along the unit vector (x, y, z), at `declination` [degrees], and shines with `irradiance` [W/m²].
 */
export function findRadiation(
  span: Span,
  sky: Sky,
  temperature: Cells,
  air: AirState,
  x: number,
  y: number,
  z: number,
  declination: number,
  irradiance: number,
): void {
  for (let cell = span.first; cell < span.last; cell++) {
    const cloud = sky.cloud[cell];
    const humidity = maximum(air.airHumidity[cell], 0);
    const vapourPressure =
      (humidity * air.airPressure[cell]) / (MOLAR_MASS_RATIO + (1 - MOLAR_MASS_RATIO) * humidity) / 100; // [hPa]

    const height = maximum(0, sky.upX[cell] * x + sky.upY[cell] * y + sky.upZ[cell] * z); // cosine of the zenith angle
    const clear = height / ((height + 2.7) * vapourPressure * 1e-3 + 1.085 * height + 0.1);
    const noonElevation = maximum(0, 90 - Math.abs(sky.latitude[cell] - declination)); // [degrees]
    sky.insolation[cell] = irradiance * height;
    air.downwardShortwave[cell] = sky.insolation[cell] * clear * minimum(1, 1 - 0.62 * cloud + 0.0019 * noonElevation);

    // Clouds are lower and so warmer toward the poles.
    const blanket = 0.5 + (0.4 / 90) * Math.abs(sky.latitude[cell]);
    const window = (0.39 - 0.05 * Math.sqrt(vapourPressure)) * (1 - blanket * square(cloud));
    air.downwardLongwave[cell] = STEFAN_BOLTZMANN * square(square(temperature[cell])) * (1 - window);
  }
}
