/** Keeps overlaps in the user's cache folder, under a hash of the geometry that they were found from. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Mesh } from '../core/grid/mesh.js';
import { cacheFolder } from '../core/kernels/compiler.js';
import type { Translation } from '../core/kernels/types.js';
import { overlapPairs } from './clip.kernel.js';
import { findOverlaps, type Overlaps } from './overlaps.js';

const CHECK_LENGTH = 32; // [bytes]
const checkOf = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

/** The code is part of the key, so that a change to it leaves no stale entry. */
function keyOf(first: Mesh, second: Mesh, secondArea: Float64Array): string {
  const hash = createHash('sha256').update(
    `${findOverlaps}${(overlapPairs as { translation?: Translation }).translation?.source}`,
  );
  for (const { outlines, area, surface } of [first, second]) {
    const { sides, parallelsUpTo, corners, x, y, z } = outlines;
    hash.update(`${[surface, sides, parallelsUpTo, corners.length, x.length]}`);
    for (const array of [corners, x, y, z, area]) hash.update(array);
  }
  return hash.update(secondArea).digest('hex').slice(0, 32);
}

/** With centroids. An entry that is damaged is made again, and one that cannot be written is done without. */
export function cachedOverlaps(first: Mesh, second: Mesh, secondArea: Float64Array): Overlaps {
  const path = join(cacheFolder('exchange'), keyOf(first, second, secondArea));
  const stored = existsSync(path) ? readFileSync(path) : undefined;
  try {
    if (stored && checkOf(stored.subarray(CHECK_LENGTH)).equals(stored.subarray(0, CHECK_LENGTH)))
      return deserialize(stored.subarray(CHECK_LENGTH));
  } catch {
    // A later Node wrote it.
  }
  const overlaps = findOverlaps(first, second, { secondArea, hasCentroids: true });
  const [bytes, partial] = [serialize(overlaps), `${path}.${crypto.randomUUID()}`];
  try {
    writeFileSync(partial, Buffer.concat([checkOf(bytes), bytes]));
    renameSync(partial, path);
  } catch {
    // The cache only saves time.
  }
  return overlaps;
}
