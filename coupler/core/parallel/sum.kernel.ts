/**
 * Sums that do not depend on order (Demmel and Nguyen 2013). Each term is cut into three pieces on a ladder of
 * powers of two set by the largest term. Pieces on one rung add without rounding, so they add alike in any order.
 */
import { binaryExponent, powerOfTwo } from '../kernels/intrinsics.js';
import { maximum } from '../kernels/math.kernel.js';
import type { Cells, Int, Sized, Span } from '../kernels/types.js';

/** Independent running totals, so that the loops vectorise. */
export const LANES: Int = 64;
/** Bits per rung: 2²⁶ terms add exactly, and what falls below the last rung is 2⁻⁸¹ of the largest term. */
const RUNG = 27;
/** Added and taken away again, this times a unit rounds a number to whole units. */
const ROUNDER = 1.5 * 4503599627370496;

export interface Rungs {
  readonly high: Sized<'lanes'>;
  readonly middle: Sized<'lanes'>;
  readonly low: Sized<'lanes'>;
  /** Absolute values, on the highest rung only: they set a scale and need no more. */
  readonly size: Sized<'lanes'>;
}

/** Leaves it in the first lane of `largest`. */
export function findLargestTerm(span: Span, weights: Cells, values: Cells, largest: Sized<'lanes'>): void {
  for (let lane = 0; lane < LANES; lane++) largest[lane] = 0;
  for (let offset = 0; offset < span.last - span.first; offset += LANES) {
    const first = span.first + offset;
    const last = first + LANES < span.last ? first + LANES : span.last;
    for (let cell = first; cell < last; cell++) {
      const weight = weights[cell];
      const term = weight * values[cell];
      largest[cell - first] = maximum(weight === 0 ? 0 : Math.abs(term), largest[cell - first]);
    }
  }
  for (let lane = 1; lane < LANES; lane++) largest[0] = maximum(largest[lane], largest[0]);
}

export function addTerms(span: Span, weights: Cells, values: Cells, rungs: Rungs, largest: number): void {
  const highRounder = ROUNDER * powerOfTwo(maximum(binaryExponent(largest), -900) + 1 - RUNG);
  const middleRounder = highRounder * powerOfTwo(-RUNG);
  const lowRounder = middleRounder * powerOfTwo(-RUNG);
  for (let lane = 0; lane < LANES; lane++) {
    rungs.high[lane] = 0;
    rungs.middle[lane] = 0;
    rungs.low[lane] = 0;
    rungs.size[lane] = 0;
  }
  for (let offset = 0; offset < span.last - span.first; offset += LANES) {
    const first = span.first + offset;
    const last = first + LANES < span.last ? first + LANES : span.last;
    for (let cell = first; cell < last; cell++) {
      const weight = weights[cell];
      const product = weight * values[cell];
      const term = weight === 0 ? 0 : product;
      const high = term + highRounder - highRounder;
      const middle = term - high + middleRounder - middleRounder;
      rungs.high[cell - first] += high;
      rungs.middle[cell - first] += middle;
      rungs.low[cell - first] += term - high - middle + lowRounder - lowRounder;
      rungs.size[cell - first] += Math.abs(high);
    }
  }
}
