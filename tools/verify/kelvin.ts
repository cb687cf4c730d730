import { DEGREE, EARTH_ROTATION, GRAVITY } from '../../coupler/core/constants.js';
import { cartesianGrid } from '../../coupler/core/grid/regular.js';
import { Experiment, IDEAL_FLUID, type Measurement } from './harness.js';

const [LENGTH, WIDTH, SPACING] = [1000e3, 600e3, 20e3]; // [m]
const PERIOD = 44700; // [s]
/** The published test is linear and the model is not, so the waves are made too small to steepen [m]. */
const AMPLITUDE = 1e-3;

/** Two Kelvin waves that pass each other in a periodic channel, for ten periods at a 745 s step (Levier et al. 2007). */
export function kelvinAmphidrome(): Measurement[] {
  const grid = cartesianGrid({
    columns: LENGTH / SPACING,
    rows: WIDTH / SPACING,
    width: LENGTH,
    height: WIDTH,
    periodic: 'x',
    latitude: 45,
    rotation: 'f-plane',
  });
  const speed = LENGTH / PERIOD;
  const depth = speed ** 2 / GRAVITY;
  const radius = speed / (2 * EARTH_ROTATION * Math.sin(45 * DEGREE));
  /** The eastward wave plus `sign` × the westward one, after any whole number of periods. */
  const waves = (x: number, y: number, sign: number): number =>
    AMPLITUDE *
    Math.cos((2 * Math.PI * x) / LENGTH) *
    (Math.exp(-(y - WIDTH / 2) / radius) + sign * Math.exp((y - WIDTH / 2) / radius));
  const exact = grid.cellsOf((cell) => waves(grid.x[cell], grid.y[cell], 1));
  const experiment = new Experiment({
    grid,
    levels: [depth / 2, depth / 2],
    depth: grid.cellsOf(() => depth),
    initial: {
      temperature: () => 10,
      salinity: () => 35.5,
      seaLevel: (cell) => exact[cell],
      u: (cell) => (GRAVITY / speed) * waves(grid.x[cell] - SPACING / 2, grid.y[cell], -1),
    },
    physics: { ...IDEAL_FLUID, step: 'PT745S', barotropicSubsteps: 10 },
  });
  experiment.runTo(10 * PERIOD);
  const misfit = experiment.integral(experiment.field('zos').map((level, cell) => (level - exact[cell]) ** 2));
  const error = Math.sqrt(misfit / experiment.integral(exact.map((level) => level ** 2)));
  return [
    { quantity: 'final RMS error of sea level [%]', measured: 100 * error, expected: 0, tolerance: 6, published: '70' },
  ];
}
