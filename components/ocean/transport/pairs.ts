import type { Grid } from '../../../coupler/core/grid/grid.js';
import type { Layout } from '../../../coupler/core/grid/layout.js';
import { createSpan } from '../../../coupler/core/kernels/regions.js';
import type { Region } from '../../../coupler/core/kernels/types.js';
import type { OceanArrays } from '../arrays.js';
import type { Pairs } from './pairs.kernel.js';

/** A cell of the grid, and a level. */
export type Spot = readonly [number, number];

export function placeOf(layout: Layout, [cell, level]: Spot): number {
  return layout.cellAt(cell % layout.columns, Math.floor(cell / layout.columns), level);
}

export function listPairs(
  grid: Grid,
  { layout, sideways }: Pick<OceanArrays, 'layout' | 'sideways'>,
  list: readonly { readonly here: Spot; readonly there: Spot }[],
): { pairs: Pairs; region: Region } {
  const columnOf = ([cell]: Spot): number => layout.columnAt(cell % layout.columns, Math.floor(cell / layout.columns));
  return {
    pairs: {
      here: Int32Array.from(list, ({ here }) => placeOf(layout, here)),
      there: Int32Array.from(list, ({ there }) => placeOf(layout, there)),
      columnHere: Int32Array.from(list, ({ here }) => columnOf(here)),
      columnThere: Int32Array.from(list, ({ there }) => columnOf(there)),
      areaHere: Float64Array.from(list, ({ here }) => grid.area[here[0]]),
      areaThere: Float64Array.from(list, ({ there }) => grid.area[there[0]]),
      sideways,
    },
    region: {
      spans: [createSpan({ last: list.length, row: layout.row })],
      sizes: { pairs: list.length, volume: layout.volumeSize, plane: layout.planeSize },
      threaded: false,
    },
  };
}
