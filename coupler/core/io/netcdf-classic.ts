/** Reads NetCDF classic files (CDF-1, CDF-2 and CDF-5), one slice at a time. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../errors.js';
import type { Attributes, DataFile, FileVariable } from './data-file.js';

interface NumberType {
  readonly size: number;
  get(bytes: Buffer, offset: number): number;
}

const CHARACTER = 2;
/** By the format's type code. */
const TYPES: Readonly<Record<number, NumberType>> = {
  1: { size: 1, get: (bytes, offset) => bytes.readInt8(offset) },
  2: { size: 1, get: (bytes, offset) => bytes.readUInt8(offset) },
  3: { size: 2, get: (bytes, offset) => bytes.readInt16BE(offset) },
  4: { size: 4, get: (bytes, offset) => bytes.readInt32BE(offset) },
  5: { size: 4, get: (bytes, offset) => bytes.readFloatBE(offset) },
  6: { size: 8, get: (bytes, offset) => bytes.readDoubleBE(offset) },
  7: { size: 1, get: (bytes, offset) => bytes.readUInt8(offset) },
  8: { size: 2, get: (bytes, offset) => bytes.readUInt16BE(offset) },
  9: { size: 4, get: (bytes, offset) => bytes.readUInt32BE(offset) },
  10: { size: 8, get: (bytes, offset) => Number(bytes.readBigInt64BE(offset)) },
  11: { size: 8, get: (bytes, offset) => Number(bytes.readBigUInt64BE(offset)) },
};

function kindOf(type: NumberType): FileVariable['kind'] {
  if (type === TYPES[CHARACTER]) return 'text';
  return type === TYPES[5] || type === TYPES[6] ? 'float' : 'integer';
}

const toWords = (bytes: number): number => Math.ceil(bytes / 4) * 4;
const product = (factors: readonly number[]): number => factors.reduce((total, factor) => total * factor, 1);

function withFile<Result>(
  path: string,
  use: (bytesAt: (position: number, length: number) => Buffer, size: number) => Result,
): Result {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    return use((position, length) => {
      if (length < 0 || position < 0 || position + length > size) {
        throw new InputError(`${path} is cut short or damaged. Download or write it again.`);
      }
      const bytes = Buffer.allocUnsafe(length);
      readSync(descriptor, bytes, 0, length, position);
      return bytes;
    }, size);
  } finally {
    closeSync(descriptor);
  }
}

class Header {
  private position = 0;
  private readonly version: number;

  constructor(
    private readonly path: string,
    private readonly bytesAt: (position: number, length: number) => Buffer,
  ) {
    const magic = this.bytes(4);
    this.version = magic[3];
    if (magic.toString('latin1', 0, 3) !== 'CDF' || ![1, 2, 5].includes(this.version)) {
      throw new InputError(`${path} is not a NetCDF classic file.`);
    }
  }

  /** A count or a length; all bits set, which marks a file still being written, reads as −1. */
  count(): number {
    if (this.version === 5) return Number(this.bytes(8).readBigInt64BE());
    const value = this.bytes(4).readUInt32BE();
    return value === 0xffffffff ? -1 : value;
  }

  offset(): number {
    return this.version === 1 ? this.bytes(4).readUInt32BE() : Number(this.bytes(8).readBigInt64BE());
  }

  name(): string {
    return this.bytes(this.count()).toString('utf8');
  }

  type(): NumberType {
    const type = TYPES[this.bytes(4).readInt32BE()];
    if (!type) throw new InputError(`${this.path} has a damaged header. Download or write it again.`);
    return type;
  }

  repeat<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(item());
    return items;
  }

  list<Item>(item: () => Item): Item[] {
    this.bytes(4);
    return this.repeat(item);
  }

  /** Adds the names of those that are floats to `floats`. */
  attributes(floats?: Set<string>): Attributes {
    const entries = this.list(() => {
      const [name, type, count] = [this.name(), this.type(), this.count()];
      const bytes = this.bytes(count * type.size);
      if (kindOf(type) === 'float') floats?.add(name);
      if (type === TYPES[CHARACTER]) return [name, bytes.toString('utf8').replace(/\0+$/, '')];
      return [name, Array.from({ length: count }, (_, index) => type.get(bytes, index * type.size))];
    });
    return Object.fromEntries(entries);
  }

  private bytes(length: number): Buffer {
    const bytes = this.bytesAt(this.position, length);
    this.position += toWords(length);
    return bytes;
  }
}

export function openNetcdfClassic(path: string): DataFile {
  return withFile(path, (bytesAt, fileSize) => {
    const header = new Header(path, bytesAt);
    const statedRecords = header.count();
    const dimensions = header.list(() => ({ name: header.name(), length: header.count() }));
    const attributes = header.attributes();
    const entries = header.list(() => {
      const [name, axes] = [header.name(), header.repeat(() => dimensions[header.count()])];
      if (axes.some((axis) => !axis)) throw new InputError(`${path} has a damaged header. Download or write it again.`);
      // The stored size overflows for large variables, so it is passed over and worked out from the shape.
      const floatAttributes = new Set<string>();
      const [own, type, , begin] = [header.attributes(floatAttributes), header.type(), header.count(), header.offset()];
      const stepLength = product(axes.slice(1).map(({ length }) => length));
      return { name, axes, own, floatAttributes, type, begin, stepLength, isRecord: axes[0]?.length === 0 };
    });
    const recorded = entries.filter(({ isRecord }) => isRecord);
    const stepSizes = recorded.map(({ stepLength, type }) => stepLength * type.size);
    // A lone record variable is not padded.
    const recordSize = stepSizes.length === 1 ? stepSizes[0] : stepSizes.reduce((sum, size) => sum + toWords(size), 0);
    const records = statedRecords >= 0 ? statedRecords : Math.floor((fileSize - recorded[0]?.begin) / recordSize);

    const variables = entries.map(
      ({ name, axes, own, floatAttributes, type, begin, stepLength, isRecord }): [string, FileVariable] => {
        const shape = axes.map(({ length }) => length || records);
        const stepSize = stepLength * type.size;
        const read = (first = 0, count = (shape[0] ?? 1) - first): Float64Array =>
          withFile(path, (dataAt) => {
            const blocks = isRecord
              ? Array.from({ length: count }, (_, step) => dataAt(begin + (first + step) * recordSize, stepSize))
              : [dataAt(begin + first * stepSize, count * stepSize)];
            const bytes = Buffer.concat(blocks);
            const values = new Float64Array(count * stepLength);
            for (let index = 0; index < values.length; index++) values[index] = type.get(bytes, index * type.size);
            return values;
          });
        return [
          name,
          {
            dimensions: axes.map((axis) => axis.name),
            shape,
            attributes: own,
            floatAttributes,
            kind: kindOf(type),
            size: type.size,
            read,
          },
        ];
      },
    );
    return { path, attributes, variables: new Map(variables) };
  });
}
