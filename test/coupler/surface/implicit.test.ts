import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createLand } from '../../../components/land/land.js';
import { AIR_HEAT_CAPACITY, DRY_LAPSE_RATE, FUSION_HEAT, GRAVITY } from '../../../coupler/core/constants.js';
import { lonLatGrid } from '../../../coupler/core/grid/regular.js';
import { vapourEnthalpy } from '../../../coupler/core/thermodynamics.kernel.js';
import { between, columnOver } from '../../support/column.js';
import { expectWithin, total, valuesOf } from '../../support/models.js';
import { referenceFile } from '../../support/outside.js';
import { columnRows, saturated, solveDense, solvePaper } from '../../support/p244.js';

const ICE = { ground: 1, groundWetness: 1, frozenShare: 1 };
const wetnessOf = ({ canopyWetness = 0, groundWetness }) => canopyWetness + (1 - canopyWetness) * groundWetness;

/** One grid box, as the paper's means and as our tiles. `fraction` has a skin with `stores`, and the rest is sea. */
function boxOf(
  column,
  { fraction = 1, temperature, sea = 271.35, rkH, net, reciprocalCapacity, stores, headroom = 100 },
) {
  const contrastOf = (surface) => ({
    temperature: surface - column.temperature[0] - DRY_LAPSE_RATE * 25,
    humidity: saturated(surface).humidity - column.moisture[0],
  });
  const [solid, lead] = [contrastOf(temperature), contrastOf(sea)];
  const rkE = rkH * (solid.humidity > 0 ? wetnessOf(stores) : 1);
  const latentHeat = vapourEnthalpy(temperature) + (stores.snow || stores.frozenShare ? FUSION_HEAT : 0);
  const transfer = { heat: rkH, moisture: rkH };
  const compliance = column.dt * reciprocalCapacity;
  const skin = { temperature, latentHeat, headroom, compliance, humiditySlope: saturated(temperature).slope };
  return {
    paper: {
      ...{ fraction, temperature, rkH, rkE, latentHeat, reciprocalCapacity },
      net: fraction * net,
      heatFlux: fraction * AIR_HEAT_CAPACITY * rkH * solid.temperature,
      moistureFlux: fraction * rkE * solid.humidity,
      leadHeatFlux: (1 - fraction) * AIR_HEAT_CAPACITY * rkH * lead.temperature,
      leadMoistureFlux: (1 - fraction) * rkH * lead.humidity,
    },
    tiles: [
      { fraction, transfer, contrast: solid, skin, stores, fluxes: { netShortwave: net } },
      { fraction: 1 - fraction, transfer, contrast: lead, skin: { temperature: sea } },
    ],
  };
}

/** What the column has gained beyond its non-turbulent increments [per m² and s]. */
function gainOf({ dp, dt }, before, after, increments) {
  return total(dp.map((each, k) => (-each / GRAVITY / dt) * (after[k] - before[k] - increments[k])));
}

/** To 1e-12 of 1 K, 0.01 kg/kg, and the fluxes that go with 300 W/m². */
function expectAsPaper(column, tiles, expected) {
  const solved = columnOver(column, tiles);
  solved.step();
  const [temperature, water] = [solved.read('temperature'), solved.read('water')];
  const { sensibleHeat, evaporation } = solved.air.fluxes;
  const near = (found, wanted, scale) => expect(Math.abs(found - wanted) / scale).toBeLessThan(1e-12);
  column.dp.forEach((_, k) => {
    near(temperature[k] - column.temperature[k], expected.heating[k], 1);
    near(water[k] - column.moisture[k], expected.moistening[k], 0.01);
  });
  near(sensibleHeat[0], expected.heatFlux, 300);
  near(evaporation[0], expected.moistureFlux, 1e-4);
  near(solved.covers[0].fluxes.sensibleHeat[0], expected.skinHeatFlux, 300);
  near(solved.covers[0].fluxes.evaporation[0], expected.skinMoistureFlux, 1e-4);
  near(tiles[0].fraction * solved.covers[0].cover.tiles.warming.base[0], expected.warming, 1);
  const inertia = -total(column.dp) / GRAVITY / column.dt;
  near(gainOf(column, column.temperature, temperature, column.heating), sensibleHeat[0] / AIR_HEAT_CAPACITY, inertia);
  near(gainOf(column, column.moisture, water, column.moistening), evaporation[0], 1e-4 * inertia);
  return solved;
}

