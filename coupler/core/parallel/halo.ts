import { HALO, type Layout, type Stagger } from '../grid/layout.js';
import { bind, inTurn } from '../kernels/bind.js';
import { createSpan } from '../kernels/regions.js';
import { copyHalo } from './halo.kernel.js';

/**
 * Prepares the refresh of a plane's or a volume's halo. Halos beyond a wall are left alone.
 * A field on faces is a vector component, which changes sign across the north fold, unless `kind` is 'scalar'.
 */
export function haloUpdate(
  layout: Layout,
  field: Float64Array,
  stagger: Stagger = 'centre',
  kind: 'scalar' | 'vector' = stagger === 'x' || stagger === 'y' ? 'vector' : 'scalar',
): () => void {
  const isVolume = field.length === layout.volumeSize;
  const place = (i: number, j: number): number => (isVolume ? layout.cellAt(i, j, 0) : layout.columnAt(i, j));
  const [target, source, sign, depths]: number[][] = [[], [], [], []];
  for (let j = -HALO; j < layout.rows + HALO; j++) {
    for (let i = -HALO; i < layout.columns + HALO; i++) {
      const owner = layout.ownerOf(i, j, stagger);
      if (!owner || (owner.i === i && owner.j === j)) continue;
      target.push(place(i, j));
      source.push(place(owner.i, owner.j));
      // What no kernel visits must stay zero.
      depths.push(isVolume ? layout.levelsAt(i, j) : 1);
      sign.push(owner.isFolded && kind === 'vector' ? -1 : 1);
    }
  }
  const levels = isVolume ? layout.levels : 1;
  const size = isVolume ? layout.volumeSize : layout.planeSize;
  const region = {
    spans: [createSpan({ last: target.length, row: layout.row, levels })],
    sizes: { links: target.length, field: size, profile: levels + 1, topLevel: size - (levels - 1) * layout.row },
    threaded: false,
  };
  const links = {
    target: Int32Array.from(target),
    source: Int32Array.from(source),
    sign: Float64Array.from(sign),
    levels: Int32Array.from(depths),
  };
  const copy = bind(copyHalo, region, links, field);
  return layout.beside ? inTurn(copy, layout.rowTrade([field])) : copy;
}
