import { AIR_HEAT_CAPACITY, DRY_LAPSE_RATE } from '../../../coupler/core/constants.js';
import type { Layout } from '../../../coupler/core/grid/layout.js';
import { bind, inTurn } from '../../../coupler/core/kernels/bind.js';
import type { AirState, SurfaceFluxes } from '../../../coupler/core/surface-fields.js';
import type { Levels } from './levels.js';
import { type Columns, type Exchange, mixColumns, reduceColumns } from './mixing.kernel.js';
import { offerResponse } from './offer.kernel.js';

export interface Turbulence {
  /** Before the exchange: the downward sweep, whose result goes into the air's state. */
  reduce(): void;
  /** After it: the upward sweep, from the fluxes that the exchange grid found. */
  mix(): void;
}

/** The atmosphere's two halves of the implicit solve. */
export function createTurbulence(
  layout: Layout,
  levels: Levels,
  columns: Columns,
  exchange: Exchange,
  air: AirState,
  fluxes: SurfaceFluxes,
  dt: number /* [s] */,
): Turbulence {
  const cells = layout.interior();
  const scalar = { exchange: exchange.scalar, response: layout.volume() };
  const momentum = { exchange: exchange.momentum, response: layout.volume() };
  const reductions = {
    temperature: { ...scalar, field: columns.temperature, lapse: DRY_LAPSE_RATE, free: layout.volume() },
    water: { ...scalar, field: columns.water, lapse: 0, free: layout.volume() },
    windX: { ...momentum, field: columns.windX, lapse: 0, free: layout.volume() },
    windY: { ...momentum, field: columns.windY, lapse: 0, free: layout.volume() },
  };
  return {
    reduce: inTurn(
      ...Object.values(reductions).map((reduction) => bind(reduceColumns, cells, levels, reduction, dt)),
      bind(offerResponse, cells, reductions, air),
    ),
    mix: inTurn(
      bind(mixColumns, cells, levels, reductions.temperature, fluxes.sensibleHeat, 1 / AIR_HEAT_CAPACITY, dt),
      bind(mixColumns, cells, levels, reductions.water, fluxes.evaporation, 1, dt),
      bind(mixColumns, cells, levels, reductions.windX, fluxes.stressX, -1, dt),
      bind(mixColumns, cells, levels, reductions.windY, fluxes.stressY, -1, dt),
    ),
  };
}
