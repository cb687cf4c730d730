/** Implicit turbulent mixing: scheme 1 of the Unified Model's P244. Fluxes are upward. */
import { DRY_LAPSE_RATE, GRAVITY, VAPOUR_BUOYANCY } from '../../../coupler/core/constants.js';
import { scratch } from '../../../coupler/core/kernels/intrinsics.js';
import { square } from '../../../coupler/core/kernels/math.kernel.js';
import type { Cells, Span, Volume } from '../../../coupler/core/kernels/types.js';
import { louisFactors } from '../../../coupler/core/stability.kernel.js';
import type { Levels } from './levels.js';

const LEAST_SHEAR = 1e-4; // [1/s]

export interface Columns {
  readonly temperature: Volume; // liquid-water temperature [K]
  readonly water: Volume; // total water [kg/kg]
  readonly windX: Volume; // [m/s]
  readonly windY: Volume;
}

/** Density × diffusivity at the top of each level, the UM's RK [kg/m/s]. */
export interface Exchange {
  readonly momentum: Volume;
  readonly scalar: Volume;
}

/** One field's column, reduced: each level changes by `free` + `response` × the flux that enters it from below. */
export interface Reduction {
  readonly field: Volume;
  readonly exchange: Volume;
  /** The fall with height at which no flux flows [per m]: g/c_p for temperature. */
  readonly lapse: number;
  readonly free: Volume;
  readonly response: Volume; // [m² s/kg]
}

export function findExchange(span: Span, levels: Levels, columns: Columns, gustiness: Cells, exchange: Exchange): void {
  const { first, last, shift, compact, row } = span;
  const { temperature, water, windX, windY } = columns;
  for (let k = 0; k < span.levels - 1; k++) {
    const perDistance = 1 / levels.distanceAbove[k];
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const resolved = (square(windX[c + row] - windX[c]) + square(windY[c + row] - windY[c])) * square(perDistance);
      const shear = resolved + square(gustiness[column + compact] * levels.gustShearAbove[k]) + square(LEAST_SHEAR); // [1/s²]
      const thermal = ((temperature[c + row] - temperature[c]) * perDistance + DRY_LAPSE_RATE) / temperature[c];
      const stability = GRAVITY * (thermal + VAPOUR_BUOYANCY * (water[c + row] - water[c]) * perDistance); // [1/s²]
      const factors = louisFactors(stability / shear, levels.convectionAbove[k]);
      const neutral = levels.mixingAbove[k] * Math.sqrt(shear);
      exchange.momentum[c] = neutral * factors.momentum;
      exchange.scalar[c] = neutral * factors.heat;
    }
  }
}

/** The downward sweep. It ends with the lowest level's answer to a surface flux, which is all the coupler needs. */
export function reduceColumns(span: Span, levels: Levels, reduction: Reduction, dt: number): void {
  const { first, last, shift, row } = span;
  const { field, free, response } = reduction;
  const top = span.levels - 1;
  for (let column = first; column < last; column++) {
    free[column + shift + top * row] = 0;
    response[column + shift + top * row] = dt / levels.mass[top];
  }
  for (let k = top - 1; k >= 0; k--) {
    const inertia = levels.mass[k] / dt;
    const distance = levels.distanceAbove[k];
    const weight = levels.weightAbove[k] / distance;
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const explicit = -reduction.exchange[c] * ((field[c + row] - field[c]) / distance + reduction.lapse);
      const stiffness = weight * reduction.exchange[c];
      // With the level above eliminated, the flux out of the top is (explicit − stiffness (free above − δ)) × damping.
      const damping = 1 / (1 + stiffness * response[c + row]);
      response[c] = 1 / (inertia + stiffness * damping);
      free[c] = -response[c] * (explicit - stiffness * free[c + row]) * damping;
    }
  }
}

/** The upward sweep, from a surface flux of `scale` × `surfaceFlux`. What a level does not keep passes on, so none is lost. */
export function mixColumns(
  span: Span,
  levels: Levels,
  reduction: Reduction,
  surfaceFlux: Cells,
  scale: number,
  dt: number,
): void {
  const { first, last, shift, compact, row } = span;
  const flux = scratch(row);
  for (let column = first; column < last; column++) flux[column - first] = scale * surfaceFlux[column + compact];
  for (let k = 0; k < span.levels; k++) {
    const inertia = levels.mass[k] / dt;
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const change = reduction.free[c] + reduction.response[c] * flux[column - first];
      reduction.field[c] += change;
      flux[column - first] -= inertia * change;
    }
  }
}
