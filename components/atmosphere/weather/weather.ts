/** What both atmospheres share: the climatology as it moves through the year, and the sun. */
import { type Climate, type ClimateField, monthlyClimate } from '../../../coupler/core/climate.js';
import type { Mesh } from '../../../coupler/core/grid/mesh.js';
import { placeOf } from '../../../coupler/core/grid/sampling.js';
import { pointAt } from '../../../coupler/core/grid/sphere.js';
import { bind } from '../../../coupler/core/kernels/bind.js';
import { allocate, allocateEach } from '../../../coupler/core/kernels/memory.js';
import { cellRegion } from '../../../coupler/core/kernels/regions.js';
import type { AirState } from '../../../coupler/core/surface-fields.js';
import { annualCycle } from '../../../coupler/core/time/annual-cycle.js';
import type { Calendar } from '../../../coupler/core/time/calendar.js';
import { findRadiation } from './radiation.kernel.js';
import { sunAt } from './sun.js';
import type { Weather } from './weather.kernel.js';

const SOURCES: Readonly<Record<keyof Weather, ClimateField>> = {
  temperature: 'tas',
  humidity: 'huss',
  windX: 'uas',
  windY: 'vas',
  speed: 'sfcWind',
  pressure: 'psl',
  cloud: 'clt',
};

export interface Climatology {
  readonly weather: Weather;
  /** Sets `weather` to that of `time`. */
  update(time: number, calendar: Calendar): void;
}

export async function createClimatology(grid: Mesh, climate: Climate): Promise<Climatology> {
  const names = Object.keys(SOURCES) as (keyof Weather)[];
  const weather = allocateEach(grid.size, ...names);
  const cycles = await Promise.all(
    names.map(async (name) => annualCycle(await monthlyClimate(climate, SOURCES[name], grid), weather[name])),
  );
  const update = (time: number, calendar: Calendar): void => {
    const yearFraction = calendar.yearFraction(time);
    for (const cycle of cycles) cycle(yearFraction);
  };
  return { weather, update };
}

export interface Radiation {
  /** Above the atmosphere [W/m²]. */
  readonly insolation: Float64Array;
  /** Sets that, and the downward radiation in `air`, for the sun of `time`. */
  update(time: number, calendar: Calendar): void;
}

/** `temperature` is that at which the air radiates: in the formulae, its temperature at 2 m [K]. */
export function createRadiation(grid: Mesh, cloud: Float64Array, temperature: Float64Array, air: AirState): Radiation {
  const up = (axis: number): Float64Array => grid.area.map((_, cell) => pointAt(...placeOf(grid, cell))[axis]);
  const sky = { upX: up(0), upY: up(1), upZ: up(2), latitude: grid.latitude, cloud, insolation: allocate(grid.size) };
  const radiate = bind(findRadiation, cellRegion(grid.size, 4), sky, temperature, air);
  const update = (time: number, calendar: Calendar): void => {
    const { longitude, declination, irradiance } = sunAt(time, calendar);
    radiate(...pointAt(longitude, declination), declination, irradiance);
  };
  return { insolation: sky.insolation, update };
}