const profile = (length, lowest, highest) =>
  fc.array(between(lowest, highest), { minLength: length, maxLength: length });

/** Columns of 3 to 8 levels about these values. With `isRapid`, from 2 to all but one of the levels mix rapidly. */
const columnsOf = (isRapid, temperature, moisture) =>
  fc.integer({ min: 3, max: 8 }).chain((count) =>
    fc.record({
      dt: between(600, 3600),
      dp: profile(count, -4000, -400),
      dz: profile(count - 1, 50, 400),
      gamma: fc.oneof(profile(count, 1, 2.5), fc.constant([2, 2, 1.5, 1, 1, 1, 1, 1])),
      rk: profile(count - 1, 0, 60),
      temperature: profile(count, temperature - 2, temperature + 2),
      moisture: profile(count, 0.8 * moisture, 1.2 * moisture),
      heating: profile(count, -0.5, 0.5),
      moistening: profile(count, -0.05 * moisture, 0.05 * moisture),
      rapidLevels: isRapid ? fc.integer({ min: 2, max: count - 1 }) : fc.constant(0),
    }),
  );

const balance = { rkH: between(0.002, 0.03), net: between(-100, 400), reciprocalCapacity: between(1e-6, 5e-6) };
const SURFACES = {
  land: [
    298,
    0.012,
    { temperature: between(294, 302), stores: fc.record({ ground: fc.constant(1), groundWetness: between(0, 1) }) },
  ],
  sea: [
    290,
    0.008,
    { fraction: fc.constant(0), temperature: fc.constant(260), sea: between(285, 296), stores: fc.constant(ICE) },
  ],
  'part ice': [258, 0.001, { fraction: between(0.05, 0.99), temperature: between(250, 265), stores: fc.constant(ICE) }],
};

describe.for([1, 2])('scheme %i', (scheme) => {
  test.for(Object.keys(SURFACES))("matches the paper's dense matrix over %s, and conserves heat and water", (name) => {
    const [temperature, moisture, surfaces] = SURFACES[name];
    const isChord = new Set();
    fc.assert(
      fc.property(
        columnsOf(scheme === 2, temperature, moisture),
        fc.record({ ...balance, ...surfaces }),
        (column, surface) => {
          const { paper, tiles } = boxOf(column, surface);
          const expected = solvePaper(column, paper);
          isChord.add(Math.abs(expected.explicit) > 2);
          expectAsPaper(column, tiles, expected);
        },
      ),
    );
    expect(isChord.size).toBe(name === 'sea' ? 1 : 2);
  });

  test('keeps water positive and whole, under dew, in dry air and with stores that run out', () => {
    const orNone = (most) => fc.oneof(fc.constant(0), between(0, most));
    const ragged = columnsOf(scheme === 2, 280, 0).chain((column) =>
      fc.array(fc.tuple(orNone(0.03), between(-1, 0.2)), { minLength: 8, maxLength: 8 }).map((levels) => ({
        ...column,
        moisture: levels.map(([q]) => q),
        moistening: levels.map(([q, share]) => q * share),
      })),
    );
    const stores = fc.record({
      ...{ snow: orNone(2e-5), canopy: orNone(2e-5), ground: orNone(2e-5) },
      ...{ canopyWetness: orNone(1), groundWetness: between(0, 1) },
    });
    const surfaces = fc.record({
      ...{ fraction: fc.oneof(fc.constant(1), between(0, 1)), temperature: between(220, 320), sea: between(271, 303) },
      ...{ rkH: between(0, 0.3), net: between(-600, 900), reciprocalCapacity: between(1e-6, 5e-5), stores },
    });
    const seen = { dew: 0, exhausted: 0, emptied: 0 };
    fc.assert(
      fc.property(ragged, surfaces, (column, surface) => {
        const { step, read, air, covers } = columnOver(column, boxOf(column, surface).tiles);
        step();
        const [water, [evaporation]] = [read('water'), air.fluxes.evaporation];
        const stored = surface.fraction * (surface.stores.snow + surface.stores.canopy + surface.stores.ground);
        expect(Math.min(...water)).toBeGreaterThanOrEqual(0);
        expect(Math.abs(gainOf(column, column.moisture, water, column.moistening) - evaporation)).toBeLessThan(1e-16);
        expect(covers[0].fluxes.evaporation[0]).toBeLessThanOrEqual(stored);
        seen.dew += Number(evaporation < 0);
        seen.exhausted += Number(stored > 0 && covers[0].fluxes.evaporation[0] > 0.999 * stored);
        seen.emptied += Number(water.some((each, k) => each === 0 && column.moisture[k] > 0));
      }),
      { numRuns: 400 },
    );
    for (const [name, count] of Object.entries(seen)) expect(count, name).toBeGreaterThan(0);
  });
});

