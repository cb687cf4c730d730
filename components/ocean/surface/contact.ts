/** The sea's side of its contact with moving ice, and the load on its surface. */
import type { FieldName, FieldSet } from '../../../coupler/core/fields.js';
import { spread } from '../../../coupler/core/grid/planes.kernel.js';
import { bind, inTurn } from '../../../coupler/core/kernels/bind.js';
import { allocateEach } from '../../../coupler/core/kernels/memory.js';
import { haloUpdate } from '../../../coupler/core/parallel/halo.js';
import { onAnyRank } from '../../../coupler/core/parallel/ranks.js';
import type { Variable } from '../../../coupler/core/variable.js';
import type { OceanArrays } from '../arrays.js';
import type { OceanPhysics } from '../options.js';
import { addStressDetail, describeSlab, findCurrentDetail, findLoad, sinkUnderLoad } from './contact.kernel.js';

export interface Contact {
  readonly imports: FieldSet;
  readonly optionalImports: readonly FieldName[];
  readonly exports: FieldSet;
  readonly state: readonly Variable[];
  /** Lowers the initial sea level into balance with the first load. */
  initialise(): void;
  /** Before the faces are stretched and their transports summed. */
  take(): void;
  /** Fills the exports, from a state with halos. */
  describe(): void;
}

export function createContact(arrays: OceanArrays, weighs: OceanPhysics['load'], dt: number /* [s] */): Contact {
  const { layout, geometry, water, flow, load = layout.plane() } = arrays;
  const [cells, interior] = [layout.columns * layout.rows, layout.interior()];
  const details = allocateEach(cells, 'iceStressDetailX', 'iceStressDetailY');
  const { iceMass, airLoad } = allocateEach(cells, 'iceMass', 'airLoad');
  const exports = allocateEach(cells, 'currentDetailX', 'currentDetailY', 'equivalentSeaLevel', 'currentResponse');
  const takeLoad = arrays.load
    ? inTurn(bind(findLoad, interior, geometry, iceMass, airLoad, load), haloUpdate(layout, load))
    : inTurn();
  const takeDetail = (axis: 'x' | 'y', stress: Float64Array): (() => void) => {
    const detail = layout.plane();
    const take = inTurn(
      bind(spread, interior, stress, detail),
      haloUpdate(layout, detail, 'centre', 'vector'),
      bind(addStressDetail, layout.planeRows(0, 1), geometry[axis], geometry, water, flow[axis], detail, dt),
      haloUpdate(layout, flow[axis].velocity, axis),
    );
    // Under ice that stays still there is none.
    return (): void => {
      if (onAnyRank(!isZero(stress))) take();
    };
  };
  const description = 'Depth of water that the load displaces';
  return {
    imports: { ...details, ...(weighs.ice && { iceMass }), ...(weighs.air && { airLoad }) },
    optionalImports: Object.keys(details) as FieldName[],
    exports,
    state: arrays.load ? [{ name: 'load', units: 'm', description, values: load, view: layout.viewOf(load) }] : [],
    initialise: inTurn(takeLoad, bind(sinkUnderLoad, interior, geometry, load, water)),
    take: inTurn(takeLoad, takeDetail('x', details.iceStressDetailX), takeDetail('y', details.iceStressDetailY)),
    describe: inTurn(
      bind(describeSlab, interior, water, load, exports.equivalentSeaLevel, exports.currentResponse),
      bind(findCurrentDetail, interior, geometry.x, flow.x, exports.currentDetailX),
      bind(findCurrentDetail, interior, geometry.y, flow.y, exports.currentDetailY),
    ),
  };
}

function isZero(values: Float64Array): boolean {
  for (let place = 0; place < values.length; place++) if (values[place] !== 0) return false;
  return true;
}
