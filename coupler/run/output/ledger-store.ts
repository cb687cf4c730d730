import type { Quantity } from '../../core/fields.js';
import type { Store } from '../../core/io/store.js';
import type { Calendar } from '../../core/time/calendar.js';
import { type LedgerReport, unitsOf } from '../../ledger/ledger.js';
import { TimeAxis } from './coordinates.js';
import type { Cursor } from './recorder.js';

interface Series {
  readonly name: string;
  readonly units: string;
  readonly description: string;
  readonly value: number;
}

function seriesOf(report: LedgerReport): Series[] {
  return Object.entries(report).flatMap(([account, budgets]) =>
    Object.entries(budgets).flatMap(([quantity, budget]) => {
      const { end, inflow, residual, relative } = budget;
      const series = (
        suffix: string,
        description: string,
        value: number,
        units = unitsOf(quantity as Quantity, budget),
      ): Series => ({
        name: `${account}_${quantity}_${suffix}`.replace(/\W/g, '_'),
        description: `${account}, ${quantity}: ${description}`,
        units,
        value,
      });
      return [
        series('stock', 'stock', end),
        series('residual', 'change of stock less all inflow, since the start', residual),
        series('relative', 'relative residual since the start', relative, '1'),
        ...Object.entries(inflow).map(([term, amount]) =>
          series(`inflow_${term}`, `inflow from ${term} since the start`, amount),
        ),
      ];
    }),
  );
}

/** The ledger at the end of each output period. */
export class LedgerStore {
  cursor: Cursor;
  private time?: TimeAxis;

  constructor(
    private readonly store: Store,
    private readonly calendar: Calendar,
    private readonly start: number,
  ) {
    this.cursor = { records: 0, from: start };
  }

  async append(time: number, report: LedgerReport): Promise<void> {
    const [all, { records, from }] = [seriesOf(report), this.cursor];
    // Its terms are known only once they have been booked.
    if (!this.time && time > this.start) {
      for (const { name, units, description } of all)
        this.store.define(name, {
          dimensions: ['time'],
          shape: [0],
          type: '<f8',
          attributes: { units, long_name: description },
        });
      this.time = new TimeAxis(this.store, this.calendar, this.start);
      this.store.begin(records);
    }
    if (time <= from) return;
    for (const { name, value } of all) await this.store.append(name, Float64Array.of(value));
    await this.time?.append(time, this.start, time);
    this.store.commit();
    this.cursor = { records: records + 1, from: time };
  }

  takeChanges(): string[] {
    return this.time ? this.store.takeChanges() : [];
  }
}
