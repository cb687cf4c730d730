/** CF calendars. Model time is whole seconds since 1970-01-01 in the run's calendar; the wall clock plays no part. */
import { DAY } from '../constants.js';
import { InputError, suggest } from '../errors.js';

export const CALENDAR_NAMES = ['proleptic_gregorian', 'standard', 'julian', 'noleap', 'all_leap', '360_day'] as const;
export type CalendarName = (typeof CALENDAR_NAMES)[number];

export interface CalendarDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  /** From 1. */
  readonly day: number;
  /** Since midnight. */
  readonly seconds: number;
}

/** Months vary in length, so they are kept apart from the rest. */
export interface Duration {
  readonly months: number;
  readonly seconds: number;
}

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const EPOCH_YEAR = 1970;

/** The standard calendar is the Julian until 4 October 1582, which 15 October follows. */
const REFORM = { year: 1582, month: 10, firstLostDay: 5, lostDays: 10 };

const julianDays = (year: number): number => 365 * year + Math.ceil(year / 4);
const gregorianDays = (year: number): number => julianDays(year) - Math.ceil(year / 100) + Math.ceil(year / 400);

/** Days from the start of year 0 to the start of a year. */
const DAYS_BEFORE: Record<CalendarName, (year: number) => number> = {
  proleptic_gregorian: gregorianDays,
  // The Julian year 0 began two days before the Gregorian.
  standard: (year) => (year > REFORM.year ? gregorianDays(year) + 2 : julianDays(year)),
  julian: julianDays,
  noleap: (year) => 365 * year,
  all_leap: (year) => 366 * year,
  '360_day': (year) => 360 * year,
};

function padded(value: number, width = 2): string {
  return String(value).padStart(width, '0');
}

export class Calendar {
  constructor(readonly name: CalendarName = 'proleptic_gregorian') {
    if (!CALENDAR_NAMES.includes(name))
      throw new InputError(`There is no calendar "${name}". ${suggest(name, CALENDAR_NAMES)}`);
  }

  /** The number of a month's last day. */
  lastDay(year: number, month: number): number {
    const length = this.daysBefore(year + 1) - this.daysBefore(year) + this.lostIn(year, REFORM.month);
    return length === 360 ? 30 : MONTH_LENGTHS[month - 1] + (month === 2 ? length - 365 : 0);
  }

  /** A day that the reform took away counts as the first after it. */
  timeOf({ year, month, day, seconds }: CalendarDate): number {
    let days =
      this.daysBefore(year) + day - 1 - Math.min(this.lostIn(year, month), Math.max(0, day - REFORM.firstLostDay));
    for (let earlier = 1; earlier < month; earlier++) days += this.daysInMonth(year, earlier);
    return days * DAY + seconds;
  }

  dateOf(time: number): CalendarDate {
    const days = Math.floor(time / DAY);
    const year = this.yearOf(days);
    let [month, day] = [1, days - this.daysBefore(year) + 1];
    while (day > this.daysInMonth(year, month)) day -= this.daysInMonth(year, month++);
    return {
      year,
      month,
      day: day + (day < REFORM.firstLostDay ? 0 : this.lostIn(year, month)),
      seconds: time - days * DAY,
    };
  }

  /** From 0 at New Year to 1 at the next. */
  yearFraction(time: number): number {
    const year = this.yearOf(Math.floor(time / DAY));
    return (time / DAY - this.daysBefore(year)) / (this.daysBefore(year + 1) - this.daysBefore(year));
  }

  /** A day that the later month lacks becomes its last: a year after 29 February is 28 February. */
  add(time: number, duration: Duration, count = 1): number {
    const date = this.dateOf(time);
    const months = 12 * date.year + date.month - 1 + count * duration.months;
    const year = Math.floor(months / 12);
    const month = months - 12 * year + 1;
    const day = Math.min(date.day, this.lastDay(year, month));
    return this.timeOf({ year, month, day, seconds: date.seconds }) + count * duration.seconds;
  }

  /** Reads an ISO 8601 date, with or without a time of day in UTC. */
  parse(text: string): number {
    const parts = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?Z?)?$/.exec(text);
    if (!parts) throw new InputError(`"${text}" is not a date. Write it as 2001-01-01 or 2001-01-01T12:00.`);
    const [year, month, day, hour, minute, second] = parts.slice(1).map((part) => Number(part ?? 0));
    if (month < 1 || month > 12)
      throw new InputError(`"${text}" has no such month. Write the year, the month, then the day.`);
    const lastDay = this.lastDay(year, month);
    if (day < 1 || day > lastDay) {
      throw new InputError(`${text} is not in the ${this.name} calendar. Choose a day from 1 to ${lastDay}.`);
    }
    if (day >= REFORM.firstLostDay && day < REFORM.firstLostDay + this.lostIn(year, month)) {
      throw new InputError(
        `${text} is not in the standard calendar, which goes from 4 to 15 October 1582. Use proleptic_gregorian.`,
      );
    }
    return this.timeOf({ year, month, day, seconds: 3600 * hour + 60 * minute + second });
  }

  format(time: number): string {
    const { year, month, day, seconds } = this.dateOf(time);
    const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map((part) => padded(part));
    return `${padded(year, 4)}-${padded(month)}-${padded(day)}T${clock.join(':')}`;
  }

  private lostIn(year: number, month: number): number {
    return this.name === 'standard' && year === REFORM.year && month === REFORM.month ? REFORM.lostDays : 0;
  }

  private daysInMonth(year: number, month: number): number {
    return this.lastDay(year, month) - this.lostIn(year, month);
  }

  private daysBefore(year: number): number {
    return DAYS_BEFORE[this.name](year) - DAYS_BEFORE[this.name](EPOCH_YEAR);
  }

  private yearOf(days: number): number {
    let year = EPOCH_YEAR + Math.floor(days / 365);
    while (this.daysBefore(year) > days) year--;
    while (this.daysBefore(year + 1) <= days) year++;
    return year;
  }
}
