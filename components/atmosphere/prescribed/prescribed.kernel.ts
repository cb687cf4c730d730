import type { Cells, Span } from '../../../coupler/core/kernels/types.js';
import type { AirState } from '../../../coupler/core/surface-fields.js';
import { gustinessOf, precipitate, type Weather } from '../weather/weather.kernel.js';

/** `precipitation` is in kg/m²/s. */
export function describePrescribedAir(span: Span, weather: Weather, precipitation: Cells, air: AirState): void {
  for (let cell = span.first; cell < span.last; cell++) {
    air.airTemperature[cell] = weather.temperature[cell];
    air.airHumidity[cell] = weather.humidity[cell];
    air.airPressure[cell] = weather.pressure[cell];
    air.windX[cell] = weather.windX[cell];
    air.windY[cell] = weather.windY[cell];
    air.gustiness[cell] = gustinessOf(weather, cell);
    precipitate(air, cell, precipitation[cell], weather.temperature[cell]);
  }
}
