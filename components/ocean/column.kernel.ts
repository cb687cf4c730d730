import type { Profile, Span, Volume } from '../../coupler/core/kernels/types.js';
import type { Geometry, Hydrostatics, Sideways, SurfaceForcing, TracerPair, Water } from './arrays.js';
import { findSeaLevel, remapWater } from './coordinates/z-star.kernel.js';
import { type Coefficients, mixTracers } from './mixing/coefficients.kernel.js';
import { mixVertically, type VerticalMixing } from './mixing/constant.kernel.js';
import { addInteriorSources, addSurfaceFluxes } from './surface/forcing.kernel.js';

export interface ColumnPhysics {
  readonly surface: SurfaceForcing;
  readonly sunlightReach: Profile;
  readonly lateralGain: TracerPair;
  readonly sideways: Sideways;
  readonly mixing: VerticalMixing;
}

function forceAndRemap(
  span: Span,
  geometry: Geometry,
  physics: ColumnPhysics,
  water: Water,
  lift: Volume,
  dt: number,
): void {
  addSurfaceFluxes(span, physics.surface, water, dt);
  remapWater(span, geometry, water, lift);
  addInteriorSources(
    span,
    physics.surface.sunlight,
    physics.sunlightReach,
    physics.lateralGain,
    physics.sideways,
    water,
    dt,
  );
  // Again, from the rounded thicknesses, so that a restart finds the same bits.
  findSeaLevel(span, geometry, water);
}

/** All that happens within a column, in one visit while its row is in the cache. */
export function stepColumns(
  span: Span,
  geometry: Geometry,
  physics: ColumnPhysics,
  hydrostatics: Hydrostatics,
  water: Water,
  lift: Volume,
  dt: number,
): void {
  forceAndRemap(span, geometry, physics, water, lift, dt);
  mixVertically(span, physics.mixing, hydrostatics, water, dt);
}

/** The same, with the coefficients of a mixing scheme. */
export function stepTurbulentColumns(
  span: Span,
  geometry: Geometry,
  physics: ColumnPhysics,
  coefficients: Coefficients,
  water: Water,
  lift: Volume,
  dt: number,
): void {
  forceAndRemap(span, geometry, physics, water, lift, dt);
  mixTracers(span, coefficients, physics.mixing.added, water, dt);
}
