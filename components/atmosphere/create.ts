import type { Component } from '../../coupler/core/component.js';
import { createGrid, createMesh } from '../../coupler/core/grid/options.js';
import { parseOptions } from '../../coupler/core/options.js';
import { parseSeconds } from '../../coupler/core/time/duration.js';
import { createBoundaryLayerAtmosphere } from './boundary-layer/boundary-layer.js';
import { type AtmosphereOptions, atmosphereOptions } from './options.js';
import { createPrescribedAtmosphere } from './prescribed/prescribed.js';

/** By default boundary-layer columns at 3.75° × 2.5°, relaxed toward the built-in climatology. */
export async function createAtmosphere(options: AtmosphereOptions = {}): Promise<Component> {
  const parsed = parseOptions(atmosphereOptions, options);
  const step = parseSeconds(parsed.step);
  if (parsed.type === 'prescribed')
    return createPrescribedAtmosphere(await createMesh(parsed.grid), step, parsed.climate);
  return createBoundaryLayerAtmosphere(createGrid(parsed.grid), step, parsed);
}
