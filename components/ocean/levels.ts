/** The step in z*, whose levels barely move and never empty. */
import { bind, inTurn } from '../../coupler/core/kernels/bind.js';
import { rowByRow } from '../../coupler/core/kernels/rows.js';
import { haloUpdate } from '../../coupler/core/parallel/halo.js';
import { AXES } from './arrays.js';
import { stepColumns, stepTurbulentColumns } from './column.kernel.js';
import { remapVelocity } from './coordinates/z-star.kernel.js';
import type { Core, CoreSetup } from './core.js';
import { createDynamics } from './dynamics/dynamics.js';
import { createFriction } from './dynamics/friction.js';
import { createBottomLayer } from './floor/boundary-layer.js';
import { createGeothermal } from './floor/geothermal.js';
import { createEddies } from './mixing/eddies.js';
import { createNeutralDiffusion } from './mixing/neutral.js';
import { createMixing } from './mixing/vertical.js';
import { createProfiles } from './remapping/profiles.js';
import { addStressDetail } from './surface/contact.kernel.js';
import { formFrazil } from './surface/forcing.kernel.js';
import { sunlightReach } from './surface/sunlight.js';
import { createAdvection } from './transport/advection.js';
import { createStraits } from './transport/straits.js';

export function createLevels({ grid, arrays, depth, edges, physics, dt, frazilHeat }: CoreSetup): Core {
  const { layout, geometry, water, flow, hydrostatics, surface, sideways } = arrays;
  const shapes = physics.eddies.neutralDiffusion === 'non-local' ? createProfiles(arrays, 'ppm') : undefined;
  const neutral = shapes && createNeutralDiffusion(arrays, shapes.profiles, physics, dt);
  const eddies = createEddies(arrays, edges, { ...physics.eddies, ...(neutral && { redi: 0, alongLayers: 0 }) });
  const { lift } = arrays.borrow('columns', 'columns', 'lift');
  const mixing = createMixing(arrays, edges, physics, dt);
  const columnPhysics = {
    surface,
    sunlightReach: sunlightReach(physics.waterType, edges),
    lateralGain: eddies.gain,
    sideways,
    mixing: {
      background: physics.mixing.diffusivity,
      convective: physics.mixing.convection,
      added: eddies.diffusivity,
    },
  };
  const geothermal = createGeothermal(arrays, physics.geothermal, dt);
  const straits = createStraits(grid, arrays, depth, edges, physics.straits, dt);
  const stepFlow = inTurn(
    ...createFriction(grid, arrays, physics.viscosity, dt),
    createDynamics(grid, arrays, physics, dt, mixing),
  );
  const stir = inTurn(eddies.find, ...(shapes && neutral ? [shapes.find, neutral.step] : []));
  const advection = createAdvection(arrays, dt);
  const passUnresolved = inTurn(
    ...createBottomLayer(grid, arrays, depth, edges, physics.bottomLayer, dt),
    ...straits.steps,
    ...geothermal.steps,
  );
  const stepVertically = inTurn(
    mixing
      ? bind(stepTurbulentColumns, layout.wholeRows(), geometry, columnPhysics, mixing.coefficients, water, lift, dt)
      : bind(stepColumns, layout.wholeRows(), geometry, columnPhysics, hydrostatics, water, lift, dt),
    haloUpdate(layout, lift),
    rowByRow(AXES.map((axis) => bind(remapVelocity, layout.wholeRows(0, 1), geometry[axis], lift, flow[axis]))),
    physics.frazil ? bind(formFrazil, layout.interior(), water, frazilHeat, dt) : inTurn(),
  );
  return {
    mixing,
    carried: advection.carried,
    diffused: (neutral ?? eddies).diffused,
    sources: geothermal.sources,
    diagnostics: eddies.diagnostics,
    notices: straits.notices,
    initialise: inTurn(),
    push: (axis, stress) =>
      bind(addStressDetail, layout.planeRows(0, 1), geometry[axis], geometry, water, flow[axis], stress, dt),
    stepFlow,
    stepWater(isEvenStep) {
      stir();
      advection.advance(isEvenStep);
      passUnresolved();
      stepVertically();
    },
    describe: inTurn(),
  };
}
