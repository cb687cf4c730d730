/** Writes consolidated Zarr v2 stores. A reader never meets half a file, or metadata that is ahead of its chunks. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Blosc } from 'numcodecs';
import { InputError } from '../errors.js';
import { writeAtomically } from './durable.js';
import type { ArraySpecification, Numbers, Store } from './store.js';

type Json = Record<string, unknown>;

const QUICK = { id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 } as const;
const TIGHT = { ...QUICK, cname: 'zstd', clevel: 9 } as const;

/** Python's zarr 2 reads metadata as ASCII. */
function asciiJson(value: Json): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export class ZarrWriter implements Store {
  private readonly metadata: Record<string, Json>;
  private readonly changed = new Set(['.zgroup', '.zattrs']);
  private readonly folders = new Set<string>();
  private readonly written = new Set<string>();
  private readonly compressor: typeof QUICK | typeof TIGHT;

  constructor(
    private readonly folder: string,
    attributes: Json,
    compression: 'quick' | 'tight' = 'quick',
    /** No reader knows of the folder yet, so its files need not appear at once. */
    private readonly isHidden = false,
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

  begin(records: number): void {
    const growing = Object.keys(this.metadata)
      .filter((key) => key.endsWith('/.zarray'))
      .map((key) => key.split('/')[0])
      .filter((name) => this.shapeOf(name)[0] === 0);
    const chunksOf = (name: string): string[] =>
      (existsSync(join(this.folder, name)) ? readdirSync(join(this.folder, name)) : []).filter((file) =>
        /^\d/.test(file),
      );
    const isKept = (file: string): boolean => Number.parseInt(file, 10) < records && !file.endsWith('.partial');
    for (const name of growing) {
      if (
        chunksOf(name).filter((file) => isKept(file) && statSync(join(this.folder, name, file)).size > 0).length <
        records
      )
        throw new InputError(
          `${join(this.folder, name)} has lost some of its ${records} records. Restore it, or branch a new run from the checkpoint.`,
        );
      this.shapeOf(name)[0] = records;
    }
    this.commit();
    for (const name of growing)
      for (const file of chunksOf(name)) if (!isKept(file)) rmSync(join(this.folder, name, file));
  }

  async append(name: string, values: Numbers): Promise<void> {
    const shape = this.shapeOf(name);
    await this.writeChunk(name, shape[0], values);
    shape[0]++;
    this.changed.add(`${name}/.zarray`);
  }

  /** For an array that was defined one chunk long: writes or rewrites a chunk, and gives the array this many records. */
  async writeRecords(name: string, chunk: number, values: Numbers, records: number): Promise<void> {
    this.shapeOf(name)[0] = records;
    await this.writeChunk(name, chunk, values);
    this.changed.add(`${name}/.zarray`);
  }

  /** Makes what has been written visible. */
  commit(): void {
    for (const key of this.changed) this.put(key, asciiJson(this.metadata[key]));
    this.changed.clear();
    const consolidated = { zarr_consolidated_format: 1, metadata: this.metadata };
    this.put('.zmetadata', asciiJson(consolidated));
  }

  takeChanges(): string[] {
    const paths = [...this.written];
    this.written.clear();
    return paths;
  }

  private put(key: string, contents: string | Uint8Array, isHidden = this.isHidden): void {
    const path = join(this.folder, key);
    if (isHidden) {
      if (!this.folders.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
      this.folders.add(dirname(path));
      writeFileSync(path, contents);
    } else writeAtomically(path, contents);
    this.written.add(path);
  }

  private shapeOf(name: string): number[] {
    return this.metadata[`${name}/.zarray`].shape as number[];
  }

  private async writeChunk(name: string, record: number, values: Numbers): Promise<void> {
    const key = [record, ...this.shapeOf(name).slice(1).fill(0)].join('.');
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    // A record beyond the array's shape is not yet part of it.
    const isHidden = this.isHidden || record >= this.shapeOf(name)[0];
    this.put(join(name, key), await Blosc.fromConfig(this.compressor).encode(bytes), isHidden);
  }
}
