import koffi from 'koffi';

const CACHE_LINE = 64; // [bytes]
const PAGE = 4096; // [bytes]
let allocations = 0;

/**
 * A zeroed array that starts on a cache line. Successive arrays start on different lines of a page:
 * a kernel that walks twenty arrays in step would otherwise have them all compete for one cache set.
 */
export function allocate(length: number): Float64Array {
  const buffer = new ArrayBuffer(8 * length + PAGE);
  const wanted = (5 * CACHE_LINE * allocations++) % PAGE;
  const offset = (wanted + PAGE - Number(koffi.address(buffer) % BigInt(PAGE))) % PAGE;
  return new Float64Array(buffer, offset, length);
}

/** A record of zeroed arrays of one length. */
export function allocateEach<Name extends string>(length: number, ...names: Name[]): Record<Name, Float64Array> {
  return Object.fromEntries(names.map((name) => [name, allocate(length)])) as Record<Name, Float64Array>;
}
