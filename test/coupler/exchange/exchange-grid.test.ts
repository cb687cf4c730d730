import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEGREE, EARTH_RADIUS } from '../../../coupler/core/constants.js';
import { cartesianGrid, lonLatGrid } from '../../../coupler/core/grid/regular.js';
import { tripolarGrid } from '../../../coupler/core/grid/tripolar.js';
import { sparseProduct } from '../../../coupler/core/kernels/sparse.js';
import { coastMap } from '../../../coupler/exchange/coast.js';
import { buildExchangeGrid } from '../../../coupler/exchange/exchange-grid.js';
import { findOverlaps } from '../../../coupler/exchange/overlaps.js';
import { expectWithin, total } from '../../support/models.js';

const globe = (columns, rows, west = 0) => lonLatGrid({ columns, rows, west, east: west + 360, south: -90, north: 90 });

function worstCoverage(overlaps, side, grid, isCounted = () => true) {
  const covered = new Float64Array(grid.size);
  for (const overlap of overlaps) covered[overlap[side]] += overlap.area;
  return Math.max(...covered.map((area, cell) => (isCounted(cell) ? Math.abs(area / grid.area[cell] - 1) : 0)));
}

test('two latitude–longitude boxes overlap in the box between their edges, across the date line too', () => {
  const box = (west, east, south, north) => lonLatGrid({ columns: 1, rows: 1, west, east, south, north });
  const [{ area }] = findOverlaps(box(-20, 10, 30, 70), box(350, 380, 50, 80));
  expectWithin(area, EARTH_RADIUS ** 2 * 20 * DEGREE * (Math.sin(70 * DEGREE) - Math.sin(50 * DEGREE)), 1e-14);
});

test('overlaps sum to the cells of both grids, whatever their sizes and offset', () => {
  const grids = fc
    .tuple(fc.integer({ min: 4, max: 16 }), fc.integer({ min: 2, max: 9 }), fc.integer({ min: -180, max: 180 }))
    .map((shape) => globe(...shape));
  fc.assert(
    fc.property(grids, grids, (first, second) => {
      const overlaps = findOverlaps(first, second);
      expect(worstCoverage(overlaps, 'first', first)).toBeLessThan(1e-12);
      expect(worstCoverage(overlaps, 'second', second)).toBeLessThan(1e-12);
    }),
    { numRuns: 25 },
  );
});

test.for([90, 92])(
  'overlaps with a tripolar grid of %i columns, the pole on an edge or a corner, sum to both',
  (columns) => {
    const [air, ocean] = [
      globe(96, 72),
      tripolarGrid({ columns, rows: 4, capRows: 7, south: 50, join: 66, poleLongitude: 80 }),
    ];
    const overlaps = findOverlaps(air, ocean);
    expect(worstCoverage(overlaps, 'second', ocean)).toBeLessThan(1e-11);
    expect(worstCoverage(overlaps, 'first', air, (cell) => air.y[cell] > 50)).toBeLessThan(1e-11);
  },
);

test('an air cell over four ocean cells, one of them wet, is three quarters land', () => {
  const patch = (cells) => lonLatGrid({ columns: cells, rows: cells, west: 0, east: 10, south: -5, north: 5 });
  const [air, ocean] = [patch(1), patch(2)];
  const { landArea } = buildExchangeGrid(
    air,
    ocean,
    ocean.area.map((area, cell) => (cell === 2 ? area : 0)),
  );
  expectWithin(landArea[0] / air.area[0], 0.75, 1e-14);
});

test('a wet cell without air above it is refused, and named', () => {
  const air = lonLatGrid({ columns: 8, rows: 4, west: 0, east: 360, south: -90, north: 70 });
  expect(() => buildExchangeGrid(air, globe(4, 3), globe(4, 3).area)).toThrow(/cell i=0, j=2/);
});

test('an eastward wind has the components that the grid lines of the Arctic cap imply', () => {
  const [air, ocean] = [
    globe(180, 90),
    tripolarGrid({ columns: 90, rows: 4, capRows: 7, south: 50, join: 66, poleLongitude: 80 }),
  ];
  const { sea } = buildExchangeGrid(air, ocean, ocean.area);
  const cell = 9 * 90 + 10;
  const [[west, south], [east, north]] = [ocean.positionIn(cell, 0.49, 0.5), ocean.positionIn(cell, 0.51, 0.5)];
  const bearing = Math.atan2(north - south, (east - west) * Math.cos(south * DEGREE));
  expect(bearing).toBeGreaterThan(45 * DEGREE);
  const summed = (part) => total(sea.area.map((area, tile) => (sea.surface[tile] === cell ? area * part[tile] : 0)));
  expect(Math.abs(Math.atan2(summed(sea.sine), summed(sea.cosine)) - bearing)).toBeLessThan(DEGREE);
});

test('on a plane, runoff reaches the cell beside it', () => {
  const plane = cartesianGrid({
    columns: 10,
    rows: 1,
    width: 1e6,
    height: 1e5,
    periodic: 'none',
    latitude: 0,
    rotation: 'none',
  });
  const part = (isLand) => plane.area.map((area, cell) => ((cell === 0) === isLand ? area : 0));
  expect([...coastMap(plane, part(true), plane, part(false)).end].indexOf(1)).toBe(1);
});

test('runoff from far inland all reaches the nearest wet cell', () => {
  const [land, ocean] = [globe(12, 6), globe(8, 4)];
  const wetArea = ocean.area.map((area, cell) => (cell % 4 === 0 ? area : 0));
  const source = 3 * 12 + 4; // 135°E, 15°N
  const arrived = new Float64Array(ocean.size);
  sparseProduct(
    coastMap(land, land.area, ocean, wetArea),
    land.area.map((_, cell) => Number(cell === source)),
    arrived,
  )();
  expectWithin(total(arrived.map((flux, cell) => flux * wetArea[cell])), land.area[source], 1e-15);
  expect(arrived.findIndex((flux) => flux > 0)).toBe(2 * 8 + 4); // 202.5°E, 22.5°N;
});
