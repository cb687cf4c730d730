import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Layout } from '../../../coupler/core/grid/layout.js';
import { stretchesOf } from '../../../coupler/core/grid/stretches.js';
import { planRows } from '../../../coupler/core/kernels/rows.js';

test('stretches hold every wet cell once, in whole blocks, and go no deeper than their deepest column', () => {
  const blocks = fc.array(fc.array(fc.constantFrom(0, 0, 0, 3, 20), { minLength: 4, maxLength: 4 }), { maxLength: 20 });
  fc.assert(
    fc.property(blocks, (row) => {
      const levels = Float64Array.from(row.flat());
      const visited = new Float64Array(levels.length);
      for (const { start, width, levels: depth } of stretchesOf(levels, 4)) {
        expect([start % 4, width % 4]).toEqual([0, 0]);
        expect(depth).toBe(Math.max(...levels.subarray(start, start + width)));
        expect(Math.max(...visited.subarray(start, start + width))).toBe(0);
        visited.fill(depth, start, start + width);
      }
      expect(levels.every((wet, column) => visited[column] >= wet)).toBe(true);
    }),
  );
});

test('a continent is passed over, and a small island is not', () => {
  const row = (land) => Float64Array.from([...Array(8).fill(10), ...Array(land).fill(0), ...Array(8).fill(10)]);
  expect(stretchesOf(row(40), 4).map(({ start, width }) => [start, width])).toEqual([
    [0, 8],
    [48, 8],
  ]);
  expect(stretchesOf(row(4), 4)).toEqual([{ start: 0, width: 20, levels: 10 }]);
});

test('in a plan by rows each task is done once, after the last stage has done its own row and the two beside it', () => {
  const reaches = fc.array(fc.tuple(fc.nat(2), fc.nat(2)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 60 }), reaches, fc.integer({ min: 1, max: 5 }), (rows, halos, threads) => {
      const layout = new Layout({ columns: 4, rows, topology: { x: 'periodic', y: 'walls' } }, 2);
      const jobs = halos.map(([south, north], stage) => ({ stage, region: layout.wholeRows(south, north) }));
      const plan = planRows(
        jobs.map((job) => [job]),
        threads,
      );
      const done = plan.flatMap((parts, phase) =>
        parts.flatMap((tasks, thread) =>
          tasks.map(({ job, span }, turn) => {
            const row = Math.floor(job.region.spans[span].first / layout.row);
            return { stage: job.stage, row, phase, thread, turn };
          }),
        ),
      );
      expect(plan.every((parts) => parts.length === threads)).toBe(true);
      expect(done).toHaveLength(jobs.flatMap(({ region }) => region.spans).length);
      expect(new Set(done.map(({ stage, row }) => `${stage} ${row}`)).size).toBe(done.length);
      const precedes = (a, b) => a.phase < b.phase || (a.phase === b.phase && a.thread === b.thread && a.turn < b.turn);
      const needs = (b, a) => a.stage < b.stage && Math.abs(a.row - b.row) <= b.stage - a.stage;
      expect(done.filter((late) => done.some((early) => needs(late, early) && !precedes(early, late)))).toEqual([]);
    }),
  );
});
