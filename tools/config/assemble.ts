import { createAtmosphere } from '../../components/atmosphere/create.js';
import { createLand } from '../../components/land/land.js';
import { createOcean } from '../../components/ocean/create.js';
import { createSeaIce } from '../../components/sea-ice/sea-ice.js';
import type { Component, Role } from '../../coupler/core/component.js';
import { blaming, relocated } from '../../coupler/core/options.js';
import { type CoupledModel, couple } from '../../coupler/run/model.js';
import type { Config } from './schema.js';

function under(role: Role, creation: Promise<Component>): Promise<Component> {
  return creation.catch((error) => Promise.reject(relocated([role], error)));
}

export async function createComponents(config: Config): Promise<Component[]> {
  const atmosphere = await under('atmosphere', createAtmosphere(config.atmosphere));
  const ocean = await under('ocean', createOcean(config.ocean));
  const ice = config['sea-ice']
    ? [await under('sea-ice', createSeaIce(ocean, { step: config.atmosphere.step, ...config['sea-ice'] }))]
    : [];
  const land = config.land ? [await under('land', createLand(atmosphere, config.land))] : [];
  return [atmosphere, ocean, ...ice, ...land];
}

/** Builds the model of a config, and checks all that can be checked before it runs. */
export async function assemble(config: Config): Promise<CoupledModel> {
  const { start, calendar, coupling, duration, output } = config;
  const model = couple(await createComponents(config), { start, calendar, coupling });
  blaming(['duration'], () => model.endOf(duration));
  blaming(['output', 'every'], () => model.endOf(output.every));
  return model;
}
