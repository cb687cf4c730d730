/** Reads the root group of NetCDF-4 files, which are HDF5, one slice at a time. */
import { resolve } from 'node:path';
import h5wasm, { Dataset, type File, type Group } from 'h5wasm/node';
import { InputError } from '../errors.js';
import { allocate } from '../kernels/memory.js';
import type { Attributes, DataFile, FileVariable } from './data-file.js';

/** HDF5's own account of the dimensions. */
const BOOKKEEPING = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;

/** By HDF5's class of type. */
const KINDS: readonly FileVariable['kind'][] = ['integer', 'float'];

function numbersIn(value: unknown): Float64Array {
  if (value instanceof BigInt64Array || value instanceof BigUint64Array) return Float64Array.from(value, Number);
  if (value instanceof Float64Array) return value;
  if (!ArrayBuffer.isView(value)) return Float64Array.from([value].flat(), Number);
  const numbers = allocate((value as Float32Array).length);
  numbers.set(value as Float32Array);
  return numbers;
}

function attributesOf(owner: Group | Dataset): Attributes {
  const entries = Object.entries(owner.attrs).filter(([name]) => !BOOKKEEPING.test(name));
  return Object.fromEntries(
    entries.map(([name, { value }]) => [
      name,
      typeof [value].flat()[0] === 'string' ? [value].flat().join(' ') : [...numbersIn(value ?? [])],
    ]),
  );
}

export async function openNetcdf4(path: string): Promise<DataFile> {
  const library = await h5wasm.ready;
  // Without this the library prints its errors and carries on.
  library.activate_throwing_error_handler();
  const withFile = <Result>(use: (file: File) => Result): Result => {
    let file: File | undefined;
    try {
      file = new h5wasm.File(resolve(path), 'r');
      return use(file);
    } catch (cause) {
      throw new InputError(
        `${path} is cut short, damaged, or compressed with a filter other than deflate. Download or write it again.`,
        { cause },
      );
    } finally {
      file?.close();
    }
  };
  const describe = (name: string, dataset: Dataset): FileVariable => {
    const shape = dataset.shape ?? [];
    const dimensions = shape.map((length, axis) => {
      if (dataset.attrs.CLASS && axis === 0) return name;
      return dataset.attrs.DIMENSION_LIST
        ? (dataset.get_attached_scales(axis)[0]?.slice(1) ?? `length${length}`)
        : `axis${shape.length - axis}_${length}`;
    });
    const read = (first = 0, count = (shape[0] ?? 1) - first): Float64Array =>
      withFile((file) => {
        const opened = file.get(name) as Dataset;
        return numbersIn(shape.length > 0 ? opened.slice([[first, first + count]]) : opened.value);
      });
    const kind = KINDS[dataset.metadata.type] ?? 'text';
    const floatAttributes = new Set(
      Object.keys(dataset.attrs).filter((key) => KINDS[dataset.attrs[key].metadata.type] === 'float'),
    );
    return {
      dimensions,
      shape,
      kind,
      floatAttributes,
      attributes: attributesOf(dataset),
      size: dataset.metadata.size,
      read,
    };
  };
  return withFile((file) => {
    const variables = file.keys().flatMap((name): [string, FileVariable][] => {
      const entity = file.get(name);
      const isVariable =
        entity instanceof Dataset && !String(entity.attrs.NAME?.value).startsWith('This is a netCDF dimension but not');
      return isVariable ? [[name, describe(name, entity)]] : [];
    });
    return { path, attributes: attributesOf(file), variables: new Map(variables) };
  });
}
