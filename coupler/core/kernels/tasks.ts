/** Runs compiled kernels. A task is one kernel on one span, and one native call works through a whole plan of them. */
import koffi from 'koffi';
import { expectKernel, loadKernel } from './backend.js';
import { type Region, SPAN_FIELDS, type Translation, valueAt } from './types.js';

/** A thread has the same part of the grid from call to call, and so keeps its cache. */
const DRIVER = `#include <stdint.h>
typedef struct { void (*kernel)(const void *, const void *); const void *slots, *span; } task;
static void runPart(const task *tasks, const int32_t *part) {
  for (int n = part[0]; n < part[1]; n++) tasks[n].kernel(tasks[n].slots, tasks[n].span);
}
static void run(const task *tasks, const int32_t *parts, int phases, int threads) {
  for (int phase = 0; phase < phases; phase++, parts += threads) {
    if (threads == 1) runPart(tasks, parts);
    else {
#pragma omp parallel for schedule(static) num_threads(threads)
      for (int thread = 0; thread < threads; thread++) runPart(tasks, parts + thread);
    }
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

function load(plan: Plan): () => void {
  const tasks = plan.flat(2);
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
  const held = { jobs, table, parts, tasksAt: koffi.address(table), partsAt: koffi.address(parts) };
  const [phases, threads] = [plan.length, plan[0].length];
  return () => drive?.(held.tasksAt, held.partsAt, phases, threads);
}

/** Nothing is planned or loaded until the first call. */
export function planned(makePlan: () => Plan): () => void {
  let run: (() => void) | undefined;
  return (): void => {
    run ??= load(makePlan());
    run();
  };
}
