import { existsSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { type DataFile, type FileVariable, slicesOf, variableOf } from '../../io/data-file.js';
import { openDataFile } from '../../io/open.js';
import { GRID_KINDS, namedGrid } from '../named.js';
import { PolygonMesh } from '../polygon-mesh.js';
import { readCf } from './cf.js';
import { readMpas, readScrip, readSupergrid, readUgrid } from './formats.js';
import type { FileGrid } from './positions.js';

/** The grid of a file, or of one of its variables. */
export async function gridOf(file: DataFile, data?: FileVariable): Promise<FileGrid> {
  const grid =
    readScrip(file) ?? readUgrid(file) ?? readMpas(file) ?? readSupergrid(file) ?? (await readCf(file, data));
  if (grid) return grid;
  throw new InputError(
    `${file.path} has no coordinates${data ? ' for that variable' : ''}: no longitude and latitude, grid mapping, or SCRIP, UGRID, MPAS or MOM grid. Add them, or name a grid file.`,
  );
}

/** The last dimensions of a variable that together count `size` cells. */
export function trailingDimensions(file: DataFile, name: string, size: number): readonly string[] {
  const { dimensions, shape } = variableOf(file, name);
  const first = shape.findLastIndex(
    (_, axis) => shape.slice(axis).reduce((product, length) => product * length) === size,
  );
  if (first < 0)
    throw new InputError(
      `${file.path}: ${name} is ${shape.join(' × ') || 'a scalar'}, which does not end in the grid's ${size} cells. Check the grid.`,
    );
  return dimensions.slice(first);
}

/** The dimensions of a variable that count the cells of `grid`. */
export function horizontalDimensions(
  file: DataFile,
  name: string,
  { definition, dimensions }: FileGrid,
): readonly string[] {
  const isOwn = dimensions.length > 0 && dimensions.every((each) => variableOf(file, name).dimensions.includes(each));
  return isOwn
    ? dimensions
    : trailingDimensions(
        file,
        name,
        definition.shape.reduce((product, length) => product * length),
      );
}

/** `source` is a file, or a name such as `lonlat:360x180`. With `variable`, cells where its first field is missing are masked. */
export async function loadGrid(
  source: string,
  { variable }: { readonly variable?: string } = {},
): Promise<PolygonMesh> {
  if (!existsSync(source)) {
    const named = namedGrid(source);
    if (named) return new PolygonMesh(named);
    throw new InputError(
      `${source} is neither a file nor a grid's name, which begins with one of ${GRID_KINDS.map((kind) => `${kind}:`).join(' ')}`,
    );
  }
  const file = await openDataFile(source);
  if (variable === undefined) return new PolygonMesh((await gridOf(file)).definition);
  const grid = await gridOf(file, variableOf(file, variable));
  const [field] = slicesOf(variableOf(file, variable), horizontalDimensions(file, variable, grid));
  return new PolygonMesh({ ...grid.definition, mask: field.map((value) => Number(!Number.isNaN(value))) });
}
