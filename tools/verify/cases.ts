import { heating, uniformTracers } from './conservation.js';
import type { Measurement } from './harness.js';
import { kelvinAmphidrome } from './kelvin.js';
import { marsigli } from './marsigli.js';
import { seamount } from './seamount.js';
import { topographicWave } from './topographic-wave.js';

export const CASES: ReadonlyMap<string, () => Measurement[] | Promise<Measurement[]>> = new Map(
  Object.entries({
    'uniform-tracers': uniformTracers,
    marsigli,
    heating,
    kelvin: kelvinAmphidrome,
    'topographic-wave': topographicWave,
    seamount,
  }),
);

export interface Result extends Measurement {
  readonly case: string;
  readonly pass: boolean;
}

export async function runCase(name: string): Promise<Result[]> {
  const measurements = (await CASES.get(name)?.()) ?? [];
  return measurements.map((each) => ({
    case: name,
    ...each,
    pass: Math.abs(each.measured - each.expected) <= each.tolerance,
  }));
}
