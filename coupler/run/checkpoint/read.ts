/** Puts a checkpoint into a model that has not yet run: to go on with its run, or to begin another from it. */
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { readZarrArray } from '../../core/io/zarr-reader.js';
import { unpack } from '../../core/variable.js';
import type { CoupledModel } from '../model.js';
import type { Output } from '../output/output.js';
import { type Entry, entriesOf, geometryHash } from './entries.js';
import { type Manifest, verifiedManifest } from './manifest.js';

export interface Checkpoint {
  readonly folder: string;
  readonly manifest: Manifest;
}

export function openCheckpoint(folder: string): Checkpoint {
  return { folder, manifest: verifiedManifest(folder) };
}

/** The call that fills the entry; undefined if the checkpoint has nothing of its name and shape. */
async function fetch(
  { folder, manifest }: Checkpoint,
  store: string,
  { variable, view }: Entry,
): Promise<(() => void) | undefined> {
  if (!manifest.variables[store]?.includes(variable.name)) return undefined;
  const { values, shape } = await readZarrArray(join(folder, `${store}.zarr`), variable.name);
  const fits =
    shape.at(-1) === view.columns &&
    shape.at(-2) === view.rows &&
    values.length === view.levels * view.rows * view.columns;
  return fits ? () => unpack(values, variable.values, view) : undefined;
}

/** For a branch, a binned state may come from fewer bins than it has. */
async function fetchBins(checkpoint: Checkpoint, store: string, entry: Entry): Promise<(() => void) | undefined> {
  const [{ folder, manifest }, { variable, view }] = [checkpoint, entry];
  if (!variable.isBinned || !manifest.variables[store]?.includes(variable.name)) return fetch(checkpoint, store, entry);
  const { values } = await readZarrArray(join(folder, `${store}.zarr`), variable.name);
  const levels = values.length / (view.rows * view.columns);
  if (levels > view.levels)
    throw new InputError(
      `The ${store} of ${folder} has ${levels} categories, which cannot be merged into ${view.levels}. Give this run ${levels} or more, or use that run's output as an analysis.`,
    );
  return () => {
    variable.values.fill(0);
    unpack(values, variable.values, { ...view, levels });
  };
}

async function fillAll(checkpoint: Checkpoint, stores: Iterable<[string, Entry[]]>): Promise<void> {
  for (const [store, entries] of stores) {
    for (const entry of entries) {
      const fill = await fetch(checkpoint, store, entry);
      if (!fill)
        throw new InputError(
          `${checkpoint.folder} has no ${entry.variable.name} of this model's shape in ${store}.zarr. Branch from it with "from".`,
        );
      fill();
    }
  }
}

/** The model must be the one that wrote it, with the same start. Its clock and ledger go on from there. */
export async function resumeModel(model: CoupledModel, checkpoint: Checkpoint): Promise<void> {
  const { folder, manifest } = checkpoint;
  if (manifest.start !== model.calendar.format(model.startTime) || manifest.calendar !== model.calendar.name)
    throw new InputError(
      `${folder} is of a run from ${manifest.start} in the ${manifest.calendar} calendar. Start the model then.`,
    );
  const moved = model.components.find((component) => manifest.geometry[component.role] !== geometryHash(component));
  if (moved)
    throw new InputError(`The ${moved.role} of ${folder} has another grid or sea floor. Has a file changed since?`);
  const hidden = model.components.find(({ hasHiddenState }) => hasHiddenState);
  if (hidden)
    throw new InputError(
      `The ${hidden.role} does not give its whole state, so the run cannot go on from ${folder}. Branch from it with "from", and the ${hidden.role} starts afresh.`,
    );
  await fillAll(checkpoint, entriesOf(model));
  for (const member of model.members) member.isRestored = true;
  model.remember(model.calendar.parse(manifest.time), manifest);
}

export async function resumeOutput(model: CoupledModel, output: Output, checkpoint: Checkpoint): Promise<void> {
  const { folder, manifest } = checkpoint;
  if (!manifest.output)
    throw new InputError(`${folder} was written without a run's output. Branch from it with "from".`);
  await fillAll(
    checkpoint,
    [...entriesOf(model, output.state)].filter(([store]) => store === 'output'),
  );
  await output.recording?.resume();
  output.rewind(manifest.output);
}

/**
 * Takes what fits: a component that is new, or on another grid, starts as its options say, and so does any part of a
 * state that the checkpoint lacks. The ocean must fit. Returns what the user should know.
 */
export async function branchModel(model: CoupledModel, checkpoint: Checkpoint): Promise<string[]> {
  const { folder, manifest } = checkpoint;
  const [stores, notices] = [entriesOf(model), [] as string[]];
  for (const member of model.members) {
    const { role } = member.component;
    if (member.component.hasHiddenState) {
      notices.push(`The ${role} does not give its whole state, and starts afresh.`);
      continue;
    }
    const entries = stores.get(role) as Entry[];
    const fits = manifest.geometry[role] === geometryHash(member.component);
    if (!fits && role === 'ocean' && entries.length > 0 && manifest.variables.ocean.length > 0)
      throw new InputError(
        `The ocean of ${folder} has another grid, levels or sea floor. Use its output as an analysis instead.`,
      );
    const fills = await Promise.all(entries.map((entry) => (fits ? fetchBins(checkpoint, role, entry) : undefined)));
    const lacking = entries.filter((_, place) => !fills[place]).map(({ variable }) => variable.name);
    const overwrite = (): void => {
      for (const fill of fills) fill?.();
    };
    member.isRestored = lacking.length === 0;
    if (member.isRestored) overwrite();
    else {
      member.overwrite = overwrite;
      notices.push(
        `The ${role}${lacking.length < entries.length ? `'s ${lacking.join(', ')}` : ''} is not in the checkpoint on this grid, and starts afresh.`,
      );
    }
  }
  const taken = new Set<string>();
  for (const entry of stores.get('coupler') as Entry[]) {
    const fill = await fetch(checkpoint, 'coupler', entry);
    fill?.();
    if (fill) taken.add(entry.variable.name);
  }
  const left: string[] = [];
  for (const name of manifest.variables.coupler.filter((each) => !taken.has(each)))
    if ((await readZarrArray(join(folder, 'coupler.zarr'), name)).values.some((value) => value !== 0)) left.push(name);
  return left.length > 0
    ? [...notices, `Nothing in this run takes what the coupler held of ${left.join(', ')}.`]
    : notices;
}
