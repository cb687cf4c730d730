/**
 * The implicit surface layer of the Met Office Unified Model (documentation paper 24, P244), with many tiles under
 * one column. The atmosphere has reduced its column to δT₁ = a + b H̄/c_p and δq₁ = a + b Ē. Each tile's fluxes are
 * made linear in δT₁ and δq₁; their sums close a 2 × 2 system; and its solution gives the fluxes.
 */
import { AIR_HEAT_CAPACITY, FUSION_HEAT } from '../core/constants.js';
import type { SparseRows } from '../core/kernels/arrays.kernel.js';
import { minimum } from '../core/kernels/math.kernel.js';
import type { Cells, Int, Span } from '../core/kernels/types.js';
import type { AirState } from '../core/surface-fields.js';
import { vapourEnthalpy } from '../core/thermodynamics.kernel.js';
import { emissionSlope, isAbsent } from './sampling.kernel.js';
import type { Tiles } from './tiles.js';

/** A flux as base + byTemperature δT₁ + byHumidity δq₁. */
interface Linear {
  readonly base: number;
  readonly byTemperature: number;
  readonly byHumidity: number;
}

/** Area means over the tiles under each column. */
export interface ColumnSums {
  readonly heat: Cells; // [W/m²]
  readonly heatByTemperature: Cells;
  readonly heatByHumidity: Cells;
  readonly moisture: Cells; // [kg/m²/s]
  readonly moistureByTemperature: Cells;
  readonly moistureByHumidity: Cells;
  readonly stressX: Cells; // downward [Pa]
  readonly stressY: Cells;
  readonly stressByWind: Cells; // [kg/m²/s]
}

/** The changes of the lowest level over the step. */
export interface AirChange {
  readonly temperature: Cells; // [K]
  readonly humidity: Cells; // [kg/kg]
  readonly windX: Cells; // [m/s]
  readonly windY: Cells;
}

/** γ c_p RK_H [W/m²/K] */
function heatStiffness(tiles: Tiles, tile: Int): number {
  return tiles.forwardWeight[tile] * AIR_HEAT_CAPACITY * tiles.transfer.heat[tile];
}

/** γ RK_E [kg/m²/s] */
function moistureStiffness(tiles: Tiles, tile: Int): number {
  return tiles.forwardWeight[tile] * tiles.transfer.moisture[tile];
}

/** H = Hⁿ − γ c_p RK_H (δT₁ − δT*) */
function linearHeat(tiles: Tiles, tile: Int): Linear {
  const stiffness = heatStiffness(tiles, tile);
  return {
    base: tiles.fluxes.sensibleHeat[tile] + stiffness * tiles.warming.base[tile],
    byTemperature: stiffness * (tiles.warming.byTemperature[tile] - 1),
    byHumidity: stiffness * tiles.warming.byHumidity[tile],
  };
}

/** E = Eⁿ − γ RK_E (δq₁ − α δT*) */
function linearMoisture(tiles: Tiles, tile: Int): Linear {
  const stiffness = moistureStiffness(tiles, tile);
  const slope = tiles.skin.humiditySlope[tile];
  return {
    base: tiles.fluxes.evaporation[tile] + stiffness * slope * tiles.warming.base[tile],
    byTemperature: stiffness * slope * tiles.warming.byTemperature[tile],
    byHumidity: stiffness * (slope * tiles.warming.byHumidity[tile] - 1),
  };
}

/** Finds the old state's fluxes, and eliminates the skin: δT* = compliance × (R − G − H − L E). */
export function linearise(span: Span, tiles: Tiles): void {
  const { contrast, transfer, skin, warming, fluxes } = tiles;
  if (isAbsent(span, tiles.fraction)) return;
  for (let tile = span.first; tile < span.last; tile++) {
    // Dew forms on a dry surface as well as on a wet one.
    transfer.moisture[tile] *= contrast.humidity[tile] > 0 ? skin.wetness[tile] : 1;
    fluxes.sensibleHeat[tile] = AIR_HEAT_CAPACITY * transfer.heat[tile] * contrast.temperature[tile];
    fluxes.evaporation[tile] = transfer.moisture[tile] * contrast.humidity[tile];
    fluxes.stressX[tile] = transfer.momentum[tile] * tiles.windX[tile];
    fluxes.stressY[tile] = transfer.momentum[tile] * tiles.windY[tile];

    const radiation = (1 - skin.translucency[tile]) * fluxes.netShortwave[tile] + fluxes.netLongwave[tile];
    const snowChill = fluxes.snowHeat[tile] + FUSION_HEAT * fluxes.snow[tile];
    const surplus =
      radiation +
      snowChill -
      skin.groundFlux[tile] -
      fluxes.sensibleHeat[tile] -
      skin.latentHeat[tile] * fluxes.evaporation[tile];
    const sensible = heatStiffness(tiles, tile);
    const latent = skin.latentHeat[tile] * moistureStiffness(tiles, tile);
    const compliance =
      skin.compliance[tile] / (1 + skin.compliance[tile] * (sensible + latent * skin.humiditySlope[tile]));
    // A skin that would pass its melting point stays there, whatever the air does.
    const isMelting = compliance * surplus > skin.headroom[tile];
    warming.base[tile] = minimum(compliance * surplus, skin.headroom[tile]);
    warming.byTemperature[tile] = isMelting ? 0 : compliance * sensible;
    warming.byHumidity[tile] = isMelting ? 0 : compliance * latent;
  }
}

