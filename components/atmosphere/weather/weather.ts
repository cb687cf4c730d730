/** What both atmospheres share: the climatology as it moves through the year, and the sun. */
import { type Climate, type ClimateField, monthlyClimate } from '../../../coupler/core/climate.js';
import type { Grid } from '../../../coupler/core/grid/grid.js';
import { placeOf } from '../../../coupler/core/grid/sampling.js';
import { pointAt } from '../../../coupler/core/grid/sphere.js';
import { bind } from '../../../coupler/core/kernels/bind.js';
import { allocate, allocateEach } from '../../../coupler/core/kernels/memory.js';
import { cellRegion } from '../../../coupler/core/kernels/regions.js';
import type { AirState, SurfaceFluxes } from '../../../coupler/core/surface-fields.js';
import { annualCycle } from '../../../coupler/core/time/annual-cycle.js';
import type { Calendar } from '../../../coupler/core/time/calendar.js';
import type { Variable } from '../../../coupler/core/variable.js';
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

export async function createClimatology(grid: Grid, climate: Climate): Promise<Climatology> {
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
export function createRadiation(grid: Grid, cloud: Float64Array, temperature: Float64Array, air: AirState): Radiation {
  const up = (axis: number): Float64Array => grid.cellsOf((cell) => pointAt(...placeOf(grid, cell))[axis]);
  const sky = { upX: up(0), upY: up(1), upZ: up(2), latitude: grid.latitude, cloud, insolation: allocate(grid.size) };
  const radiate = bind(findRadiation, cellRegion(grid.size, 4), sky, temperature, air);
  const update = (time: number, calendar: Calendar): void => {
    const { longitude, declination, irradiance } = sunAt(time, calendar);
    radiate(...pointAt(longitude, declination), declination, irradiance);
  };
  return { insolation: sky.insolation, update };
}

/** The output of either atmosphere. Fluxes are means over the whole cell; one without land has none from there. */
export function describeWeather(
  near: Pick<Weather, 'temperature' | 'humidity' | 'windX' | 'windY'>,
  precipitation: Float64Array,
  air: AirState,
  fluxes: SurfaceFluxes,
): Variable[] {
  const variable = (
    name: string,
    units: string,
    description: string,
    standardName: string,
    values: Float64Array,
  ): Variable => ({ name, units, description, standardName, values });
  return [
    variable('tas', 'K', 'Air temperature near the surface', 'air_temperature', near.temperature),
    variable('huss', '1', 'Specific humidity near the surface', 'specific_humidity', near.humidity),
    variable('uas', 'm s-1', 'Eastward wind at 10 m', 'eastward_wind', near.windX),
    variable('vas', 'm s-1', 'Northward wind at 10 m', 'northward_wind', near.windY),
    variable('pr', 'kg m-2 s-1', 'Rain and snow', 'precipitation_flux', precipitation),
    variable(
      'rsds',
      'W m-2',
      'Sunlight at the surface',
      'surface_downwelling_shortwave_flux_in_air',
      air.downwardShortwave,
    ),
    variable(
      'rlds',
      'W m-2',
      'Long-wave radiation from the air',
      'surface_downwelling_longwave_flux_in_air',
      air.downwardLongwave,
    ),
    variable(
      'evspsbl',
      'kg m-2 s-1',
      'Evaporation and sublimation',
      'water_evapotranspiration_flux',
      fluxes.evaporation,
    ),
    variable('hfss', 'W m-2', 'Sensible heat, upward', 'surface_upward_sensible_heat_flux', fluxes.sensibleHeat),
    variable(
      'hfls',
      'W m-2',
      'Enthalpy of the vapour, upward',
      'surface_upward_latent_heat_flux',
      fluxes.evaporationHeat,
    ),
    variable('tauu', 'Pa', 'Eastward stress on the surface', 'surface_downward_eastward_stress', fluxes.stressX),
    variable('tauv', 'Pa', 'Northward stress on the surface', 'surface_downward_northward_stress', fluxes.stressY),
  ];
}
