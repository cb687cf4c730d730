/**
 * Diffusion along neutral surfaces (Redi 1982), by the triads of Griffies et al. (1998). A triad is a cell with
 * one of its side faces and its top or bottom. Each has its own slope, so those that are not tapered move no density.
 */
import { scratch } from '../../../coupler/core/kernels/intrinsics.js';
import { maximum, TINY } from '../../../coupler/core/kernels/math.kernel.js';
import type { Int, Sized, Span, Volume } from '../../../coupler/core/kernels/types.js';
import type { FaceFlow, Faces, Flow, Geometry, Hydrostatics, TracerPair, Water } from '../arrays.js';
import { stratificationAt } from './neutral-slopes.kernel.js';
import { type Taper, tapered } from './taper.kernel.js';

export interface Redi {
  readonly water: Water;
  readonly hydrostatics: Hydrostatics;
  readonly stability: Volume; // as `findStability` leaves it, which these kernels do too
  readonly neutralDiffusivity: number; // [m²/s]
  readonly layerDiffusivity: number; // along the model's layers [m²/s]
  readonly taper: Taper;
}

/** A cell's own half of the flux through its two faces in one direction, toward larger x or y [tracer × m³/s]. */
export interface HalfFluxes {
  readonly near: TracerPair;
  readonly far: TracerPair;
}

export interface NeutralFluxes {
  readonly x: HalfFluxes;
  readonly y: HalfFluxes;
  /** First the upward flux through each cell's top [tracer × m³/s], then what all fluxes bring to it [tracer × m/s]. */
  readonly gain: TracerPair;
  /** The vertical flux that follows the vertical gradient is stiff, and is left to the implicit solve [m²/s]. */
  readonly diffusivity: Volume;
}

/** The top of each level of a span, where eight triads meet. */
interface Lids {
  readonly temperatureTilt: Sized<'scratch'>; // −κ/4 × the upward gradient [K m/s]
  readonly salinityTilt: Sized<'scratch'>;
  /** One over the stability, by the expansion coefficients of the cell above and of the cell below [m⁴/kg]. */
  readonly slackFromAbove: Sized<'scratch'>;
  readonly slackFromBelow: Sized<'scratch'>;
  /** Sums over triads of 4 × volume × slope, times: a tracer's horizontal gradient, or the slope again. */
  readonly temperature: Sized<'scratch'>;
  readonly salinity: Sized<'scratch'>;
  readonly slope: Sized<'scratch'>;
}

/** A cell, its top and bottom among the `Lids`, and its downgradient diffusivity [m²/s]. */
interface Place {
  readonly cell: Int;
  readonly below: Int;
  readonly top: Int;
  readonly bottom: Int;
  readonly direct: number;
  readonly isLinear: boolean; // of the taper
}

function findLids(span: Span, redi: Redi, carried: Water, lids: Lids): void {
  const { first, last, shift, row, levels } = span;
  for (let column = first; column < last; column++) {
    lids.temperatureTilt[column - first] = 0;
    lids.salinityTilt[column - first] = 0;
    lids.slackFromBelow[column - first] = 0;
  }
  for (let k = 1; k <= levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const s = column - first + k * row;
      const lid = stratificationAt(redi.water, redi.hydrostatics, c, c - row);
      const own = stratificationAt(carried, redi.hydrostatics, c, c - row);
      const wet = redi.water.thickness[c] > 0 ? 1 : 0;
      redi.stability[c] = (lid.fromBelow + lid.fromAbove) / 2;
      lids.temperatureTilt[s] = (-redi.neutralDiffusivity / 4) * own.temperatureGradient;
      lids.salinityTilt[s] = (-redi.neutralDiffusivity / 4) * own.salinityGradient;
      lids.slackFromAbove[s] = wet / maximum(lid.fromAbove, TINY);
      lids.slackFromBelow[s] = wet / maximum(lid.fromBelow, TINY);
    }
  }
  for (let k = 0; k <= levels; k++) {
    for (let column = first; column < last; column++) {
      lids.temperature[column - first + k * row] = 0;
      lids.salinity[column - first + k * row] = 0;
      lids.slope[column - first + k * row] = 0;
    }
  }
}

/** The two triads of a cell at one `face`, which lies at `column` of a plane. */
function addTriads(
  redi: Redi,
  carried: Water,
  faces: Faces,
  own: FaceFlow,
  lids: Lids,
  half: TracerPair,
  place: Place,
  face: Int,
  column: Int,
): void {
  const { water, hydrostatics, taper } = redi;
  const { cell, top, bottom, isLinear } = place;
  const behind = face - faces.along;
  const warmer = carried.temperature[face] - carried.temperature[behind];
  const saltier = carried.salinity[face] - carried.salinity[behind];
  const denser =
    hydrostatics.byTemperature[cell] * (water.temperature[face] - water.temperature[behind]) +
    hydrostatics.bySalinity[cell] * (water.salinity[face] - water.salinity[behind]);
  const gradient = denser * faces.inverseDistance[column]; // [kg/m⁴]
  const upperSlope = tapered(taper, isLinear, gradient * lids.slackFromBelow[top], cell);
  const lowerSlope = tapered(taper, isLinear, gradient * lids.slackFromAbove[bottom], place.below);
  const section = faces.length[column] * own.thickness[face]; // [m²]
  const upper = section * upperSlope;
  const lower = section * lowerSlope;
  const conductance = place.direct * section * faces.inverseDistance[column]; // [m³/s]
  half.temperature[cell] =
    upper * lids.temperatureTilt[top] + lower * lids.temperatureTilt[bottom] - conductance * warmer;
  half.salinity[cell] = upper * lids.salinityTilt[top] + lower * lids.salinityTilt[bottom] - conductance * saltier;
  lids.temperature[top] += upper * warmer;
  lids.salinity[top] += upper * saltier;
  lids.slope[top] += upper * upperSlope * faces.distance[column];
  lids.temperature[bottom] += lower * warmer;
  lids.salinity[bottom] += lower * saltier;
  lids.slope[bottom] += lower * lowerSlope * faces.distance[column];
}

