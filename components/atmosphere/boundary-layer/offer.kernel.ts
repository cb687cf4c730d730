/** What the boundary-layer atmosphere shows to the exchange grid, the output and the ledger. */
import { AIR_HEAT_CAPACITY, DRY_LAPSE_RATE, VAPORISATION_HEAT, ZERO_CELSIUS } from '../../../coupler/core/constants.js';
import { maximum } from '../../../coupler/core/kernels/math.kernel.js';
import type { Cells, Span } from '../../../coupler/core/kernels/types.js';
import type { AirState } from '../../../coupler/core/surface-fields.js';
import { gustinessOf, precipitate, type Weather } from '../weather/weather.kernel.js';
import type { Levels } from './levels.js';
import type { Columns, Reduction } from './mixing.kernel.js';
import { precipitationOf, type Stub } from './stub.kernel.js';

/** The lowest level, with its temperature and wind brought down a neutral profile. */
export interface NearSurface {
  readonly temperature: Cells; // [K]
  readonly humidity: Cells; // [kg/kg]
  readonly windX: Cells; // at 10 m [m/s]
  readonly windY: Cells;
  readonly precipitation: Cells; // [kg/m²/s]
  readonly radiatingTemperature: Cells; // [K]
}

export interface Reductions {
  readonly temperature: Reduction;
  readonly water: Reduction;
  readonly windX: Reduction;
  readonly windY: Reduction;
}

export interface AirStocks {
  readonly heat: Cells; // [J/m²]
  readonly water: Cells; // [kg/m²]
}

export function offerState(
  span: Span,
  levels: Levels,
  columns: Columns,
  stub: Stub,
  climate: Weather,
  air: AirState,
  near: NearSurface,
): void {
  const height = levels.height[0];
  const windFactor = levels.windFactor[0];
  for (let column = span.first; column < span.last; column++) {
    const cell = column + span.compact;
    const c = column + span.shift;
    air.airTemperature[cell] = columns.temperature[c];
    air.airHumidity[cell] = columns.water[c];
    air.airPressure[cell] = climate.pressure[cell];
    air.windX[cell] = columns.windX[c];
    air.windY[cell] = columns.windY[c];
    air.gustiness[cell] = windFactor * gustinessOf(climate, cell);
    near.temperature[cell] = columns.temperature[c] + DRY_LAPSE_RATE * (height - 2);
    // Under an inversion, much of the long-wave radiation comes from the warmer air above.
    near.radiatingTemperature[cell] =
      near.temperature[cell] + maximum(0, stub.temperature[column] - near.temperature[cell]) / 2;
    near.humidity[cell] = columns.water[c];
    near.windX[cell] = columns.windX[c] / windFactor;
    near.windY[cell] = columns.windY[c] / windFactor;
    near.precipitation[cell] = precipitationOf(stub, column);
    precipitate(air, cell, near.precipitation[cell], near.temperature[cell]);
  }
}

export function offerResponse(span: Span, reductions: Reductions, air: AirState): void {
  for (let column = span.first; column < span.last; column++) {
    const cell = column + span.compact;
    const c = column + span.shift;
    air.freeTemperatureChange[cell] = reductions.temperature.free[c];
    air.freeHumidityChange[cell] = reductions.water.free[c];
    air.freeWindChangeX[cell] = reductions.windX.free[c];
    air.freeWindChangeY[cell] = reductions.windY.free[c];
    air.scalarResponse[cell] = reductions.temperature.response[c];
    air.windResponse[cell] = reductions.windX.response[c];
  }
}

export function findAirStocks(span: Span, levels: Levels, columns: Columns, stub: Stub, stocks: AirStocks): void {
  const { first, last, shift, compact, row } = span;
  for (let column = first; column < last; column++) {
    stocks.water[column + compact] = stub.water[column];
    stocks.heat[column + compact] =
      AIR_HEAT_CAPACITY * stub.mass * (stub.temperature[column] - ZERO_CELSIUS) +
      VAPORISATION_HEAT * stub.water[column];
  }
  for (let k = 0; k < span.levels; k++) {
    const mass = levels.mass[k];
    for (let column = first; column < last; column++) {
      const c = column + shift + k * row;
      stocks.water[column + compact] += mass * columns.water[c];
      stocks.heat[column + compact] +=
        mass * (AIR_HEAT_CAPACITY * (columns.temperature[c] - ZERO_CELSIUS) + VAPORISATION_HEAT * columns.water[c]);
    }
  }
}
