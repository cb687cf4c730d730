import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';
import type { DataFile } from './data-file.js';
import { openNetcdfClassic } from './netcdf-classic.js';

/** Opens a NetCDF file of any format, which its first bytes tell. */
export async function openDataFile(path: string): Promise<DataFile> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${path} is not a file. Check the path.`);
  const [magic, descriptor] = [Buffer.alloc(4), openSync(path, 'r')];
  readSync(descriptor, magic);
  closeSync(descriptor);
  if (magic.toString('latin1').startsWith('CDF')) return openNetcdfClassic(path);
  // HDF5's library takes a moment to load, so it is loaded only for a file that needs it.
  if (magic.toString('latin1') === '\x89HDF') return (await import('./netcdf4.js')).openNetcdf4(path);
  throw new InputError(`${path} is not a NetCDF file. If it is an archive, unpack it first.`);
}
