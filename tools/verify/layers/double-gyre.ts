/** An eddying double gyre, whose lower layer outcrops in the north (Higdon 2008, test 1). */
import { DAY } from '../../../coupler/core/constants.js';
import { cartesianGrid } from '../../../coupler/core/grid/regular.js';
import { Experiment, type Measurement, norm, type Physics } from '../harness.js';
import { HIGDON_FRICTION, PLAIN_WATER, pureLayers } from './stack.js';

const [CELLS, WIDTH] = [198, 1980e3]; // [m]

/** The paper has no viscosity but that of its upwind advection. Ours is centred, and so is given this. */
const VISCOSITY = {
  horizontal: 0,
  vertical: 0,
  biharmonicSmagorinsky: 3,
  coast: 'free-slip',
} satisfies Physics['viscosity'];

/** The RMS of what an eighth difference finds along the rows and the columns, over that of the field: 1 for a checkerboard. */
function noiseOf(field: Float64Array): number {
  const weights = [1, -8, 28, -56, 70, -56, 28, -8, 1].map((each) => each / 256);
  const isInner = (place: number): boolean => place >= 4 && place < CELLS - 4;
  const shortest = (stride: number): Float64Array =>
    field.map((_, cell) =>
      isInner(cell % CELLS) && isInner(Math.floor(cell / CELLS))
        ? weights.reduce((total, weight, n) => total + weight * field[cell + (n - 4) * stride], 0)
        : 0,
    );
  return Math.max(norm(shortest(1)), norm(shortest(CELLS))) / norm(field);
}

export function createGyre(viscosity: Physics['viscosity'] = VISCOSITY): Experiment {
  const grid = cartesianGrid({
    columns: CELLS,
    rows: CELLS,
    width: WIDTH,
    height: WIDTH,
    periodic: 'none',
    latitude: 45,
    rotation: 'beta-plane',
  });
  const experiment = new Experiment({
    grid,
    levels: [100, 900],
    depth: grid.cellsOf(() => 1000),
    initial: PLAIN_WATER,
    physics: { ...pureLayers([0, 0.976 / 0.972 - 1]), ...HIGDON_FRICTION, viscosity, step: 'PT40M' },
  });
  experiment.ocean.imports.stressX.set(grid.y.map((y) => 0.1 * Math.cos((2 * Math.PI * (y - WIDTH / 2)) / WIDTH)));
  return experiment;
}

export function measureGyre(experiment: Experiment): Measurement[] {
  const level = experiment.field('zos').map((each) => 100 * each);
  const surface = (name: string): Float64Array => experiment.field(name).slice(0, CELLS ** 2);
  return [
    { quantity: 'highest sea level on day 1000 [cm]', measured: Math.max(...level), expected: 83, tolerance: 10 },
    { quantity: 'lowest [cm]', measured: Math.min(...level), expected: -71, tolerance: 10 },
    {
      quantity: "share of the upper layer's RMS velocity at the scale of the grid",
      measured: Math.max(noiseOf(surface('u')), noiseOf(surface('v'))),
      expected: 0,
      tolerance: 0.02,
    },
  ];
}

export function doubleGyre(): Measurement[] {
  const experiment = createGyre();
  experiment.runTo(1000 * DAY);
  return measureGyre(experiment);
}