/** Adds one kind of surface to the sums. The rows of `under` are columns, and its weights are shares of their area. */
export function addResponses(span: Span, under: SparseRows, tiles: Tiles, sums: ColumnSums): void {
  for (let cell = span.first; cell < span.last; cell++) {
    for (let entry = under.start[cell]; entry < under.end[cell]; entry++) {
      const tile = under.source[entry];
      const share = under.weight[entry] * tiles.fraction[tile];
      if (share === 0) continue;
      const heat = linearHeat(tiles, tile);
      const moisture = linearMoisture(tiles, tile);
      sums.heat[cell] += share * heat.base;
      sums.heatByTemperature[cell] += share * heat.byTemperature;
      sums.heatByHumidity[cell] += share * heat.byHumidity;
      sums.moisture[cell] += share * moisture.base;
      sums.moistureByTemperature[cell] += share * moisture.byTemperature;
      sums.moistureByHumidity[cell] += share * moisture.byHumidity;
      sums.stressX[cell] += share * tiles.fluxes.stressX[tile];
      sums.stressY[cell] += share * tiles.fluxes.stressY[tile];
      sums.stressByWind[cell] += share * tiles.forwardWeight[tile] * tiles.transfer.momentum[tile];
    }
  }
}

export function closeColumns(span: Span, air: AirState, sums: ColumnSums, change: AirChange): void {
  for (let cell = span.first; cell < span.last; cell++) {
    const moistening = air.scalarResponse[cell];
    const heating = moistening / AIR_HEAT_CAPACITY;
    const temperatureOwn = 1 - heating * sums.heatByTemperature[cell];
    const temperatureCross = heating * sums.heatByHumidity[cell];
    const humidityOwn = 1 - moistening * sums.moistureByHumidity[cell];
    const humidityCross = moistening * sums.moistureByTemperature[cell];
    const temperature = air.freeTemperatureChange[cell] + heating * sums.heat[cell];
    const humidity = air.freeHumidityChange[cell] + moistening * sums.moisture[cell];
    const determinant = temperatureOwn * humidityOwn - temperatureCross * humidityCross;
    change.temperature[cell] = (temperature * humidityOwn + temperatureCross * humidity) / determinant;
    change.humidity[cell] = (humidity * temperatureOwn + humidityCross * temperature) / determinant;

    const slowing = air.windResponse[cell];
    const damping = 1 + slowing * sums.stressByWind[cell];
    change.windX[cell] = (air.freeWindChangeX[cell] - slowing * sums.stressX[cell]) / damping;
    change.windY[cell] = (air.freeWindChangeY[cell] - slowing * sums.stressY[cell]) / damping;
  }
}

function evaluate(linear: Linear, temperatureChange: number, humidityChange: number): number {
  return linear.base + linear.byTemperature * temperatureChange + linear.byHumidity * humidityChange;
}

export function finishFluxes(span: Span, tiles: Tiles, change: AirChange): void {
  const { skin, warming, fluxes } = tiles;
  if (isAbsent(span, tiles.fraction)) return;
  for (let tile = span.first; tile < span.last; tile++) {
    const cell = tiles.air[tile];
    const temperature = change.temperature[cell];
    const humidity = change.humidity[cell];
    const warmed = warming.base[tile] + warming.byTemperature[tile] * temperature + warming.byHumidity[tile] * humidity;
    const evaporation = minimum(
      skin.evaporationLimit[tile],
      evaluate(linearMoisture(tiles, tile), temperature, humidity),
    );
    const drag = tiles.forwardWeight[tile] * tiles.transfer.momentum[tile];
    fluxes.sensibleHeat[tile] = evaluate(linearHeat(tiles, tile), temperature, humidity);
    fluxes.evaporation[tile] = evaporation;
    fluxes.evaporationHeat[tile] = evaporation * vapourEnthalpy(skin.temperature[tile]);
    fluxes.latentHeat[tile] = evaporation * skin.latentHeat[tile];
    fluxes.netLongwave[tile] -= emissionSlope(skin.temperature[tile]) * warmed;
    fluxes.stressX[tile] += drag * change.windX[cell];
    fluxes.stressY[tile] += drag * change.windY[cell];
  }
}
