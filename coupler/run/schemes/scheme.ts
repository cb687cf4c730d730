/** How the ocean and the faster components above it take turns within a coupling interval. */
import type { Variable } from '../../core/variable.js';
import type { Member } from '../member.js';

export const SCHEME_NAMES = ['sequential', 'concurrent', 'schwarz'] as const;

/** What a scheme may use of the model. */
export interface Stage {
  readonly members: readonly Member[];
  readonly ocean: Member;
  readonly surfaceState: readonly Variable[];
  /** Steps all components through the interval from `start`, unseen by the ledger and by subscribers. */
  rehearse(start: number): Promise<void>;
}

export interface Scheme {
  /** Before the interval that begins at `start`. */
  begin?(start: number): void | Promise<void>;
  /** Before the fluxes of the tick between two times. */
  beforeTick?(from: number, to: number): void;
}

/** The air goes first, over the sea as it was; the ocean follows with the fluxes of the same interval. */
export const SEQUENTIAL: Scheme = {};

/** Neither waits for the other: the ocean takes its mail at the start, and so has the fluxes of the interval before. */
export function concurrent(ocean: Member): Scheme {
  ocean.collectsEarly = true;
  return {
    begin(start: number): void {
      ocean.collect();
      if (ocean.isAsynchronous) ocean.setOff(start + ocean.interval);
    },
  };
}
