import { createAtmosphere } from '../../components/atmosphere/create.js';
import { createLand } from '../../components/land/land.js';
import { createOcean } from '../../components/ocean/create.js';
import { createSeaIce } from '../../components/sea-ice/create.js';
import { NO_FORCING } from '../../coupler/core/climate-feed.js';
import { closeOnFailure } from '../../coupler/core/closing.js';
import type { Component, Role } from '../../coupler/core/component.js';
import { InputError, inData } from '../../coupler/core/errors.js';
import type { Forcing } from '../../coupler/core/forcing.js';
import { blaming, blamingAsync, OptionError } from '../../coupler/core/options.js';
import { FORCING_NAMES } from '../../coupler/forcing/dictionary.js';
import type { OpenForcing } from '../../coupler/forcing/forcing.js';
import { branchModel, type Checkpoint, resumeModel } from '../../coupler/run/checkpoint/read.js';
import { type CoupledModel, couple } from '../../coupler/run/model.js';
import { planOutput } from '../../coupler/run/output/output.js';
import { findBranchPoint } from './branch.js';
import { createOutside, isOutside, type Outside } from './outside.js';
import { choosePeriod } from './period.js';
import type { Config } from './schema.js';

export interface Experiment {
  readonly model: CoupledModel;
  /** With the start and duration that were chosen for it. */
  readonly config: Config & { readonly start: string; readonly duration: string };
  readonly forcing?: OpenForcing;
  /** The model time at which the run is to end. */
  readonly end: number;
  readonly notices: readonly string[];
}

/** Each goes into `made` as soon as it exists, so that it can be closed if a later one fails. */
export async function createComponents(
  config: Config,
  forcing: Forcing = NO_FORCING,
  made: Component[] = [],
): Promise<Component[]> {
  const analysis =
    config.analysis &&
    (await (await import('../../coupler/forcing/analysis/analysis.js')).openAnalysis(config.analysis));
  const hosts = {} as Record<Role, Component>;
  const add = async <Options extends { type: string }>(
    role: Role,
    options: Options | undefined,
    builtIn: (options: Exclude<Options, Outside>) => Promise<Component>,
  ): Promise<void> => {
    if (!options) return;
    const creation = isOutside(options)
      ? createOutside(role, options, forcing, hosts)
      : builtIn(options as Exclude<Options, Outside>);
    hosts[role] = await blamingAsync([role], creation);
    made.push(hosts[role]);
  };
  await add('atmosphere', config.atmosphere, (air) =>
    createAtmosphere(air.type === 'prescribed' ? { rivers: !config.land, ...air } : air, forcing),
  );
  await add('ocean', config.ocean, (sea) => createOcean(sea, forcing, analysis));
  await add('sea-ice', config['sea-ice'], (ice) =>
    createSeaIce(hosts.ocean, { step: `PT${hosts.atmosphere.step}S`, ...ice }, forcing, analysis),
  );
  await add('land', config.land, (land) => createLand(hosts.atmosphere, land));
  blaming(['analysis'], () => analysis?.checkAllIsUsed());
  return made;
}

/** A setting that changes nothing would make an experiment other than the one that was meant. */
function checkAllIsUsed(forcing: OpenForcing): void {
  const inUse = forcing.inUse();
  const idle = FORCING_NAMES.find(
    (name) => forcing.mentions(name) && !inUse.has(name) && !forcing.plan.isBuiltIn(name),
  );
  if (idle)
    throw new OptionError({
      path: ['forcing', 'fields', idle],
      message: `No component of this run takes ${idle} from data. Remove it, or give it a source.`,
    });
  const { sources, choices } = forcing.plan.catalogue;
  if (sources.length > 0 && ![...inUse].some((name) => choices.has(name)))
    throw new InputError(
      `No component of this run takes anything from ${sources[0].path}. "fluxweave inspect" lists what it holds.`,
    );
}

/**
 * Builds the model of a config, and checks all that can be checked before it runs.
 * `adapt` may wrap its forcing; `resumed` is a checkpoint of the same run. The caller closes the model.
 */
export function assemble(
  stated: Config,
  adapt = (forcing: Forcing): Forcing => forcing,
  resumed?: Checkpoint,
): Promise<Experiment> {
  const made: Component[] = [];
  return closeOnFailure(made, () => build(stated, adapt, resumed, made));
}

async function build(
  stated: Config,
  adapt: (forcing: Forcing) => Forcing,
  resumed: Checkpoint | undefined,
  made: Component[],
): Promise<Experiment> {
  if (stated.forecast)
    throw new OptionError({
      path: ['forecast'],
      message: 'This is a forecast. Give it to "fluxweave forecast", or add --set forecast=null for a single run.',
    });
  const { from } = stated;
  const branch = from && !resumed ? blaming(['from'], () => findBranchPoint(from)) : undefined;
  const given = { ...stated, start: stated.start ?? branch?.checkpoint.manifest.time };
  const forcing =
    given.forcing &&
    (await blamingAsync(['forcing'], (await import('../../coupler/forcing/forcing.js')).openForcing(given.forcing)));
  const components = await createComponents(given, adapt(forcing ?? NO_FORCING), made);
  if (forcing) checkAllIsUsed(forcing);
  const config = { ...given, ...(await choosePeriod(given, components, forcing)) };
  const { start, calendar, coupling, duration, output } = config;
  const model = couple(components, { start, calendar, coupling });
  const end = blaming(['duration'], () => model.endOf(duration));
  blaming(['output'], () => planOutput(model, output));
  const notices = branch
    ? [...branch.notices, ...(await blamingAsync(['from'], branchModel(model, branch.checkpoint)))]
    : [];
  if (branch)
    notices.unshift(`The state is that of ${branch.checkpoint.folder}, from ${branch.checkpoint.manifest.time}.`);
  if (resumed) await resumeModel(model, resumed).catch(inData);
  if (end < model.time)
    throw new OptionError({
      path: ['duration'],
      message: `The run has already come to ${model.calendar.format(model.time)}. Give a longer one.`,
    });
  await model.checkTo(end);
  return { model, config, forcing, end, notices };
}