function addDirection(
  span: Span,
  redi: Redi,
  carried: Water,
  faces: Faces,
  own: FaceFlow,
  lids: Lids,
  halves: HalfFluxes,
  isLinear: boolean,
): void {
  const { first, last, shift, row, levels } = span;
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const cell = column + shift + k * row;
      const top = column - first + k * row;
      // Triads that reach the surface mix along it. Those that reach the bottom are left out: they would mix across density.
      const triads = redi.water.thickness[cell + row] > 0 ? 2 : 1;
      const direct = triads * (redi.neutralDiffusivity / 4) + redi.layerDiffusivity / 2;
      const place: Place = { cell, below: cell + row, top, bottom: top + row, direct, isLinear };
      addTriads(redi, carried, faces, own, lids, halves.near, place, cell, column);
      addTriads(redi, carried, faces, own, lids, halves.far, place, cell + faces.along, column + faces.alongPlane);
    }
  }
}

/** `carried` is the pair that is diffused. The slopes are those of `redi.water`. */
function diffuse(
  span: Span,
  redi: Redi,
  geometry: Geometry,
  flow: Flow,
  carried: Water,
  into: NeutralFluxes,
  isLinear: boolean,
): void {
  const { first, last, shift, row, levels } = span;
  const { thickness } = redi.water;
  const temperatureTilt = scratch((levels + 1) * row);
  const salinityTilt = scratch((levels + 1) * row);
  const slackFromAbove = scratch((levels + 1) * row);
  const slackFromBelow = scratch((levels + 1) * row);
  const temperature = scratch((levels + 1) * row);
  const salinity = scratch((levels + 1) * row);
  const slope = scratch((levels + 1) * row);
  const lids: Lids = { temperatureTilt, salinityTilt, slackFromAbove, slackFromBelow, temperature, salinity, slope };
  findLids(span, redi, carried, lids);
  addDirection(span, redi, carried, geometry.x, flow.x, lids, into.x, isLinear);
  addDirection(span, redi, carried, geometry.y, flow.y, lids, into.y, isLinear);
  for (let k = 1; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const s = column - first + k * row;
      const factor =
        (thickness[c] > 0 ? redi.neutralDiffusivity / 2 : 0) / maximum(thickness[c - row] + thickness[c], TINY); // κ / 4Δz
      into.gain.temperature[c] = -factor * temperature[s];
      into.gain.salinity[c] = -factor * salinity[s];
      into.diffusivity[c] = factor * slope[s] * geometry.inverseArea[column];
    }
  }
  for (let column = first; column < last; column++) {
    into.gain.temperature[column + shift] = 0;
    into.gain.salinity[column + shift] = 0;
  }
}

// The linear taper has a kernel of its own, which spends nothing on the curved ones.

export function findNeutralFluxes(span: Span, redi: Redi, geometry: Geometry, flow: Flow, into: NeutralFluxes): void {
  diffuse(span, redi, geometry, flow, redi.water, into, true);
}

export function findCurvedNeutralFluxes(
  span: Span,
  redi: Redi,
  geometry: Geometry,
  flow: Flow,
  into: NeutralFluxes,
): void {
  diffuse(span, redi, geometry, flow, redi.water, into, false);
}

export function findPassiveFluxes(
  span: Span,
  redi: Redi,
  geometry: Geometry,
  flow: Flow,
  carried: Water,
  into: NeutralFluxes,
  isLinear: boolean,
): void {
  if (isLinear) diffuse(span, redi, geometry, flow, carried, into, true);
  else diffuse(span, redi, geometry, flow, carried, into, false);
}

/** Also leaves the heat that crosses each west and south face [K m³/s]. */
export function findConvergence(
  span: Span,
  geometry: Geometry,
  fluxes: NeutralFluxes,
  westHeat: Volume,
  southHeat: Volume,
): void {
  const { first, last, shift, row, slab, levels } = span;
  const { x, y, gain } = fluxes;
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const west = x.far.temperature[c - 1] + x.near.temperature[c];
      const south = y.far.temperature[c - slab] + y.near.temperature[c];
      const heat =
        west -
        (x.far.temperature[c] + x.near.temperature[c + 1]) +
        (south - (y.far.temperature[c] + y.near.temperature[c + slab])) +
        (gain.temperature[c + row] - gain.temperature[c]);
      const salt =
        x.far.salinity[c - 1] +
        x.near.salinity[c] -
        (x.far.salinity[c] + x.near.salinity[c + 1]) +
        (y.far.salinity[c - slab] + y.near.salinity[c] - (y.far.salinity[c] + y.near.salinity[c + slab])) +
        (gain.salinity[c + row] - gain.salinity[c]);
      westHeat[c] = west;
      southHeat[c] = south;
      gain.temperature[c] = heat * geometry.inverseArea[column];
      gain.salinity[c] = salt * geometry.inverseArea[column];
    }
  }
}
