/**
 * Diffusion along neutral surfaces (Redi 1982), by the triads of Griffies et al. (1998). A triad is a cell with
 * one of its side faces and its top or bottom. Each has its own slope, so those that are not tapered move no density.
 */
import { scratch } from '../../../coupler/core/kernels/intrinsics.js';
import { maximum, TINY } from '../../../coupler/core/kernels/math.kernel.js';
import type { Int, Span, Volume } from '../../../coupler/core/kernels/types.js';
import type { FaceFlow, Faces, Flow, Geometry, Hydrostatics, TracerPair, Water } from '../arrays.js';
import { type Stratification, tapered } from './neutral-slopes.kernel.js';

export interface Redi {
  readonly water: Water;
  readonly hydrostatics: Hydrostatics;
  readonly stratification: Stratification;
  readonly neutralDiffusivity: number; // [m²/s]
  readonly layerDiffusivity: number; // along the model's layers [m²/s]
  readonly inverseSlopeLimit: number;
}

/** Sums over triads of 4 × volume × slope, times: a tracer's horizontal gradient, or the slope again. */
interface TriadSums {
  readonly temperature: number;
  readonly salinity: number;
  readonly slope: number;
}

/** The horizontal density gradient through a face, by the expansion coefficients of `cell` [kg/m⁴]. */
function densityGradient(redi: Redi, cell: Int, temperatureGradient: number, salinityGradient: number): number {
  return (
    redi.hydrostatics.byTemperature[cell] * temperatureGradient + redi.hydrostatics.bySalinity[cell] * salinityGradient
  );
}

/** The flux of each tracer through the side faces [tracer × m³/s]. */
export function findSideFluxes(span: Span, redi: Redi, faces: Faces, own: FaceFlow, fluxes: TracerPair): void {
  const { first, last, shift, row, levels } = span;
  const { water, inverseSlopeLimit } = redi;
  const { temperatureGradient, salinityGradient, slackAbove, slackBelow } = redi.stratification;
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const b = c - faces.along;
      const temperatureAlong = (water.temperature[c] - water.temperature[b]) * faces.inverseDistance[column];
      const salinityAlong = (water.salinity[c] - water.salinity[b]) * faces.inverseDistance[column];
      const ahead = densityGradient(redi, c, temperatureAlong, salinityAlong);
      const behind = densityGradient(redi, b, temperatureAlong, salinityAlong);
      const aheadUp = tapered(ahead * slackAbove[c], inverseSlopeLimit);
      const aheadDown = tapered(ahead * slackBelow[c], inverseSlopeLimit);
      const behindUp = tapered(behind * slackAbove[b], inverseSlopeLimit);
      const behindDown = tapered(behind * slackBelow[b], inverseSlopeLimit);
      const temperatureTilt =
        aheadUp * temperatureGradient[c] +
        aheadDown * temperatureGradient[c + row] +
        (behindUp * temperatureGradient[b] + behindDown * temperatureGradient[b + row]);
      const salinityTilt =
        aheadUp * salinityGradient[c] +
        aheadDown * salinityGradient[c + row] +
        (behindUp * salinityGradient[b] + behindDown * salinityGradient[b + row]);
      // Triads that reach the surface mix along it. Those that reach the bottom are left out: they would mix across density.
      const triads = 2 + (water.thickness[c + row] > 0 ? 1 : 0) + (water.thickness[b + row] > 0 ? 1 : 0);
      const perTriad = redi.neutralDiffusivity / 4;
      const direct = triads * perTriad + redi.layerDiffusivity; // [m²/s]
      const section = faces.length[column] * own.thickness[c]; // [m²]
      fluxes.temperature[c] = -section * (direct * temperatureAlong + perTriad * temperatureTilt);
      fluxes.salinity[c] = -section * (direct * salinityAlong + perTriad * salinityTilt);
    }
  }
}

function triad(redi: Redi, faces: Faces, own: FaceFlow, cell: Int, face: Int, column: Int, slack: number): TriadSums {
  const temperatureStep = redi.water.temperature[face] - redi.water.temperature[face - faces.along];
  const salinityStep = redi.water.salinity[face] - redi.water.salinity[face - faces.along];
  const rise = densityGradient(redi, cell, temperatureStep, salinityStep) * slack; // [m]
  const slope = tapered(rise * faces.inverseDistance[column], redi.inverseSlopeLimit);
  const weight = faces.length[column] * own.thickness[face] * slope; // [m²]
  return {
    temperature: weight * temperatureStep,
    salinity: weight * salinityStep,
    slope: weight * faces.distance[column] * slope,
  };
}

function sum(first: TriadSums, second: TriadSums): TriadSums {
  return {
    temperature: first.temperature + second.temperature,
    salinity: first.salinity + second.salinity,
    slope: first.slope + second.slope,
  };
}

/** The four triads of a cell that share its top, or its bottom. */
function triadsOf(redi: Redi, geometry: Geometry, flow: Flow, cell: Int, column: Int, slack: number): TriadSums {
  const { x, y } = geometry;
  const west = triad(redi, x, flow.x, cell, cell, column, slack);
  const east = triad(redi, x, flow.x, cell, cell + x.along, column + x.alongPlane, slack);
  const south = triad(redi, y, flow.y, cell, cell, column, slack);
  const north = triad(redi, y, flow.y, cell, cell + y.along, column + y.alongPlane, slack);
  return sum(sum(west, east), sum(south, north));
}

/**
 * What all the explicit fluxes bring to each cell [tracer × m/s]. The part of the vertical flux that follows the
 * vertical gradient is stiff, and is handed to the implicit solve as `diffusivity` at the cell's top [m²/s].
 */
export function findConvergence(
  span: Span,
  redi: Redi,
  geometry: Geometry,
  flow: Flow,
  x: TracerPair,
  y: TracerPair,
  gain: TracerPair,
  diffusivity: Volume,
): void {
  const { first, last, shift, row, slab, levels } = span;
  const { thickness } = redi.water;
  const { slackAbove, slackBelow } = redi.stratification;
  // Upward fluxes through the top of each level [tracer × m³/s].
  const heatUp = scratch((levels + 1) * row);
  const saltUp = scratch((levels + 1) * row);
  for (let column = first; column < last; column++) {
    heatUp[column - first] = 0;
    saltUp[column - first] = 0;
    heatUp[column - first + levels * row] = 0;
    saltUp[column - first + levels * row] = 0;
  }
  for (let k = 1; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const triads = sum(
        triadsOf(redi, geometry, flow, c, column, slackAbove[c]),
        triadsOf(redi, geometry, flow, c - row, column, slackBelow[c - row]),
      );
      const factor =
        (thickness[c] > 0 ? redi.neutralDiffusivity / 2 : 0) / maximum(thickness[c - row] + thickness[c], TINY); // κ / 4Δz
      heatUp[column - first + k * row] = -factor * triads.temperature;
      saltUp[column - first + k * row] = -factor * triads.salinity;
      diffusivity[c] = factor * triads.slope * geometry.inverseArea[column];
    }
  }
  for (let k = 0; k < levels; k++) {
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      const s = column - first + k * row;
      const heat =
        x.temperature[c] -
        x.temperature[c + 1] +
        (y.temperature[c] - y.temperature[c + slab]) +
        (heatUp[s + row] - heatUp[s]);
      const salt =
        x.salinity[c] - x.salinity[c + 1] + (y.salinity[c] - y.salinity[c + slab]) + (saltUp[s + row] - saltUp[s]);
      gain.temperature[c] = heat * geometry.inverseArea[column];
      gain.salinity[c] = salt * geometry.inverseArea[column];
    }
  }
}
