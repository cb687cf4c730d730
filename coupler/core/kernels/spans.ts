/** Cache blocking for work that stays within a span: several kernels take each span in turn, and the threads meet once. */
import { balancedStarts } from '../parallel/shares.js';
import { kernelSettings } from './backend.js';
import { callOf, inTurn, jobsOf } from './calls.js';
import type { Job, Plan, Task } from './tasks.js';
import { costOf } from './types.js';

/** Each thread takes one stretch of some lists of tasks. */
export function shareOut(lists: readonly (readonly Task[])[], threads: number): Task[][] {
  const work = lists.map((tasks) => tasks.reduce((sum, { job, span }) => sum + costOf(job.region.spans[span]), 0));
  const starts = balancedStarts(work, threads, 0);
  return starts.slice(1).map((end, thread) => lists.slice(starts[thread], end).flat());
}

/** Jobs with as many spans go together. */
export function planSpans(jobs: readonly Job[], threads: number): Plan {
  const countOf = ({ region }: Job): number => region.spans.length;
  const groups = [...new Set(jobs.map(countOf))].map((count) => {
    const group = jobs.filter((job) => countOf(job) === count);
    const lists = Array.from({ length: count }, (_, span) => group.map((job) => ({ job, span })));
    return shareOut(lists, threads);
  });
  return [Array.from({ length: threads }, (_, thread) => groups.flatMap((parts) => parts[thread]))];
}

/** As many threads as there are, if any of the jobs repays them. */
export function threadsFor(jobs: readonly Job[]): number {
  return jobs.some(({ region }) => region.threaded) ? kernelSettings().threads : 1;
}

/**
 * The same as these calls in turn, given one rule. What a kernel writes in its nth span, the others either leave alone
 * or touch only in the nth of as many spans. With anything but kernels among them, they are simply made in turn.
 */
export function spanBySpan(...calls: readonly (() => void)[]): () => void {
  const jobs = jobsOf(calls);
  if (!jobs || jobs.length === 0) return inTurn(...calls);
  const threads = threadsFor(jobs);
  return callOf([{ jobs, plan: () => planSpans(jobs, threads) }]);
}
