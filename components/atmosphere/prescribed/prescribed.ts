/** Weather from data. It does not answer to the surface, so it holds no stocks: what it gives comes from outside. */
import type { Climate } from '../../../coupler/core/climate.js';
import { type Component, Publisher } from '../../../coupler/core/component.js';
import { DAY, DEGREE } from '../../../coupler/core/constants.js';
import type { Mesh } from '../../../coupler/core/grid/mesh.js';
import { bind } from '../../../coupler/core/kernels/bind.js';
import { cellRegion } from '../../../coupler/core/kernels/regions.js';
import { createAirState, createSurfaceFluxes } from '../../../coupler/core/surface-fields.js';
import { Calendar } from '../../../coupler/core/time/calendar.js';
import { createWeatherOutput } from '../weather/diagnostics.js';
import { createClimatology, createRadiation } from '../weather/weather.js';
import { describePrescribedAir } from './prescribed.kernel.js';

const NOTICES = [
  'The climatology has no radiation: sunlight is from Zillman and Reed, and long-wave from Berliand, with its cloud cover.',
  'The climatology has no precipitation: it is a fixed function of latitude, with a tropical rain belt and two storm tracks.',
];

/** [kg/m²/s]. Its total is near the ocean's evaporation, since a forced run has no rivers to make up the rest. */
function zonalPrecipitation(latitude: number): number {
  const belt = (centre: number, width: number): number => Math.exp(-(((latitude - centre) / width) ** 2));
  const perDay =
    0.5 + 1.5 * Math.cos(latitude * DEGREE) + 5 * belt(6, 6) + 2.2 * belt(-7, 7) + 2 * belt(46, 14) + 2 * belt(-50, 14); // [mm]
  return perDay / DAY;
}

export async function createPrescribedAtmosphere(
  grid: Mesh,
  step: number /* [s] */,
  climate: Climate,
): Promise<Component> {
  const climatology = await createClimatology(grid, climate);
  const { weather } = climatology;
  const [air, imports] = [createAirState(grid.size), createSurfaceFluxes(grid.size)];
  air.windHeight.fill(10);
  air.airHeight.fill(2);
  air.forwardWeight.fill(1);
  const precipitation = grid.latitude.map(zonalPrecipitation);
  const radiation = createRadiation(grid, weather.cloud, weather.temperature, air);
  const describeAir = bind(describePrescribedAir, cellRegion(grid.size, 2), weather, precipitation, air);
  const publisher = new Publisher(air);
  const output = createWeatherOutput(weather, precipitation, air, imports);
  let calendar = new Calendar();

  /** The step that begins at `time` gets the weather of its middle. */
  const offer = (time: number): void => {
    climatology.update(time + step / 2, calendar);
    describeAir();
    radiation.update(time + step / 2, calendar);
    publisher.publish(time);
  };

  return {
    role: 'atmosphere',
    mesh: grid,
    area: grid.area,
    step,
    imports,
    exports: publisher.exports,
    packets: publisher.packets,
    sources: [],
    state: [],
    diagnostics: output.diagnostics,
    notices: NOTICES,
    start(time, given) {
      calendar = given;
      offer(time);
    },
    advance(time) {
      output.keep();
      offer(time + step);
    },
  };
}
