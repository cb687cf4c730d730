import { z } from 'zod';
import { group, interval } from '../../coupler/core/options.js';

/** YAML reads `4` in a command as a number. It would also read `1.10` as 1.1, so only whole numbers may go unquoted. */
const word = z
  .union([z.string(), z.int().transform(String)], { error: 'This needs text. Put it in quotes.' })
  .refine((text) => !text.includes('\0'), { error: 'This must not hold a NUL.' });

const COMMAND = 'This needs a list of the program and its arguments, as in [python3, model.py]. No shell reads it.';

export const processKeys = {
  command: z
    .array(word, { error: COMMAND })
    .refine(([program]) => Boolean(program), { error: COMMAND })
    .describe('The program and its arguments, as a list'),
  folder: z.string().min(1).optional().describe("Where it runs; by default the config's folder"),
  environment: z.record(z.string(), word).default({}).describe("Variables beside the run's own"),
  timeout: interval().default('PT5M').describe('How long it may take over a step, or to end'),
  startTimeout: interval().default('PT5M').describe('How long it may take to describe itself, initialise or start'),
  echo: z.boolean().default(false).describe('Whether its standard error is shown as it comes, or only after a failure'),
  options: z
    .record(z.string(), z.unknown(), { error: 'This needs a group of keys.' })
    .default({})
    .describe('Its own options, which it is sent as JSON'),
};

export const processOptions = group(processKeys);
/** Which program to run, where, and how long to wait for it. */
export type ProcessOptions = z.input<typeof processOptions>;
export type ProcessSettings = z.output<typeof processOptions>;
