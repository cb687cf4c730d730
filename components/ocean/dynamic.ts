/** The ocean with all that it takes from outside data: its start, restoring and nudging. */
import { type Analysis, required } from '../../coupler/core/analysis.js';
import type { Component } from '../../coupler/core/component.js';
import type { Supply } from '../../coupler/core/forcing.js';
import type { Grid } from '../../coupler/core/grid/grid.js';
import type { DynamicOcean } from './choice.js';
import { refuseWithLayers } from './coordinates/compatibility.js';
import { hasMovingLayers } from './coordinates/options.js';
import { createNudges, isNudged, nudgingFields } from './nudging.js';
import { Ocean, type OceanSetup } from './ocean.js';
import { createRestoring } from './restoring.js';
import { analysedState, basinOf, startingFields } from './setup/analysed-state.js';
import { interfaceDepths } from './setup/geometry.js';
import { type InitialState, idealisedState, observedState } from './setup/initial-state.js';

export async function createDynamicOcean(
  grid: Grid,
  depth: Float64Array,
  chosen: DynamicOcean,
  supply: Supply,
  analysis?: Analysis,
): Promise<Component> {
  const { levels, initial, nudging } = chosen;
  if (hasMovingLayers(chosen.coordinate) && isNudged(nudging)) refuseWithLayers(['nudging'], 'Leave it out.');
  const [starting, nudged] = [
    initial === 'analysis' ? startingFields(required(analysis)) : [],
    nudgingFields(nudging, analysis),
  ];
  const climate = initial === 'analysis' ? 'earth' : initial;
  const restoring = await createRestoring(grid, { ...chosen, initial: climate }, supply);
  const builtIn = async (): Promise<OceanSetup['initial']> =>
    climate === 'earth' ? observedState(grid) : () => idealisedState(grid);
  let analysed: InitialState | undefined;
  /** The analysed state is as large as the model's, so it is kept only until it is used. */
  const takeAnalysed = (): InitialState => {
    const state = analysed;
    analysed = undefined;
    if (state) return state;
    throw new Error('An ocean that starts from an analysis must be opened before it is initialised.');
  };
  const start = initial === 'analysis' ? takeAnalysed : await builtIn();
  const ocean = new Ocean({ grid, levels, depth, physics: chosen, restoring, initial: start });
  if (!restoring && initial !== 'analysis' && !isNudged(nudging)) return ocean;

  const [{ arrays, step }, notices] = [ocean, [...ocean.notices]];
  const basin = await basinOf(grid, interfaceDepths(levels), arrays, notices);
  const portrait = analysis?.portrait(basin, [...starting, ...nudged]);
  const nudges = isNudged(nudging)
    ? createNudges(nudging, {
        grid,
        arrays,
        basin,
        step,
        goal: portrait && nudged.length > 0 ? portrait : await builtIn(),
      })
    : [];
  const setTargets = restoring?.follow(ocean);
  const followers = [supply.hooks, ...nudges];
  return {
    ...ocean,
    notices,
    sources: [...ocean.sources, ...nudges.flatMap(({ source }) => source ?? [])],
    imports: { ...ocean.imports, ...restoring?.imports },
    optionalImports: [
      ...ocean.optionalImports,
      ...(restoring?.imports.iceConcentration ? (['iceConcentration'] as const) : []),
    ],
    async open(run) {
      if (portrait && initial === 'analysis' && !run.isContinued)
        analysed = await analysedState(grid, basin, portrait, starting, run);
      for (const { open } of followers) await open?.(run);
    },
    async prepare(from, to) {
      for (const { prepare } of followers) await prepare?.(from, to);
    },
    advance(time) {
      for (const { apply } of nudges) apply(time);
      setTargets?.(time, time + step);
      ocean.advance(time);
    },
  };
}
