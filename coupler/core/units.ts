/** Reads quantities such as "50 km" or "1e-5 m2/s". */
import { DAY, HOUR } from './constants.js';
import { InputError } from './errors.js';

/** A factor to SI, then the powers of metre, second, kilogram and kelvin. */
type Unit = readonly [number, number, number, number, number];

const UNITS = new Map<string, Unit>([
  ['1', [1, 0, 0, 0, 0]],
  ['m', [1, 1, 0, 0, 0]],
  ['km', [1e3, 1, 0, 0, 0]],
  ['cm', [1e-2, 1, 0, 0, 0]],
  ['mm', [1e-3, 1, 0, 0, 0]],
  ['s', [1, 0, 1, 0, 0]],
  ['min', [60, 0, 1, 0, 0]],
  ['h', [HOUR, 0, 1, 0, 0]],
  ['day', [DAY, 0, 1, 0, 0]],
  ['kg', [1, 0, 0, 1, 0]],
  ['g', [1e-3, 0, 0, 1, 0]],
  ['K', [1, 0, 0, 0, 1]],
  ['Pa', [1, -1, -2, 1, 0]],
  ['hPa', [100, -1, -2, 1, 0]],
  ['J', [1, 2, -2, 1, 0]],
  ['W', [1, 2, -3, 1, 0]],
]);

function parseUnit(text: string): Unit | undefined {
  const plain = text
    .replaceAll('²', '2')
    .replaceAll('³', '3')
    .replace(/\^|\*\*/g, '');
  let product: Unit = [1, 0, 0, 0, 0];
  for (const [, slash, factor] of plain.matchAll(/(\/?)\s*([^\s/*·]+)/g)) {
    const [, name, exponent] = /^(1|[a-zA-Z]+)(-?\d)?$/.exec(factor) ?? [];
    const unit = UNITS.get(name);
    if (!unit) return undefined;
    const power = Number(exponent ?? 1) * (slash ? -1 : 1);
    const sum = (index: number): number => product[index] + unit[index] * power;
    product = [product[0] * unit[0] ** power, sum(1), sum(2), sum(3), sum(4)];
  }
  return product;
}

/** The number in `text`, in the `wanted` units. A bare number is taken to be in them already. */
export function parseQuantity(text: string, wanted: string): number {
  const [, number, units] = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*?)\s*$/i.exec(text) ?? [];
  if (number === undefined || /^[\d.,]/.test(units.replace(/^1\//, '/'))) {
    throw new InputError(`"${text}" is not a number. Give a number${wanted ? ` in ${wanted}` : ''}.`);
  }
  if (units === '' || units === wanted) return Number(number);
  const [from, to] = [parseUnit(units), parseUnit(wanted)];
  if (!from || !to || from.some((power, index) => index > 0 && power !== to[index])) {
    throw new InputError(`The unit "${units}" does not fit here. Did you mean "${`${number} ${wanted}`.trim()}"?`);
  }
  return (Number(number) * from[0]) / to[0];
}
