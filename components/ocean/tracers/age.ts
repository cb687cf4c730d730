import { z } from 'zod';
import { DAY } from '../../../coupler/core/constants.js';
import { group } from '../../../coupler/core/options.js';
import type { TracerModel } from './model.js';

const YEAR = 365.25 * DAY; // [s]

export const ageOptions = group({ type: z.literal('age') });

/** The time since the water was last in a top cell (England 1995). */
export function idealAge(name: string): TracerModel {
  return {
    tracers: {
      [name]: { units: 'year', description: 'Ideal age', standardName: 'sea_water_age_since_surface_contact' },
    },
    react({ levels, tracers: { [name]: age } }, dt) {
      age[0] = 0;
      for (let k = 1; k < levels; k++) age[k] += dt / YEAR;
    },
  };
}
