/** Output is an ordinary subscriber to the model's streams. */
import { join } from 'node:path';
import type { Calendar, Duration } from '../../core/time/calendar.js';
import { parseDuration } from '../../core/time/duration.js';
import type { CoupledModel } from '../model.js';
import { ComponentStore } from './component-store.js';
import { LedgerStore } from './ledger-store.js';

export interface Output {
  /** Writes the last, partial period. Call it after the run, whether or not that failed. */
  close(): Promise<void>;
}

/** Periods of whole months follow the calendar's months, or its years; others are counted from the start. */
function originOf(calendar: Calendar, start: number, period: Duration): number {
  if (period.seconds > 0) return start;
  const { year, month } = calendar.dateOf(start);
  return calendar.timeOf({ year, month: period.months % 12 === 0 ? 1 : month, day: 1, seconds: 0 });
}

/** Writes `<role>.zarr` and `ledger.zarr` in `folder`, with means over `every`, an ISO 8601 duration. */
export function recordOutput(model: CoupledModel, folder: string, every = 'P1M'): Output {
  const { calendar, time: start } = model;
  const period = parseDuration(every);
  const origin = originOf(calendar, start, period);
  const stores = new Map(
    model.components.map((component) => [
      component,
      new ComponentStore(join(folder, `${component.role}.zarr`), component, calendar, start),
    ]),
  );
  const ledger = new LedgerStore(join(folder, 'ledger.zarr'), calendar, start);
  let periods = 1;
  let written = start;
  const flush = async (): Promise<void> => {
    for (const store of stores.values()) await store.flush();
    if (model.time > written) await ledger.append(model.time, model.report());
    written = model.time;
  };
  const accumulating = model.attach(model.advances, ({ component, duration }) =>
    stores.get(component)?.accumulate(duration),
  );
  const flushing = model.attach(model.settlements, ({ time }) => {
    if (time < calendar.add(origin, period, periods)) return undefined;
    while (calendar.add(origin, period, periods) <= time) periods++;
    return flush();
  });
  return {
    close: (): Promise<void> => {
      accumulating.unsubscribe();
      flushing.unsubscribe();
      return flush();
    },
  };
}
