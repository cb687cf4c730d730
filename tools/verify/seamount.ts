import { fitToLevels } from '../../components/ocean/setup/bathymetry.js';
import { DAY } from '../../coupler/core/constants.js';
import { cartesianGrid } from '../../coupler/core/grid/regular.js';
import { Experiment, IDEAL_FLUID, largest, type Measurement } from './harness.js';

const [WIDTH, DEPTH] = [200e3, 4000]; // [m]

/** A resting, evenly stratified ocean over a seamount must stay at rest, with no friction to help (White et al. 2009). */
export function seamount(): Measurement[] {
  const grid = cartesianGrid({
    columns: 40,
    rows: 1,
    width: WIDTH,
    height: WIDTH / 40,
    periodic: 'y',
    latitude: 45,
    rotation: 'none',
  });
  const levels = new Array(20).fill(DEPTH / 20);
  const experiment = new Experiment({
    grid,
    levels,
    // The paper does not give the mount's size.
    depth: grid.x.map((x) => fitToLevels(DEPTH - 3000 * Math.exp(-(((x - WIDTH / 2) / 25e3) ** 2)), levels)),
    initial: { temperature: () => 10, salinity: (_, depth) => 34 + (2 * depth) / DEPTH },
    physics: { ...IDEAL_FLUID, step: 'PT15M' },
  });
  experiment.runTo(5 * DAY);
  return [
    {
      quantity: 'fastest current after five days [m/s]',
      measured: largest(experiment.field('u')),
      expected: 0,
      tolerance: 1e-10,
      published: '1e-11',
    },
  ];
}
