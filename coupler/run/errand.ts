/**
 * Steps that a component takes ahead of its turn, while others work. What it publishes is held back until its turn
 * comes, so neither the fields nor the ledger's sums depend on who finished first.
 */
import type { Component } from '../core/component.js';
import type { Inbox } from './inbox.js';

/** For each step, the call that puts its exports and sources where they would be had it just been taken. */
export type Errand = Promise<(() => void)[]>;

/** Steps from `start` to `end`. `check` follows each step, and is given the time at which that began. */
export async function runErrand(
  component: Component,
  inbox: Inbox,
  [start, end]: readonly [number, number],
  check: (time: number) => void,
): Errand {
  const steps: (() => void)[] = [];
  for (let time = start; time < end; time += component.step) {
    const release = inbox.hold();
    await component.advance(time);
    check(time);
    const inflows = [...component.sources.map(({ values }) => values), ...Object.values(component.convergence ?? {})];
    const sources = (inflows as Float64Array[]).map((values) => [values, values.slice()]);
    steps.push(() => {
      release();
      for (const [live, kept] of sources) live.set(kept);
    });
  }
  return steps;
}