test.for(['land', 'open sea', 'sea ice with leads'])('scheme 1 gives the reference answer over %s', (name, context) => {
  const { column, cases } = JSON.parse(readFileSync(referenceFile(context, 'surface-layer/p244_scheme1.json'), 'utf8'));
  const { surface, expected } = cases.find((each) => each.name === name);
  // The reference gives means over the grid box; a tile takes values per unit of its own area.
  const tile = (fraction, heat, moisture) => ({
    fraction,
    transfer: { heat: surface.rkH, moisture: surface.rkE },
    contrast: {
      temperature: heat / fraction / AIR_HEAT_CAPACITY / surface.rkH,
      humidity: moisture / fraction / surface.rkE,
    },
  });
  const { fraction, latentHeat, alpha, reciprocalHeatCapacity, netRadiation, groundFlux } = surface;
  const compliance = column.dt * reciprocalHeatCapacity;
  const { step, air, covers, read } = columnOver(column, [
    {
      ...tile(fraction, surface.heatFlux, surface.moistureFlux),
      skin: { latentHeat, compliance, humiditySlope: alpha, groundFlux: groundFlux / fraction, headroom: 100 },
      stores: ICE,
      fluxes: { netShortwave: netRadiation / fraction },
    },
    ...(fraction < 1 ? [tile(1 - fraction, surface.leadHeatFlux, surface.leadMoistureFlux)] : []),
  ]);
  step();

  expectWithin(air.fluxes.sensibleHeat[0], expected.heatFlux, 1e-12);
  expectWithin(air.fluxes.evaporation[0], expected.moistureFlux, 1e-12);
  const { sensibleHeat, evaporation } = covers[0].fluxes;
  const warming = compliance * (netRadiation - groundFlux - sensibleHeat[0] - latentHeat * evaporation[0]);
  expect(Math.abs(warming - expected.surfaceTemperatureIncrement)).toBeLessThan(1e-12);
  column.dp.forEach((_, k) => {
    const heating = read('temperature')[k] - column.temperature[k];
    expect(Math.abs(heating - expected.temperatureIncrement[k])).toBeLessThan(1e-12);
    expectWithin(read('water')[k] - column.moisture[k], expected.moistureIncrement[k], 1e-12);
  });
});

test('the wind mixes locally in either scheme, with its other increments inside the solve, as in P244.80', () => {
  const winds = fc.record({ wind: profile(8, -20, 20), push: profile(8, -3, 3) });
  fc.assert(
    fc.property(columnsOf(true, 290, 0.01), winds, between(0, 0.05), between(-1, 1), (air, given, drag, current) => {
      const column = { ...air, ...given };
      const { rows, factor, increments } = columnRows({ ...column, rapidLevels: 0 }, 'u', given.wind, given.push, 0);
      rows.u0[0].u0 -= column.gamma[0] * factor * drag;
      rows.u0[1] += factor * drag * (given.wind[0] - current);
      const { step, read } = columnOver(column, [
        { fraction: 1, windX: given.wind[0] - current, transfer: { momentum: drag } },
      ]);
      step();
      for (const [k, change] of increments(solveDense(rows)).entries())
        expect(Math.abs(read('windX')[k] - given.wind[k] - change)).toBeLessThan(1e-12);
    }),
  );
});

