/** Cache blocking for work that stays within a span: several kernels take each span in turn, and the threads meet once. */
import { balancedStarts } from '../parallel/shares.js';
import { kernelSettings } from './backend.js';
import { callOf, inTurn, jobsOf, type Step, stepsOf } from './calls.js';
import type { Job, Plan, Task } from './tasks.js';
import { type Blocks, costOf } from './types.js';

/** Each thread takes one stretch of the `count` blocks, and all the jobs go through each block in turn. */
function shareBlocks(jobs: readonly Job[], count: number, threads: number, isInBlocks: boolean): Task[][] {
  const blocks = Array.from({ length: count }, (_, block) =>
    jobs.flatMap((job) => {
      const [from, to] = (isInBlocks && job.region.blocks?.starts.slice(block, block + 2)) || [block, block + 1];
      return Array.from({ length: to - from }, (_, place) => ({ job, span: from + place }));
    }),
  );
  const work = blocks.map((tasks) => tasks.reduce((sum, { job, span }) => sum + costOf(job.region.spans[span]), 0));
  const starts = balancedStarts(work, threads, 0);
  return starts.slice(1).map((end, thread) => blocks.slice(starts[thread], end).flat());
}

/** Jobs with as many spans go together. */
export function planSpans(jobs: readonly Job[], threads: number): Plan {
  const countOf = ({ region }: Job): number => region.spans.length;
  const groups = [...new Set(jobs.map(countOf))].map((count) =>
    shareBlocks(
      jobs.filter((job) => countOf(job) === count),
      count,
      threads,
      false,
    ),
  );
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

/**
 * The same as these calls in turn, if what a kernel writes in one block the others touch only there. Each run of
 * kernels whose regions are cut alike goes through a block at a time. Any other call waits for all before it.
 */
export function blockByBlock(...calls: readonly (() => void)[]): () => void {
  const runs: (Step | Job[])[] = [];
  for (const step of stepsOf(calls)) {
    const before = runs.at(-1);
    const job = typeof step !== 'function' && step.jobs?.length === 1 ? step.jobs[0] : undefined;
    if (!job?.region.blocks) runs.push(step);
    else if (Array.isArray(before) && before[0].region.blocks?.family === job.region.blocks.family) before.push(job);
    else runs.push([job]);
  }
  return callOf(
    runs.map((run) => {
      if (!Array.isArray(run)) return run;
      const [count, threads] = [(run[0].region.blocks as Blocks).starts.length - 1, threadsFor(run)];
      return { plan: () => [shareBlocks(run, count, threads, true)] };
    }),
  );
}
