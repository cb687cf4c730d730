import fc from 'fast-check';
import { expect, test } from 'vitest';
import { annualCycle } from '../../../coupler/core/time/annual-cycle.js';
import { CALENDAR_NAMES, Calendar } from '../../../coupler/core/time/calendar.js';
import { parseDuration } from '../../../coupler/core/time/duration.js';
import { parseQuantity } from '../../../coupler/core/units.js';
import { python } from '../../support/outside.js';

const times = fc.integer({ min: -6e10, max: 2e11 });

test("the proleptic Gregorian calendar agrees with JavaScript's dates", () => {
  fc.assert(
    fc.property(times, (time) => `${new Calendar().format(time)}.000Z` === new Date(1000 * time).toISOString()),
  );
});

test.for(CALENDAR_NAMES)('a date read back is the time that was written, in the %s calendar', (name) => {
  const calendar = new Calendar(name);
  fc.assert(fc.property(times, (time) => calendar.parse(calendar.format(time)) === time));
});

test.for(CALENDAR_NAMES)("the %s calendar agrees with cftime's, through October 1582 too", (name, context) => {
  const calendar = new Calendar(name);
  const reform = Array.from({ length: 200 }, (_, day) => calendar.parse('1582-09-01') + 86400 * day);
  const samples = [...reform, ...fc.sample(times, 500)];
  const script =
    "print(json.dumps([each.isoformat() for each in cftime.num2date(json.loads(sys.argv[2]), 'seconds since 1970-01-01', sys.argv[1])]))";
  const expected = python(context, 'cftime', script, name, JSON.stringify(samples));
  expect(samples.map((time) => calendar.format(time))).toEqual(expected);
  expect(expected.map((date) => calendar.parse(date))).toEqual(samples);
});

test('the days that the reform took away are refused', () => {
  expect(() => new Calendar('standard').parse('1582-10-10')).toThrow(/from 4 to 15 October/);
});

test('a year after 29 February is 28 February, and only some calendars have the day', () => {
  const calendar = new Calendar();
  expect(calendar.format(calendar.add(calendar.parse('2024-02-29'), parseDuration('P1Y')))).toBe('2025-02-28T00:00:00');
  expect(() => new Calendar('noleap').parse('2024-02-29')).toThrow(/from 1 to 28/);
  expect(new Calendar('360_day').parse('1970-02-30')).toBe(59 * 86400);
});

test('durations follow ISO 8601, and a spoken one gets its translation', () => {
  expect(parseDuration('P1Y2M3DT4H5M6S')).toEqual({ months: 14, seconds: 3 * 86400 + 4 * 3600 + 306 });
  expect(() => parseDuration('30 days')).toThrow('"P30D"');
  expect(() => parseDuration('P1H')).toThrow('"PT1H"');
  for (const text of ['P', 'PT', 'P0D', '-P1D']) expect(() => parseDuration(text)).toThrow();
});

test('monthly means stand at mid-month, and the year wraps', () => {
  const target = new Float64Array(1);
  const update = annualCycle(
    Array.from({ length: 12 }, (_, month) => Float64Array.of(month)),
    target,
  );
  update(1.5 / 12);
  expect(target[0]).toBeCloseTo(1, 12);
  update(0);
  expect(target[0]).toBeCloseTo(5.5, 12);
});

test('quantities convert between units of one dimension, and no others', () => {
  expect(parseQuantity('50 km', 'm')).toBe(50000);
  expect(parseQuantity('5e8 cm² s-1', 'm2/s')).toBeCloseTo(5e4, 9);
  expect(parseQuantity('6 hPa', 'Pa')).toBe(600);
  expect(parseQuantity('2e-4 1/K', '1/K')).toBe(2e-4);
  expect(() => parseQuantity('1000 m/s', 'm2/s')).toThrow('"1000 m2/s"');
  expect(() => parseQuantity('1,5', 'm')).toThrow('not a number');
});
