import { DEGREE } from '../../constants.js';
import { type DataFile, readVariable, textOf, variableOf } from '../../io/data-file.js';
import type { MeshDefinition, Positions } from '../polygon-mesh.js';

/** A grid as a file holds it. */
export interface FileGrid {
  readonly definition: MeshDefinition;
  /** The file's dimensions that count the cells, slowest first. */
  readonly dimensions: readonly string[];
}

/** In degrees. Variables that give no units are taken to be in `fallbackUnits`. */
export function readPositions(
  file: DataFile,
  longitudeName: string,
  latitudeName: string,
  fallbackUnits = 'degrees',
): Positions {
  const [longitude, latitude] = [longitudeName, latitudeName].map((name) => {
    const values = readVariable(file, name);
    return /^rad/i.test(textOf(variableOf(file, name), 'units') || fallbackUnits)
      ? values.map((angle) => angle / DEGREE)
      : values;
  });
  // Rounding can carry a pole a little past itself, or leave it just short.
  for (let point = 0; point < latitude.length; point++) {
    const excess = Math.abs(latitude[point]) - 90;
    if (excess > -1e-11 && excess < 1e-4) latitude[point] = 90 * Math.sign(latitude[point]);
  }
  return { longitude, latitude };
}

/** Corners for cells that each list their own points. A list may end early, in missing values. */
export function ownCorners({ longitude, latitude }: Positions, sides: number): Int32Array {
  const corners = new Int32Array(longitude.length);
  for (let point = 0; point < corners.length; point++) corners[point] = point;
  for (let first = 0; sides > 4 && first < corners.length; first += sides) {
    let count = sides;
    while (count > 3 && Number.isNaN(longitude[first + count - 1]) && Number.isNaN(latitude[first + count - 1]))
      count--;
    corners.fill(first + count - 1, first + count, first + sides);
  }
  return corners;
}
