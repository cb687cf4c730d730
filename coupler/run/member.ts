import type { Component, Packet } from '../core/component.js';
import type { Calendar } from '../core/time/calendar.js';
import type { Holding, Ledger } from '../ledger/ledger.js';
import { Inbox } from './inbox.js';
import type { Mailbox } from './mailbox.js';
import { watchState } from './watch.js';

/** A component with all that the coupler keeps for it. */
export class Member {
  readonly inbox: Inbox;
  /** Where its flux imports gather. */
  readonly mailboxes: Mailbox[] = [];
  /** Its state imports, each with the inbox array that it is copied from. */
  readonly copies: { readonly from: Float64Array; readonly to: Float64Array }[] = [];
  /** Its flux exports, each with the call that sends it on. */
  readonly sendings: (Holding & { send(duration: number): void })[] = [];
  private bookings: (() => void)[] = [];
  private readonly checkState: (when: () => string) => void;

  constructor(
    readonly component: Component,
    /** How often it is brought up to the clock [s]: a whole number of its own steps. */
    readonly interval: number,
    private readonly calendar: Calendar,
  ) {
    this.inbox = new Inbox(component);
    this.checkState = watchState(component);
  }

  start(time: number): void {
    const when = (): string => this.calendar.format(time);
    this.checkState(when);
    this.component.start(time, this.calendar);
    this.inbox.expect(time, true, when);
  }

  openBooks(ledger: Ledger): void {
    // Imports are booked from the component's own arrays after its step: as received, not as sent.
    const received = this.mailboxes.map(({ component, field, inward, destination }) => ({ component, field, inward, values: destination }));
    this.bookings = [...[...received, ...this.sendings].map((holding) => ledger.transfer(holding)), ...ledger.sources(this.component)];
  }

  /** Advances over the interval that ends at `end`. */
  advanceTo(end: number, announce: (packet: Packet) => void): void {
    const { component } = this;
    for (const { from, to } of this.copies) to.set(from);
    for (const { deliver, field, destination } of this.mailboxes) {
      deliver(this.interval);
      announce({ field, time: end, values: destination });
    }
    for (let time = end - this.interval; time < end; time += component.step) {
      const when = (): string => this.calendar.format(time + component.step);
      component.advance(time);
      this.checkState(when);
      this.inbox.expect(time + component.step, false, when);
      for (const book of this.bookings) book();
      for (const { send } of this.sendings) send(component.step);
    }
  }
}
