/** Chooses a run's folder. An existing run is never overwritten unasked. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../coupler/core/errors.js';

/** All that a run writes, and so all that `--overwrite` removes. */
const RUN_FILES = [
  'config.yaml',
  'log.ndjson',
  'summary.json',
  'checkpoint',
  'checkpoint.partial',
  ...['atmosphere', 'ocean', 'sea-ice', 'land', 'ledger'].map((name) => `${name}.zarr`),
];

/** Refuses at once a folder that could not be claimed later. */
export function checkFolder(folder: string, mayOverwrite: boolean): void {
  if (folder === '') throw new InputError('--out needs the name of a folder.');
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is a file. Give --out a folder.`);
  const taken = readdirSync(folder).find((name) => RUN_FILES.includes(name));
  if (taken && !mayOverwrite)
    throw new InputError(`${folder} already holds ${taken}. Choose another --out, or add --overwrite.`);
}

/** Making the log claims the folder: of two runs that start together, only one can. */
function claim(folder: string): boolean {
  mkdirSync(folder, { recursive: true });
  try {
    writeFileSync(join(folder, 'log.ndjson'), '', { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** The folder given, or else the first free of `runs/<name>`, `runs/<name>-2` and so on. */
export function claimFolder(given: string | undefined, name: string, mayOverwrite: boolean): string {
  if (given !== undefined) {
    if (mayOverwrite) for (const file of RUN_FILES) rmSync(join(given, file), { recursive: true, force: true });
    if (!claim(given)) throw new InputError(`Another run has taken ${given}. Choose another --out.`);
    return given;
  }
  for (let count = 1; ; count++) {
    const folder = join('runs', count === 1 ? name : `${name}-${count}`);
    if (!existsSync(folder) && claim(folder)) return folder;
  }
}
