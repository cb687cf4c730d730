/** Writes consolidated Zarr v2 stores. A reader never meets half a file, or metadata that is ahead of its chunks. */
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Blosc } from 'numcodecs';

type Numbers = Float64Array | Float32Array | Int16Array;
type Json = Record<string, unknown>;

export interface ArraySpecification {
  readonly dimensions: readonly string[];
  /** For a growing array, the first length is 0. */
  readonly shape: readonly number[];
  readonly type: '<f8' | '<f4' | '<i2';
  readonly attributes: Json;
  /** NaN marks missing values. */
  readonly hasGaps?: boolean;
}

const QUICK = { id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 } as const;
const TIGHT = { ...QUICK, cname: 'zstd', clevel: 9 } as const;

/** Python's zarr 2 reads metadata as ASCII. */
function asciiJson(value: Json): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function writeAtomically(path: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.partial`, contents);
  renameSync(`${path}.partial`, path);
}

export class ZarrWriter {
  private readonly metadata: Record<string, Json>;
  private readonly changed = new Set(['.zgroup', '.zattrs']);
  private readonly compressor: typeof QUICK | typeof TIGHT;

  constructor(
    private readonly folder: string,
    attributes: Json,
    compression: 'quick' | 'tight' = 'quick',
  ) {
    this.metadata = { '.zgroup': { zarr_format: 2 }, '.zattrs': attributes };
    this.compressor = compression === 'quick' ? QUICK : TIGHT;
  }

  /** Declares an array that grows along its first dimension, one chunk a record. */
  define(name: string, { dimensions, shape, type, attributes, hasGaps }: ArraySpecification): void {
    this.metadata[`${name}/.zarray`] = {
      zarr_format: 2,
      shape: [...shape],
      chunks: shape.map((length) => Math.max(length, 1)),
      dtype: type,
      fill_value: hasGaps ? 'NaN' : null,
      order: 'C',
      compressor: this.compressor,
      filters: null,
    };
    this.metadata[`${name}/.zattrs`] = { ...attributes, _ARRAY_DIMENSIONS: dimensions };
    this.changed.add(`${name}/.zarray`).add(`${name}/.zattrs`);
  }

  /** Writes a whole array as one chunk. */
  async write(name: string, specification: ArraySpecification, values: Numbers): Promise<void> {
    this.define(name, specification);
    await this.writeChunk(name, 0, values);
  }

  async append(name: string, values: Numbers): Promise<void> {
    const shape = this.shapeOf(name);
    await this.writeChunk(name, shape[0], values);
    shape[0]++;
    this.changed.add(`${name}/.zarray`);
  }

  /** Makes what has been written visible. */
  commit(): void {
    for (const key of this.changed) writeAtomically(join(this.folder, key), asciiJson(this.metadata[key]));
    this.changed.clear();
    const consolidated = { zarr_consolidated_format: 1, metadata: this.metadata };
    writeAtomically(join(this.folder, '.zmetadata'), asciiJson(consolidated));
  }

  private shapeOf(name: string): number[] {
    return this.metadata[`${name}/.zarray`].shape as number[];
  }

  private async writeChunk(name: string, record: number, values: Numbers): Promise<void> {
    const key = [record, ...this.shapeOf(name).slice(1).fill(0)].join('.');
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    writeAtomically(join(this.folder, name, key), await Blosc.fromConfig(this.compressor).encode(bytes));
  }
}
