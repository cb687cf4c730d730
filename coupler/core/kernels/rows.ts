/** Cache blocking: several kernels take each row of a grid in turn, while it is in the cache, and the threads meet less often. */
import { balancedStarts } from '../parallel/shares.js';
import { callOf, inTurn, jobsOf } from './calls.js';
import { threadsFor } from './spans.js';
import type { Job, Plan, Task } from './tasks.js';
import { costOf } from './types.js';

/** A stage's tasks, by the row of the plane. */
function tasksByRow(jobs: readonly Job[]): Task[][] {
  const rows: Task[][] = [];
  for (const job of jobs) {
    job.region.spans.forEach(({ first, row }, span) => {
      const j = Math.floor(first / row);
      rows[j] = [...(rows[j] ?? []), { job, span }];
    });
  }
  return rows;
}

/**
 * Each thread works up a band of rows, each stage one row behind the last. Near another band a stage lacks its
 * neighbours, so it leaves those rows to a second phase. Bands too narrow for that take the stages one by one.
 */
export function planRows(stages: readonly (readonly Job[])[], threads: number): Plan {
  const byRow = stages.map(tasksByRow);
  const work = Array.from({ length: Math.max(0, ...byRow.map(({ length }) => length)) }, (_, j) =>
    byRow.flatMap((rows) => rows[j] ?? []).reduce((sum, { job, span }) => sum + costOf(job.region.spans[span]), 0),
  );
  const starts = balancedStarts(work, threads, 0);
  const bands = starts.slice(1).map((end, band) => ({ start: starts[band], end }));
  const tasksOf = (stage: number, from: number, to: number): Task[] =>
    byRow[stage].slice(Math.max(from, 0), Math.max(to, 0)).flat();
  if (threads > 1 && bands.some(({ start, end }) => end - start < 2 * stages.length))
    return stages.map((_, stage) => bands.map(({ start, end }) => tasksOf(stage, start, end)));

  const within = bands.map(({ start, end }) =>
    Array.from({ length: end - start + stages.length }, (_, step) =>
      stages.flatMap((_, stage) => {
        const j = start + step - stage;
        const isLeft = (start > 0 && j < start + stage) || (end < work.length && j >= end - stage);
        return isLeft ? [] : tasksOf(stage, j, j + 1);
      }),
    ).flat(),
  );
  const between = bands.map(({ start }) =>
    start > 0 ? stages.flatMap((_, stage) => tasksOf(stage, start - stage, start + stage)) : [],
  );
  return between.some(({ length }) => length > 0) ? [within, between] : [within];
}

/**
 * The same as all these calls in turn, given two rules. Within a stage, what one kernel writes the others touch only
 * in the same row. From stage to stage, that reaches one row further each way. All are on whole rows of one layout:
 * with a call of another kind among them, such as a halo update, they are simply made in turn.
 */
export function rowByRow(...stages: readonly (() => void)[][]): () => void {
  const jobs = stages.map(jobsOf);
  const isOnRows = (stage?: Job[]): stage is Job[] => stage?.every(({ region }) => 'plane' in region.sizes) ?? false;
  if (!jobs.every(isOnRows) || jobs.flat().length === 0) return inTurn(...stages.flat());
  const threads = threadsFor(jobs.flat());
  return callOf([{ plan: () => planRows(jobs, threads) }]);
}
