import koffi from 'koffi';
import { expectKernel, kernelSettings, loadKernel, type NativeKernel } from './backend.js';
import { releaseScratch } from './intrinsics.js';
import { type Region, type Slot, SPAN_FIELDS, type Span, type Translation } from './types.js';

type Prefix<List extends unknown[]> = List extends [...infer Head, unknown] ? List | Prefix<Head> : [];
type After<List extends unknown[], Head extends unknown[]> = List extends [
  ...{ [Key in keyof Head]: unknown },
  ...infer Rest,
]
  ? Rest
  : never;

function valueAt(values: readonly unknown[], path: Slot['path']): unknown {
  return path.reduce<unknown>((parent, key) => (parent as Record<string | number, unknown> | undefined)?.[key], values);
}

/** What is wrong with an argument, if anything. Native code checks nothing, so this stands between it and a crash. */
function faultOf(value: unknown, slot: Slot, sizes: Region['sizes']): string | undefined {
  if (slot.kind === 'boolean') return typeof value === 'boolean' ? undefined : 'must be true or false';
  if (slot.kind === 'double') return typeof value === 'number' ? undefined : 'must be a number';
  if (slot.kind === 'int') return Number.isInteger(value) ? undefined : 'must be a whole number';
  const type = slot.kind === 'doubles' ? Float64Array : Int32Array;
  if (!(value instanceof type)) return `must be a ${type.name}`;
  const unknown = [slot.length, slot.bound].find((name) => name !== undefined && !(name in sizes));
  if (unknown) return `has the size "${unknown}", which the region lacks`;
  const length = sizes[slot.length as string];
  if (value.length < length) return `holds ${value.length} values but needs ${length}`;
  const bound = slot.bound === undefined ? undefined : sizes[slot.bound];
  for (let place = 0; bound !== undefined && place < value.length; place++) {
    if (value[place] < 0 || value[place] >= bound) return `points outside 0 to ${bound}`;
  }
  return undefined;
}

function bindNative(
  name: string,
  translation: Translation,
  region: Region,
  fixed: unknown[],
): (...open: number[]) => void {
  const { slots, source } = translation;
  const doubles = new Float64Array(slots.length + 1);
  const addresses = new BigUint64Array(doubles.buffer);
  const values = slots.map((slot) => valueAt(fixed, slot.path));
  values.forEach((value, index) => {
    if (ArrayBuffer.isView(value)) addresses[index] = value.byteLength > 0 ? koffi.address(value) : 0n;
    else doubles[index] = Number(value);
  });
  const spans = Int32Array.from([...region.spans.flatMap((span) => SPAN_FIELDS.map((field) => span[field])), 0]);
  // The C side holds bare addresses; the closure keeps the arrays behind them alive.
  const block = { values, spans, slotAddress: koffi.address(doubles), spanAddress: koffi.address(spans) };
  const firstOpen = slots.filter((slot) => slot.path[0] < fixed.length).length;
  const threads = region.threaded ? kernelSettings().threads : 1;
  expectKernel(name, source);
  let native: NativeKernel | undefined;
  return (...open: number[]): void => {
    for (let index = 0; index < open.length; index++) doubles[firstOpen + index] = open[index];
    native ??= loadKernel(name, source);
    native(block.slotAddress, block.spanAddress, region.spans.length, threads);
  };
}

/**
 * Ties a kernel to a region and to its leading arguments, which are checked here, once.
 * Trailing numbers may be left open and given at each call. Numbers inside records are read now and not again.
 */
export function bind<Arguments extends unknown[], Fixed extends Prefix<Arguments>>(
  kernel: (span: Span, ...rest: Arguments) => void,
  region: Region,
  ...fixed: Fixed
): (...open: After<Arguments, Fixed>) => void {
  const { translation } = kernel as { translation?: Translation };
  if (!translation) throw new Error(`${kernel.name} has not been translated; is it exported from a *.kernel.ts file?`);
  for (const slot of translation.slots) {
    const isOpen = slot.path[0] >= fixed.length && slot.path.length === 1 && slot.kind === 'double';
    const fault = isOpen ? undefined : faultOf(valueAt(fixed, slot.path), slot, region.sizes);
    if (fault) throw new Error(`Argument ${slot.path.join('.')} of the kernel ${kernel.name} ${fault}.`);
  }
  if (kernelSettings().backend === 'native') return bindNative(kernel.name, translation, region, fixed) as () => void;
  return (...open: unknown[]): void => {
    const all = [...fixed, ...open] as Arguments;
    for (const span of region.spans) {
      kernel(span, ...all);
      releaseScratch();
    }
  };
}

/** One call that makes several in turn. */
export function inTurn(...calls: readonly (() => void)[]): () => void {
  return (): void => {
    for (const call of calls) call();
  };
}
