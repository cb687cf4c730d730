import FileSystemStore from '@zarrita/storage/fs';
import * as zarr from 'zarrita';

export interface StoredArray {
  readonly shape: readonly number[];
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Unpacked by `scale_factor` and `add_offset`. */
  readonly values: Float64Array;
}

export async function readZarrArray(folder: string, name: string): Promise<StoredArray> {
  const array = await zarr.open.v2(zarr.root(new FileSystemStore(folder)).resolve(name), { kind: 'array' });
  const values = new Float64Array((await zarr.get(array)).data as ArrayLike<number>);
  const { scale_factor: scale, add_offset: offset = 0 } = array.attrs as Record<string, number | undefined>;
  if (scale !== undefined) {
    for (let index = 0; index < values.length; index++) values[index] = values[index] * scale + offset;
  }
  return { shape: array.shape, attributes: array.attrs, values };
}
