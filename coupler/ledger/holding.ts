/** What the ledger is told of the way in which components are connected. */
import type { Component } from '../core/component.js';
import type { FieldName } from '../core/fields.js';

/** An array of a flux, or of its time integral, on a component's cells. */
export interface Holding {
  readonly component: Component;
  readonly field: FieldName;
  readonly values: Float64Array;
  /** 1 if positive values enter the component, −1 if they leave it. */
  readonly inward: number;
}

/** A component with the fluxes that it takes and gives. */
export interface Party {
  readonly component: Component;
  /** Between two fillings of its imports [s]. */
  readonly interval: number;
  readonly receipts: readonly Holding[];
  /** `reach` lists the cells from which a flux is taken, where those may not be all. */
  readonly sendings: readonly (Holding & { readonly reach?: Int32Array })[];
  /** What has been sent to it and not yet received, each with the mean that it last handed over. */
  readonly mailboxes: readonly (Holding & { readonly delivered: Float64Array })[];
}