const COLUMN = {
  dt: 3600,
  dp: [-600, -1000, -1600, -2400],
  dz: [68, 110, 175],
  gamma: [2, 2, 1.5, 1],
  rk: [20, 30, 10],
  heating: [0.1, 0, -0.1, -0.1],
  moistening: [1e-5, 0, 0, -1e-5],
};
const airAt = (temperature, humidity, rapidLevels) => ({
  ...COLUMN,
  rapidLevels,
  temperature: [0, 0.6, 1.5, 2.5].map((fall) => temperature - fall),
  moisture: [1, 0.95, 0.9, 0.8].map((share) => share * humidity * saturated(temperature).humidity),
});

/** P245.1 to 26, in kg/m² over the step. `E` and the `skin`'s temperature are P244's. */
function adjusted(E, skin, { snow: S, canopyWater: c, soilWater: m }, fA, soilFactor) {
  const soil = (wanted) => (m <= 0 ? 0 : Math.min(wanted, m));
  if (S === 0 && E >= 0) {
    const potential = E / (fA + (1 - fA) * soilFactor);
    const [EA, ESL] = [fA * potential, soilFactor * potential];
    if (EA > c) return { name: 'a', snow: 0, canopyWater: c, soilWater: soil((1 - (fA * c) / EA) * ESL) };
    return { name: 'a', snow: 0, canopyWater: EA, soilWater: soil((1 - fA) * ESL) };
  }
  if (S === 0 && skin > 273.15) return { name: 'b', snow: 0, canopyWater: E, soilWater: 0 };
  if (E < S) return { name: S === 0 ? 'c' : 'e', snow: E, canopyWater: 0, soilWater: 0 };
  const [EW, EC] = [E - S, fA * (E - S)];
  if (EC > c) return { name: 'd', snow: S, canopyWater: c, soilWater: soil((1 - (fA * c) / EC) * EW) };
  return { name: 'd', snow: S, canopyWater: EC, soilWater: soil((1 - fA) * EW) };
}

/** Land with these stores, and what it shows the exchange grid. It holds 0.5 kg/m² on its plants, or so much. */
async function landWith({ canopyCapacity = 0.5, bucketCapacity = 150, ...stores }, temperature) {
  const mesh = lonLatGrid({ columns: 2, rows: 1, west: 0, east: 0.2, south: 0, north: 0.1 });
  const land = await createLand({ mesh, step: 3600 }, { climate: 'idealised', canopyCapacity, bucketCapacity });
  const shown = {};
  land.packets.subscribe(({ field, values }) => Object.assign(shown, { [field]: values[1] }));
  land.imports.landFraction.set([0.5, 1]);
  for (const [name, value] of Object.entries(stores)) valuesOf(land, name).fill(value);
  for (const name of ['skinTemperature', 'topsoilTemperature']) valuesOf(land, name).fill(temperature - 273.15);
  land.start(0);
  return { land, shown: { ...shown } };
}

