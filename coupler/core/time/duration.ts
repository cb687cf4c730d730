import { DAY, HOUR } from '../constants.js';
import { InputError } from '../errors.js';
import type { Duration } from './calendar.js';

const PATTERN = /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const LONGEST = 10000; // [years]
const SPOKEN: readonly [RegExp, string][] = [
  [/^(y|yr|years?)$/, 'P#Y'],
  [/^(mo|mon|months?)$/, 'P#M'],
  [/^(w|weeks?)$/, 'P#W'],
  [/^(d|days?)$/, 'P#D'],
  [/^(h|hr|hours?)$/, 'PT#H'],
  [/^(min|minutes?)$/, 'PT#M'],
  [/^(s|sec|seconds?|)$/, 'PT#S'],
];

function adviceFor(text: string): string {
  const [, count, word] = /^P?T?(\d+) *([a-z]*)$/i.exec(text) ?? [];
  const form = count && SPOKEN.find(([pattern]) => pattern.test(word.toLowerCase()))?.[1];
  return form ? `Did you mean "${form.replace('#', count)}"?` : 'Write it with whole numbers, as P1Y, P30D or PT1H30M.';
}

/** Reads a positive ISO 8601 duration. */
export function parseDuration(text: string): Duration {
  const parts = PATTERN.exec(text);
  if (!parts) throw new InputError(`"${text}" is not an ISO 8601 duration. ${adviceFor(text)}`);
  const [years, months, weeks, days, hours, minutes, seconds] = parts.slice(1).map((part) => Number(part ?? 0));
  const duration = {
    months: 12 * years + months,
    seconds: (7 * weeks + days) * DAY + hours * HOUR + 60 * minutes + seconds,
  };
  const length = duration.months / 12 + duration.seconds / (365 * DAY); // [years]
  if (length === 0 || length > LONGEST) {
    throw new InputError(`The duration "${text}" is out of range. Give one from a second to ${LONGEST} years.`);
  }
  return duration;
}

/** Reads a duration of fixed length [s]. */
export function parseSeconds(text: string): number {
  const { months, seconds } = parseDuration(text);
  if (months > 0) {
    throw new InputError(`"${text}" counts months or years, whose length varies. Use days, or minutes as in PT30M.`);
  }
  return seconds;
}
