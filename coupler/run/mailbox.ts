import type { Component } from '../core/component.js';
import type { FieldName } from '../core/fields.js';
import { addScaled, drain } from '../core/kernels/arrays.kernel.js';
import { bind } from '../core/kernels/bind.js';
import { allocate } from '../core/kernels/memory.js';
import { cellRegion } from '../core/kernels/regions.js';
import type { Holding } from '../ledger/holding.js';

/** Gathers a flux until its receiver next advances. What waits here is a stock of the ledger, and part of a checkpoint. */
export class Mailbox implements Holding {
  /** The flux × the time for which it has flowed. */
  readonly values: Float64Array;
  /** What it last handed over, by which the ledger finds a cell that has changed its import. */
  readonly delivered: Float64Array;
  /** Adds what `source` now holds, as flowing for this long [s]. */
  readonly post: (duration: number) => void;
  /** Empties the box into the receiver's import, as a mean over this long [s]. */
  readonly deliver: (duration: number) => void;

  constructor(
    readonly component: Component,
    readonly field: FieldName,
    readonly inward: number,
    source: Float64Array,
    destination: Float64Array,
  ) {
    const region = cellRegion(component.mesh.size);
    this.values = allocate(component.mesh.size);
    this.post = bind(addScaled, region, this.values, source);
    this.delivered = allocate(component.mesh.size);
    const empty = bind(drain, region, destination, this.values);
    this.deliver = (duration: number): void => {
      empty(duration);
      this.delivered.set(destination);
    };
  }
}
