import type { Quantity } from '../../core/fields.js';
import { ZarrWriter } from '../../core/io/zarr-writer.js';
import type { Calendar } from '../../core/time/calendar.js';
import { type LedgerReport, QUANTITY_UNITS } from '../../ledger/ledger.js';
import { STORE_ATTRIBUTES } from './component-store.js';
import { TimeAxis } from './coordinates.js';

interface Series {
  readonly name: string;
  readonly units: string;
  readonly description: string;
  readonly value: number;
}

function seriesOf(report: LedgerReport): Series[] {
  return Object.entries(report).flatMap(([account, budgets]) =>
    Object.entries(budgets).flatMap(([quantity, { end, inflow, residual, relative }]) => {
      const series = (
        suffix: string,
        description: string,
        value: number,
        units = QUANTITY_UNITS[quantity as Quantity],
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
  private readonly writer: ZarrWriter;
  private readonly time: TimeAxis;
  private isDescribed = false;

  constructor(
    folder: string,
    calendar: Calendar,
    private readonly start: number,
  ) {
    this.writer = new ZarrWriter(folder, { ...STORE_ATTRIBUTES, title: 'Budgets of heat, water and salt' });
    this.time = new TimeAxis(this.writer, calendar, start);
    this.writer.commit();
  }

  async append(time: number, report: LedgerReport): Promise<void> {
    const all = seriesOf(report);
    if (!this.isDescribed) {
      this.isDescribed = true;
      for (const { name, units, description } of all) {
        this.writer.define(name, {
          dimensions: ['time'],
          shape: [0],
          type: '<f8',
          attributes: { units, long_name: description },
        });
      }
    }
    for (const { name, value } of all) await this.writer.append(name, Float64Array.of(value));
    await this.time.append(time, this.start, time);
    this.writer.commit();
  }
}
