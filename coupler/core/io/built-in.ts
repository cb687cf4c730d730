/** The files that ship with the package. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bilinear, type Sampler } from '../grid/sampling.js';
import { readZarrArray } from './zarr-reader.js';

export type BuiltInStore = 'topography' | 'hydrography' | 'weather';

/** A path inside the package, whether it runs from its source or from `dist`. */
export function packagePath(...names: readonly string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, ...names);
}

export function builtInFolder(store: BuiltInStore): string {
  return packagePath('configs', 'data', `${store}.zarr`);
}

/** One sampler for each month or level of a built-in field, which has a value everywhere. */
export async function builtInField(store: BuiltInStore, name: string): Promise<Sampler[]> {
  const [field, longitude, latitude] = await Promise.all(
    [name, 'lon', 'lat'].map((each) => readZarrArray(builtInFolder(store), each)),
  );
  const axes = { longitude: longitude.values, latitude: latitude.values };
  return Array.from({ length: field.shape.length > 2 ? field.shape[0] : 1 }, (_, slice) =>
    bilinear(axes, field.values, slice),
  );
}