describe.for([0, 3])('with %i levels mixing rapidly', (rapidLevels) => {
  const [WARM, DEWY] = [
    { air: 298, humidity: 0.2, skin: 303, net: 600 },
    { air: 290, humidity: 0.99, skin: 286, net: -60 },
  ];
  const [COLD, FROSTY] = [
    { air: 262, humidity: 0.2, skin: 265, net: 150 },
    { air: 266, humidity: 0.99, skin: 262, net: -60 },
  ];
  test.for([
    ['a', 'nothing runs out', WARM, { canopyWater: 1, canopyCapacity: 4, soilWater: 50 }, []],
    ['a', 'the canopy dries', WARM, { canopyWater: 0.05, canopyCapacity: 0.1, soilWater: 50 }, ['canopyWater']],
    [
      'a',
      'the soil dries',
      WARM,
      { canopyWater: 1, canopyCapacity: 4, soilWater: 0.4, bucketCapacity: 1 },
      ['soilWater'],
    ],
    [
      'a',
      'both dry',
      WARM,
      { canopyWater: 0.05, canopyCapacity: 0.1, soilWater: 0.3, bucketCapacity: 1 },
      ['canopyWater', 'soilWater'],
    ],
    ['b', 'dew wets the canopy', DEWY, { canopyWater: 0.1, canopyCapacity: 2, soilWater: 50 }, []],
    ['c', 'frost becomes snow', FROSTY, { canopyWater: 0.1, soilWater: 50 }, []],
    ['d', 'shallow snow goes first', COLD, { snow: 0.01, canopyWater: 0.2, soilWater: 50 }, ['snow']],
    [
      'd',
      'the canopy follows it',
      COLD,
      { snow: 0.01, canopyWater: 0.01, canopyCapacity: 0.02, soilWater: 50 },
      ['snow', 'canopyWater'],
    ],
    [
      'd',
      'so does the soil',
      COLD,
      { snow: 0.01, canopyWater: 0.01, canopyCapacity: 0.02, soilWater: 0.01 },
      ['snow', 'canopyWater', 'soilWater'],
    ],
    ['e', 'deep snow sublimes', COLD, { snow: 5, canopyWater: 0.2, soilWater: 50 }, []],
    ['e', 'frost settles on snow', FROSTY, { snow: 5, canopyWater: 0.2, soilWater: 50 }, []],
  ])(
    "case %s of P245, where %s, gives the paper's stores and its full solve",
    async ([name, , weather, given, emptied]) => {
      const held = { snow: 0, ...given };
      const { land, shown } = await landWith(held, weather.skin);
      const stores = {
        ...{ snow: shown.snowLimit, canopy: shown.canopyLimit, ground: shown.evaporationLimit },
        ...{ canopyWetness: shown.canopyWetness, groundWetness: shown.wetness, frozenShare: shown.frozenShare },
      };
      const column = airAt(weather.air, weather.humidity, rapidLevels);
      const { paper, tiles } = boxOf(column, {
        temperature: weather.skin,
        rkH: 0.06,
        net: weather.net,
        reciprocalCapacity: 2e-6,
        stores,
      });
      const first = solvePaper(column, paper);
      const fA = held.canopyWater / (held.canopyCapacity ?? 0.5);
      const { name: found, ...lost } = adjusted(
        3600 * first.moistureFlux,
        weather.skin + first.warming,
        held,
        fA,
        shown.wetness,
      );
      expect([found, Object.keys(lost).filter((store) => lost[store] > 0 && lost[store] === held[store])]).toEqual([
        name,
        emptied,
      ]);

      const evaporated = total(Object.values(lost));
      const latentHeat = vapourEnthalpy(weather.skin) + (FUSION_HEAT * lost.snow) / evaporated;
      const { covers } = expectAsPaper(
        column,
        tiles,
        solvePaper(column, { ...paper, latentHeat }, { evaporation: evaporated / 3600 }),
      );
      expectWithin(covers[0].fluxes.latentHeat[0], (latentHeat * evaporated) / 3600, 1e-12);

      for (const [field, [value]] of Object.entries(covers[0].fluxes)) land.imports[field].fill(value);
      land.advance(0);
      for (const [store, loss] of Object.entries(lost))
        expect(valuesOf(land, store)[1], store).toBeCloseTo(held[store] - loss, 12);
    },
  );

  test('ice that would pass its melting point is held there, and is left the heat of melting', () => {
    const column = airAt(278, 0.7, rapidLevels);
    const surface = {
      fraction: 0.6,
      temperature: 272.65,
      headroom: 0.5,
      rkH: 0.02,
      net: 200,
      reciprocalCapacity: 4.8e-6,
      stores: ICE,
    };
    const { paper, tiles } = boxOf(column, surface);
    const [free, held] = [solvePaper(column, paper), solvePaper(column, paper, { warming: 0.5 })];
    const { sensibleHeat, latentHeat } = expectAsPaper(column, tiles, held).covers[0].fluxes;
    const melting = paper.net - sensibleHeat[0] - latentHeat[0] - held.warming / (3600 * 4.8e-6);
    // P245.30, with the turbulent loss that the paper's skin keeps from its time above melting.
    const spared =
      free.skinHeatFlux - held.skinHeatFlux + paper.latentHeat * (free.skinMoistureFlux - held.skinMoistureFlux);
    expect(spared).toBeGreaterThan(0);
    expectWithin(melting, (free.warming - held.warming) / (3600 * 4.8e-6) + spared, 1e-12);
  });
});

