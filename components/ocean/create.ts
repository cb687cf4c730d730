import type { Component } from '../../coupler/core/component.js';
import { readStructuredGrid } from '../../coupler/core/grid/files/structured.js';
import type { Grid } from '../../coupler/core/grid/grid.js';
import { createGrid } from '../../coupler/core/grid/options.js';
import { builtInField } from '../../coupler/core/io/built-in.js';
import { blamingAsync, OptionError, parseOptions } from '../../coupler/core/options.js';
import { Ocean } from './ocean.js';
import { type BathymetryFile, type OceanOptions, oceanOptions } from './options.js';
import { prepareBathymetry } from './setup/bathymetry.js';
import { readBathymetry } from './setup/bathymetry-file.js';
import { interfaceDepths } from './setup/geometry.js';
import { idealisedState, observedState } from './setup/initial-state.js';

function refuse(key: string, message: string): never {
  throw new OptionError({ path: [key], message });
}

async function findDepths(
  grid: Grid,
  levels: readonly number[],
  bathymetry: 'earth' | 'flat' | BathymetryFile,
): Promise<Float64Array> {
  if (bathymetry === 'flat') return new Float64Array(grid.size).fill(interfaceDepths(levels)[levels.length]);
  if (bathymetry !== 'earth') return blamingAsync(['bathymetry'], readBathymetry(grid, levels, bathymetry));
  if (grid.surface === 'plane') refuse('bathymetry', 'A Cartesian grid has no place on the Earth. Set it to "flat".');
  const [elevation] = await builtInField('topography', 'elevation');
  const depth = prepareBathymetry(grid, levels, elevation);
  if (!depth.some((each) => each > 0)) refuse('grid', 'It holds no sea. Move its edges, or give it more cells.');
  return depth;
}

function checkPoles(grid: Grid, depth: Float64Array): void {
  if (grid.topology.y !== 'fold') return;
  const lastRow = grid.size - grid.columns;
  if ([0, grid.columns / 2 - 1, grid.columns / 2, grid.columns - 1].some((i) => depth[lastRow + i] > 0)) {
    refuse('grid', 'A pole of the tripolar cap lies in the sea. Put both on land, or use a "lonlat" grid.');
  }
}

/** By default the world ocean on a tripolar grid of about 4°, at rest, with observed temperature and salinity. */
export async function createOcean(options: OceanOptions = {}): Promise<Component> {
  const { grid: shape, levels, bathymetry, initial, ...physics } = parseOptions(oceanOptions, options);
  const grid =
    shape.type === 'file' ? await blamingAsync(['grid', 'file'], readStructuredGrid(shape.file)) : createGrid(shape);
  const depth = await findDepths(grid, levels, bathymetry);
  checkPoles(grid, depth);
  return new Ocean({
    grid,
    levels,
    depth,
    physics,
    initial: initial === 'earth' ? await observedState(grid) : () => idealisedState(grid),
  });
}
