/** A Boussinesq, hydrostatic ocean with a free surface that takes real fresh water. */
import type { Observable } from 'rxjs';
import { type Component, type Packet, Publisher, type Source, type Stocks } from '../../coupler/core/component.js';
import type { FieldName, FieldSet } from '../../coupler/core/fields.js';
import type { Grid } from '../../coupler/core/grid/grid.js';
import { Layout } from '../../coupler/core/grid/layout.js';
import { bind, inTurn } from '../../coupler/core/kernels/bind.js';
import { allocateEach } from '../../coupler/core/kernels/memory.js';
import { rowByRow } from '../../coupler/core/kernels/rows.js';
import { haloUpdate } from '../../coupler/core/parallel/halo.js';
import {
  createRunoffFluxes,
  createSeaState,
  createSurfaceFluxes,
  createUnderIceFluxes,
} from '../../coupler/core/surface-fields.js';
import type { Calendar } from '../../coupler/core/time/calendar.js';
import { parseSeconds } from '../../coupler/core/time/duration.js';
import type { Variable } from '../../coupler/core/variable.js';
import { allocateOcean, type OceanArrays } from './arrays.js';
import { stepColumns, stepTurbulentColumns } from './column.kernel.js';
import { findSeaLevel, remapVelocity } from './coordinates/z-star.kernel.js';
import { createCirculation } from './diagnostics/circulation.js';
import { findOceanConvergence, findOceanDiagnostics, findOceanStocks } from './diagnostics.kernel.js';
import { createDynamics, stabilityNotices } from './dynamics/dynamics.js';
import { createFriction } from './dynamics/friction.js';
import { createBottomLayer } from './floor/boundary-layer.js';
import { createGeothermal } from './floor/geothermal.js';
import { createEddies, diffusionNotices } from './mixing/eddies.js';
import { createMixing } from './mixing/vertical.js';
import type { OceanPhysics } from './options.js';
import { NOTHING } from './outside.js';
import { createSection } from './sections.js';
import { createGeometry, interfaceDepths, wetLevelsOf } from './setup/geometry.js';
import { type InitialState, initialise } from './setup/initial-state.js';
import { createWaterBalance } from './surface/balance.js';
import { createContact } from './surface/contact.js';
import {
  findSurfaceState,
  formFrazil,
  gatherForcing,
  type OceanImports,
  type Restoring,
} from './surface/forcing.kernel.js';
import { sunlightReach } from './surface/sunlight.js';
import { createAdvection } from './transport/advection.js';
import { createStraits } from './transport/straits.js';
import { describeOcean, levelAxis } from './variables.js';

export interface OceanSetup {
  readonly grid: Grid;
  /** Thicknesses at rest, from the top [m]. */
  readonly levels: readonly number[];
  /** Per cell, zero on land [m]. */
  readonly depth: Float64Array;
  readonly initial: (yearFraction: number) => InitialState;
  readonly physics: OceanPhysics;
  /** The targets are read at every step, so their owner may change them. */
  readonly restoring?: Omit<Restoring, 'heatFlux' | 'saltFlux'>;
}

const AXES = ['x', 'y'] as const;

export class Ocean implements Component {
  readonly role = 'ocean';
  readonly mesh: Grid;
  readonly area: Float64Array;
  readonly step: number;
  readonly imports: Readonly<Record<keyof OceanImports, Float64Array>> & FieldSet;
  readonly optionalImports: readonly FieldName[];
  readonly exports: readonly FieldName[];
  readonly packets: Observable<Packet>;
  readonly sources: readonly Source[];
  readonly convergence: Stocks;
  readonly state: readonly Variable[];
  readonly diagnostics: readonly Variable[];
  readonly notices: readonly string[];
  readonly arrays: OceanArrays;
  readonly initialise: (time: number, calendar: Calendar) => void;
  readonly start: (time: number) => void;
  readonly advance: (time: number) => void;
  readonly stocks: () => Stocks;
  readonly updateDiagnostics: () => void;
  readonly section: Component['section'];

