import type { Layout } from '../../coupler/core/grid/layout.js';

/** Hands out volumes whose contents are undefined until written, except for the dry level, which stays zero. */
export type Lender = <Name extends string>(...names: Name[]) => Record<Name, Float64Array>;

/**
 * Work arrays for the two halves of a step. The tracers' half starts when the flow's has ended, so both draw on
 * the same volumes, and a step touches a third less memory.
 */
export function createWorkspace(layout: Layout): { readonly forFlow: Lender; readonly forTracers: Lender } {
  const pool: Float64Array[] = [];
  const lender = (): Lender => {
    let lent = 0;
    const next = (): Float64Array => pool[lent++] ?? pool[pool.push(layout.volume()) - 1];
    return <Name extends string>(...names: Name[]) =>
      Object.fromEntries(names.map((name) => [name, next()])) as Record<Name, Float64Array>;
  };
  return { forFlow: lender(), forTracers: lender() };
}
