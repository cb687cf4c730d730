/** The bulk formulae of Large and Yeager (2004), with their 2009 drag at high winds. */
import { GRAVITY, VAPOUR_BUOYANCY, VON_KARMAN } from '../../core/constants.js';
import { scratch } from '../../core/kernels/intrinsics.js';
import { atan, clamp, log, maximum, square } from '../../core/kernels/math.kernel.js';
import type { Int, Span } from '../../core/kernels/types.js';
import type { Contrast, Transfer } from '../tiles.js';

/** After the neutral guess; one more than the paper uses. */
const ITERATIONS: Int = 3;
const REFERENCE_HEIGHT = 10; // [m]
/** Neutral transfer coefficients at 10 m, over the square root of the drag coefficient. */
const MOISTURE_FACTOR = 34.6e-3;
const STABLE_HEAT_FACTOR = 18e-3;
const UNSTABLE_HEAT_FACTOR = 32.7e-3;

/** At 10 m, from the neutral wind there [m/s]. */
function neutralDrag(speed: number): number {
  const fit = 2.7 / speed + 0.142 + speed * (1 / 13.09) - 3.14807e-10 * square(speed * speed * speed);
  return 1e-3 * (speed < 33 ? fit : 2.34);
}

/** Paulson's (1970) departures from the logarithmic profile, at height over Obukhov length. */
function momentumProfile(stability: number): number {
  const squared = Math.sqrt(maximum(1 - 16 * stability, 1));
  const x = Math.sqrt(squared);
  const unstable = log((square(1 + x) * (1 + squared)) / 8) - 2 * atan(x) + Math.PI / 2;
  return stability < 0 ? unstable : -5 * stability;
}

function scalarProfile(stability: number): number {
  const unstable = 2 * log((1 + Math.sqrt(maximum(1 - 16 * stability, 1))) / 2);
  return stability < 0 ? unstable : -5 * stability;
}

export function largeYeager(span: Span, contrast: Contrast, transfer: Transfer): void {
  const { first, last } = span;
  // Each turbulent scale over its contrast: u*/U, t*/Δθ and q*/Δq. They live in `transfer` until the last loop.
  const { momentum, heat, moisture } = transfer;
  const neutralRoot = scratch(last - first);
  const windLog = scratch(last - first);
  const airLog = scratch(last - first);
  for (let tile = first; tile < last; tile++) {
    neutralRoot[tile - first] = Math.sqrt(neutralDrag(contrast.speed[tile]));
    windLog[tile - first] = log(contrast.windHeight[tile] * (1 / REFERENCE_HEIGHT));
    airLog[tile - first] = log(contrast.airHeight[tile] * (1 / REFERENCE_HEIGHT));
    momentum[tile] = neutralRoot[tile - first];
    heat[tile] = contrast.temperature[tile] > 0 ? UNSTABLE_HEAT_FACTOR : STABLE_HEAT_FACTOR;
    moisture[tile] = MOISTURE_FACTOR;
  }
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    for (let tile = first; tile < last; tile++) {
      const speed = contrast.speed[tile];
      const temperature = contrast.airTemperature[tile];
      const buoyancy =
        heat[tile] * contrast.temperature[tile] +
        VAPOUR_BUOYANCY * temperature * moisture[tile] * contrast.humidity[tile]; // [K]
      const inverseLength = (-VON_KARMAN * GRAVITY * buoyancy) / (temperature * square(momentum[tile] * speed)); // [1/m]
      const windShift =
        (windLog[tile - first] - momentumProfile(clamp(contrast.windHeight[tile] * inverseLength, -10, 10))) *
        (1 / VON_KARMAN);
      const airShift =
        (airLog[tile - first] - scalarProfile(clamp(contrast.airHeight[tile] * inverseLength, -10, 10))) *
        (1 / VON_KARMAN);
      const root = Math.sqrt(neutralDrag(maximum(0.25, speed / (1 + neutralRoot[tile - first] * windShift))));
      const heatFactor = inverseLength < 0 ? UNSTABLE_HEAT_FACTOR : STABLE_HEAT_FACTOR;
      neutralRoot[tile - first] = root;
      momentum[tile] = root / (1 + root * windShift);
      heat[tile] = heatFactor / (1 + heatFactor * airShift);
      moisture[tile] = MOISTURE_FACTOR / (1 + MOISTURE_FACTOR * airShift);
    }
  }
  for (let tile = first; tile < last; tile++) {
    const friction = contrast.airDensity[tile] * contrast.speed[tile] * momentum[tile]; // ρ u* [kg/m²/s]
    momentum[tile] *= friction;
    heat[tile] *= friction;
    moisture[tile] *= friction;
  }
}
