#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError, ModelFailure } from '../../coupler/core/errors.js';
import { packagePath } from '../../coupler/core/io/built-in.js';
import { CASES } from '../verify/cases.js';
import { initCommand } from './init.js';
import { Interruption, runCommand } from './run.js';
import { verifyCommand } from './verify.js';

const BAD_INPUT = 2;
const MODEL_FAILED = 3;

function parseThreads(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

function withKernelFlags(command: Command): Command {
  return command
    .option('--threads <count>', 'OpenMP threads (default: the cores, up to 8)', parseThreads)
    .addOption(
      new Option('--backend <name>', 'how kernels run (default: native if there is a C compiler)').choices([
        'native',
        'js',
      ]),
    );
}

/** The exit code of an error that needs no stack trace. A file that the system refuses is the user's to mend. */
function exitCodeOf(error: Error): number | undefined {
  if (error instanceof Interruption) return 128 + constants.signals[error.signal];
  if (error instanceof ModelFailure) return MODEL_FAILED;
  return error instanceof InputError || 'syscall' in error ? BAD_INPUT : undefined;
}

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const program = new Command('fluxweave').description(description).version(version).exitOverride();

withKernelFlags(program.command('run'))
  .description('run an experiment')
  .argument('[config]', 'a YAML file, or the name of a shipped config', 'global')
  .option('--out <folder>', 'where the results go (default: a new folder under runs/)')
  .option('--set <path=value>', 'change one key, as in duration=P30D; may be repeated', (each, all: string[] = []) => [
    ...all,
    each,
  ])
  .option('--overwrite', 'replace the run that --out already holds')
  .action(runCommand);

program
  .command('init')
  .description('copy a shipped config to edit; without a name, list them')
  .argument('[name]')
  .action(initCommand);

withKernelFlags(program.command('verify'))
  .description('run test cases from the literature, and set what is measured beside what is expected')
  .argument('[cases...]', `any of ${[...CASES.keys()].join(', ')}; by default all but the long ones`)
  .option('--json', 'print the results as JSON')
  .action(verifyCommand);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else {
    if (!(error instanceof Error) || exitCodeOf(error) === undefined) throw error;
    console.error(`fluxweave: ${error.message}`);
    process.exitCode = exitCodeOf(error);
  }
}
