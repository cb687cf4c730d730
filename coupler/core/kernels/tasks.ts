/** Runs compiled kernels. A task is one kernel on one span, and one native call works through a whole plan of them. */
import koffi from 'koffi';
import { expectKernel, loadKernel } from './backend.js';
import { type Region, SPAN_FIELDS, type Translation, valueAt } from './types.js';

/**
 * A thread has the same part of the grid from call to call, and so keeps its cache. Between phases the threads spin,
 * since OpenMP's barrier makes a system call, but they soon yield a core that another run needs.
 */
const DRIVER = `#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#define omp_get_num_threads() 1
#endif
typedef struct { void (*kernel)(const void *, const void *); const void *slots, *span; } task;
static void runTasks(const task *tasks, int first, int last) {
  for (int n = first; n < last; n++) tasks[n].kernel(tasks[n].slots, tasks[n].span);
}
static void meet(atomic_int *arrived, int expected) {
  atomic_fetch_add(arrived, 1);
  for (int spins = 0; atomic_load(arrived) < expected; spins++) if (spins > 50000) sched_yield();
}
static void run(const task *tasks, const int32_t *parts, int phases, int threads) {
  if (threads == 1) return runTasks(tasks, 0, parts[phases]);
  _Alignas(64) atomic_int arrived[16] = {0};
#pragma omp parallel num_threads(threads)
  for (int phase = 0, team = omp_get_num_threads(); phase < phases; phase++) {
    if (phase > 0) meet(arrived, phase * team);
    for (int part = phase * threads + omp_get_thread_num(); part < (phase + 1) * threads; part += team)
      runTasks(tasks, parts[part], parts[part + 1]);
  }
}
uintptr_t entry(void) { return (uintptr_t)run; }
`;
const DRIVER_TYPE = koffi.proto('void', ['uintptr_t', 'uintptr_t', 'int', 'int']);
let drive: ((tasks: bigint, parts: bigint, phases: number, threads: number) => void) | undefined;

/** A kernel's arguments and spans, as its C reads them. That holds bare addresses; this keeps the arrays behind them alive. */
export interface Job {
  readonly name: string;
  readonly source: string;
  readonly region: Region;
  readonly values: readonly unknown[];
  readonly slots: Float64Array;
  readonly spans: Int32Array;
}

export interface Task {
  readonly job: Job;
  readonly span: number;
}

/** For each phase, each thread's tasks in order. A phase begins when all threads have ended the one before. */
export type Plan = readonly (readonly (readonly Task[])[])[];

export function createJob(name: string, translation: Translation, region: Region, fixed: readonly unknown[]): Job {
  const values = translation.slots.map((slot) => valueAt(fixed, slot.path));
  const slots = new Float64Array(values.length + 1);
  const addresses = new BigUint64Array(slots.buffer);
  values.forEach((value, index) => {
    if (ArrayBuffer.isView(value)) addresses[index] = value.byteLength > 0 ? koffi.address(value) : 0n;
    else slots[index] = Number(value);
  });
  const spans = new Int32Array(SPAN_FIELDS.length * region.spans.length + 1);
  region.spans.forEach((span, place) => {
    for (let field = 0; field < SPAN_FIELDS.length; field++)
      spans[SPAN_FIELDS.length * place + field] = span[SPAN_FIELDS[field]];
  });
  expectKernel('driver', DRIVER);
  expectKernel(name, translation.source);
  return { name, source: translation.source, region, values, slots, spans };
}

/** Phases that are the first thread's alone need no meeting between them. All that are left have as many parts. */
function joined(plan: Plan): Task[][][] {
  const phases: Task[][][] = [];
  const isAlone = (parts: Plan[number]): boolean => parts.every(({ length }, thread) => thread === 0 || length === 0);
  for (const parts of plan.filter((each) => each.some(({ length }) => length > 0))) {
    const before = phases.at(-1);
    if (before && isAlone(before) && isAlone(parts)) before[0] = before[0].concat(parts[0]);
    else phases.push((isAlone(parts) ? parts.slice(0, 1) : parts).map((tasks) => [...tasks]));
  }
  const threads = phases.reduce((most, { length }) => Math.max(most, length), 1);
  return phases.map((parts) => Array.from({ length: threads }, (_, thread) => parts[thread] ?? []));
}

/** Prepares the one native call that works through a plan. */
export function load(given: Plan): () => void {
  const plan = joined(given);
  const tasks = plan.flat(2);
  if (tasks.length === 0) return () => undefined;
  const jobs = new Map(
    [...new Set(tasks.map(({ job }) => job))].map((job) => [
      job,
      [loadKernel(job.name, job.source), koffi.address(job.slots), koffi.address(job.spans)],
    ]),
  );
  const table = new BigUint64Array(3 * tasks.length + 1);
  tasks.forEach(({ job, span }, place) => {
    table.set(jobs.get(job) ?? [], 3 * place);
    table[3 * place + 2] += BigInt(Int32Array.BYTES_PER_ELEMENT * SPAN_FIELDS.length * span);
  });
  const parts = new Int32Array(plan.length * plan[0].length + 1);
  plan.flat().forEach(({ length }, part) => {
    parts[part + 1] = parts[part] + length;
  });
  drive ??= koffi.decode(loadKernel('driver', DRIVER), DRIVER_TYPE);
  return calling({ jobs, table, parts }, plan.length, plan[0].length);
}

/** It holds the tables, and through the jobs the arrays behind their addresses, but not the plan. */
function calling(
  held: { jobs: unknown; table: BigUint64Array; parts: Int32Array },
  phases: number,
  threads: number,
): () => void {
  const all = { ...held, tasksAt: koffi.address(held.table), partsAt: koffi.address(held.parts) };
  return () => drive?.(all.tasksAt, all.partsAt, phases, threads);
}