  constructor({ grid, levels, depth, initial, physics, restoring }: OceanSetup) {
    const dt = parseSeconds(physics.step);
    const layout = new Layout(grid, levels.length, wetLevelsOf(depth, levels));
    const load = physics.load.ice || physics.load.air ? layout.plane() : undefined;
    const arrays = { ...allocateOcean(layout, createGeometry(grid, layout, levels, depth)), load };
    const { geometry, water, flow, hydrostatics, surface, sideways } = arrays;
    const edges = interfaceDepths(levels);

    const optional = { ...createUnderIceFluxes(grid.size), ...createRunoffFluxes(grid.size) };
    const contact = createContact(arrays, physics.load, dt);
    const imports = { ...createSurfaceFluxes(grid.size), ...optional, ...contact.imports };
    const sea = { ...createSeaState(grid.size), ...contact.exports };
    const exports = { ...sea, ...allocateEach(grid.size, 'frazilHeat') };
    const publisher = new Publisher(physics.frazil ? exports : sea);
    const relaxation = {
      temperatureSpeed: 0,
      salinitySpeed: 0,
      ...allocateEach(grid.size, 'temperature', 'salinity', 'heatFlux', 'saltFlux'),
      ...restoring,
    };
    const eddies = createEddies(arrays, edges, physics.eddies);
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

    this.area = grid.area.map((area, cell) => (depth[cell] > 0 ? area : 0));
    const balance = physics.waterBalance ? createWaterBalance(arrays, this.area) : NOTHING;
    const geothermal = createGeothermal(arrays, physics.geothermal, dt);
    const straits = createStraits(grid, arrays, depth, edges, physics.straits, dt);
    const rub = inTurn(...createFriction(grid, arrays, physics.viscosity, dt));
    const passUnresolved = inTurn(
      ...createBottomLayer(grid, arrays, depth, edges, physics.bottomLayer, dt),
      ...straits.steps,
      ...geothermal.steps,
    );

    const takeForcing = inTurn(
      bind(gatherForcing, layout.interior(), geometry, imports, relaxation, water, surface),
      haloUpdate(layout, surface.water),
      haloUpdate(layout, surface.stressX, 'centre', 'vector'),
      haloUpdate(layout, surface.stressY, 'centre', 'vector'),
      ...balance.steps,
      contact.take,
    );
    const stepFlow = createDynamics(grid, arrays, physics, dt, mixing);
    const advection = createAdvection(arrays, dt);
    const vertical = levelAxis(edges);
    const circulation = createCirculation(grid, arrays, {
      depth,
      axis: vertical,
      equationOfState: physics.equationOfState,
      seaSurfaceTemperature: sea.seaSurfaceTemperature,
      carried: advection.carried,
      diffused: eddies.diffused,
    });
    const stepVertically = inTurn(
      mixing
        ? bind(stepTurbulentColumns, layout.wholeRows(), geometry, columnPhysics, mixing.coefficients, water, lift, dt)
        : bind(stepColumns, layout.wholeRows(), geometry, columnPhysics, hydrostatics, water, lift, dt),
      haloUpdate(layout, lift),
      rowByRow(AXES.map((axis) => bind(remapVelocity, layout.wholeRows(0, 1), geometry[axis], lift, flow[axis]))),
    );
    const freeze = bind(formFrazil, layout.interior(), water, exports.frazilHeat, dt);
    const convergence = allocateEach(grid.size, 'heat', 'water', 'salt');
    const findConvergence = inTurn(
      bind(findOceanConvergence, layout.interior(), sideways, convergence, dt),
      ...Object.values(sideways).map((plane) => () => plane.fill(0)),
    );
    const shareState = inTurn(
      ...[water.thickness, water.temperature, water.salinity, water.seaLevel].map((field) => haloUpdate(layout, field)),
      ...AXES.map((axis) => haloUpdate(layout, flow[axis].velocity, axis)),
      bind(findSurfaceState, layout.interior(), water, flow, sea),
      contact.describe,
    );

    this.initialise = (time: number, calendar: Calendar): void => {
      initialise(grid, arrays, initial(calendar.yearFraction(time)));
      contact.initialise();
    };
    this.start = (time: number): void => {
      bind(findSeaLevel, layout.wholeRows(), geometry, water)();
      shareState();
      publisher.publishStates(time);
    };
    this.advance = (time: number): void => {
      takeForcing();
      rub();
      stepFlow();
      circulation.noteResolved();
      eddies.find();
      advection.advance(Math.floor(time / dt) % 2 === 0);
      passUnresolved();
      stepVertically();
      findConvergence();
      if (physics.frazil) freeze();
      shareState();
      publisher.publish(time + dt);
    };

    const stocks = allocateEach(grid.size, 'heat', 'water', 'salt');
    const findStocks = bind(findOceanStocks, layout.interior(), water, stocks);
    this.stocks = (): Stocks => {
      findStocks();
      return stocks;
    };
    const derived = {
      ...grid.orientation(),
      ...layout.volumes('eastward', 'northward'),
      ...allocateEach(grid.size, 'heatFlux', 'waterFlux'),
    };
    this.updateDiagnostics = inTurn(
      bind(findOceanDiagnostics, layout.interior(), flow, surface, exports.frazilHeat, derived),
      circulation.update,
      ...(mixing ? [mixing.updateDiagnostics] : []),
    );
    const { state, diagnostics } = describeOcean(arrays, vertical, exports, derived, mixing);
    this.state = [...state, ...contact.state];
    this.diagnostics = [...diagnostics, ...eddies.diagnostics, ...circulation.variables];
    this.section = (from, to) => createSection(grid, arrays, from, to);
    this.mesh = grid;
    this.step = dt;
    this.notices = [
      ...stabilityNotices(arrays, dt),
      ...diffusionNotices(arrays, physics.eddies, dt),
      ...straits.notices,
    ];
    this.arrays = arrays;
    this.convergence = convergence;
    this.imports = imports;
    this.optionalImports = [...(Object.keys(optional) as FieldName[]), ...contact.optionalImports];
    this.exports = publisher.exports;
    this.packets = publisher.packets;
    const restored: Source[] = restoring
      ? [
          { term: 'restoring', quantity: 'heat', values: relaxation.heatFlux },
          { term: 'restoring', quantity: 'salt', values: relaxation.saltFlux },
        ]
      : [];
    this.sources = [...restored, ...geothermal.sources, ...balance.sources];
  }
}