test("where the paper's simplified adjustment would make humidity negative, the full solve does not", () => {
  const column = airAt(300, 0.1, 0);
  const stores = { ground: 1e-6, groundWetness: 1 };
  const { paper, tiles } = boxOf(column, { temperature: 305, rkH: 0.05, net: 600, reciprocalCapacity: 2e-6, stores });
  const first = solvePaper(column, paper);
  const correction = ((GRAVITY * 3600) / column.dp[0]) * (first.moistureFlux - 1e-6); // P245.117, 118
  expect(column.moisture[0] + first.moistening[0] + correction).toBeLessThan(0);
  const { read } = expectAsPaper(column, tiles, solvePaper(column, paper, { evaporation: 1e-6 }));
  expect(read('water')[0]).toBeGreaterThan(0.9 * column.moisture[0]);
});

/** 10 m deep. */
const SLAB = { dt: 1800, dp: [-117.7], dz: [], gamma: [2], rk: [], temperature: [280], moisture: [0.002] };

test('20 m/s in a level of 10 m dies away smoothly at steps of 1800 s, where an explicit scheme diverges', () => {
  const windsOf = (column, steps) => {
    const tiles = (wind) => [{ fraction: 1, windX: wind, transfer: { momentum: 1.2 * 2e-3 * Math.abs(wind) } }];
    const { step, read } = columnOver({ ...column, wind: [20, 20, 20, 20] }, tiles(20));
    const winds = [20];
    while (winds.length <= steps) {
      step(tiles(winds.at(-1)));
      winds.push(read('windX')[0]);
    }
    return winds;
  };
  const courant = (1.2 * 2e-3 * 20 * 1800) / (117.7 / GRAVITY);
  expectWithin(windsOf(SLAB, 1)[1], 20 * (1 - courant / (1 + 2 * courant)), 1e-13);
  expectWithin(windsOf({ ...SLAB, gamma: [0] }, 1)[1], 20 * (1 - courant), 1e-13);
  const deep = { ...SLAB, dp: [-117.7, -400, -1000, -2000], dz: [22, 60, 130], rk: [4, 10, 20], gamma: [2, 2, 1.5, 1] };
  for (const column of [SLAB, deep]) {
    const [implicit, explicit] = [windsOf(column, 48), windsOf({ ...column, gamma: [0] }, 4)];
    const losses = implicit.slice(1).map((wind, n) => implicit[n] - wind);
    expect(implicit.at(-1)).toBeGreaterThan(0);
    expect(losses.every((loss, n) => loss > 0 && loss < (losses[n - 1] ?? 20))).toBe(true);
    expect(explicit.slice(1).every((wind, n) => wind / explicit[n] < -1)).toBe(true);
  }
});

test('half a cell of ice passes on half of its flux, and the air gets what both surfaces give', () => {
  const tile = (netShortwave) => ({ fraction: 0.5, fluxes: { netShortwave } });
  const { step, air, covers } = columnOver(SLAB, [{ ...tile(100), stores: {} }, tile(300)]);
  step();
  expect([...covers, air].map(({ fluxes }) => fluxes.netShortwave[0])).toEqual([50, 150, 200]);
});

test('a skin beside melting snow is left with heat to spare only at its melting point, and never lacks any', () => {
  const column = airAt(270, 0, 0);
  const skinOf = (fraction, net, headroom) =>
    boxOf(column, { fraction, temperature: 271, rkH: 0.03, net, reciprocalCapacity: 5e-5, stores: ICE, headroom })
      .tiles[0];
  const isMelting = new Set();
  // Unheld, the snow would warm the air enough to melt the other skin too.
  for (let net = -100; net <= 300; net += 20) {
    const tiles = [skinOf(0.1, net, 1), skinOf(0.9, 900, 0)];
    const { step, covers } = columnOver(column, tiles);
    step();
    const { fluxes, warming } = covers[0].cover.tiles;
    const { latentHeat, compliance } = tiles[0].skin;
    const spare = net - fluxes.sensibleHeat[0] - latentHeat * fluxes.evaporation[0] - warming.base[0] / compliance;
    isMelting.add(warming.base[0] === 1);
    if (warming.base[0] === 1) expect(spare).toBeGreaterThan(0);
    else expect(Math.abs(spare)).toBeLessThan(1e-10);
  }
  expect(isMelting.size).toBe(2);
});
