import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { summaryIn } from '../support/runs.js';
import { EARTH, experiment } from './launch.js';

const basin = (tauu, duration = 'P10D') => ({
  duration,
  forcing: { fields: { tauu: { formula: tauu }, tauv: { value: 0 }, hfds: { value: 0 }, wfo: { value: 0 } } },
  atmosphere: { type: 'fluxes' },
  ocean: {
    grid: { type: 'cartesian', columns: 8, rows: 12, width: '800 km', height: '1200 km', periodic: 'x', latitude: 0 },
    levels: [5],
    bathymetry: 'flat',
    initial: 'idealised',
    frazil: false,
    bottomDrag: { quadratic: 0 },
    viscosity: { horizontal: 100 },
  },
});

/** The processes whose parent this is. */
function childrenOf(parent) {
  return readdirSync(`/proc/${parent}/task`).flatMap((task) =>
    readFileSync(`/proc/${parent}/task/${task}/children`, 'utf8').split(' ').filter(Boolean).map(Number),
  );
}

/** A long run on two ranks, once it is stepping. */
async function underWay(context) {
  const ended = experiment(context, basin('0.01', 'P100Y'))(2, 'long');
  await vi.waitFor(() => expect(ended.run.said).toContain('simulated years'), { timeout: 120_000, interval: 100 });
  const ranks = childrenOf(ended.run.pid);
  expect(ranks).toHaveLength(2);
  return { ended, ranks };
}

test("a blow-up in the last band ends all ranks with code 3, one message with the whole grid's cell, and a summary", async (context) => {
  const { status, said, folder } = await experiment(context, basin('4 * max(0, y - 1e6) / 2e5'))(3, 'run');
  expect(status).toBe(3);
  expect(said.match(/fluxweave: The ocean blew up .* j=1[01] /g), said).toHaveLength(1);
  expect(summaryIn(folder).status).toBe('failed');
});

test('bad data that one rank alone meets end all with code 2 and its message', async (context) => {
  const { status, said } = await experiment(context, basin('1e4 * max(0, y - 1e6) * max(0, hour - 5)'))(2, 'run');
  expect(status).toBe(2);
  expect(said).toMatch(/fluxweave: rank 1: The formula for tauu .* j=10 /);
});

test('a signal to one rank stops all at a checkpoint', async (context) => {
  const { ended, ranks } = await underWay(context);
  process.kill(ranks[1], 'SIGTERM');
  const { status, folder } = await ended;
  expect(status).toBe(143);
  expect(JSON.parse(readFileSync(join(folder, 'checkpoint', 'manifest.json'), 'utf8')).time).toBe(
    summaryIn(folder).end,
  );
});

test('when one rank is killed, no other is left', async (context) => {
  const { ended, ranks } = await underWay(context);
  process.kill(ranks[1], 'SIGKILL');
  expect((await ended).status).not.toBe(0);
  await vi.waitFor(() => expect(existsSync(`/proc/${ranks[0]}/fd/0`)).toBe(false), { timeout: 10_000 });
});

test('what cannot be divided is refused once, before a folder is made', async (context) => {
  for (const [config, message] of [
    [
      { ...EARTH, atmosphere: { grid: { type: 'lonlat', columns: 8, rows: 5 } } },
      /atmosphere.grid: Each rank needs 3 of its 5 rows/g,
    ],
    [{ ...basin('0'), output: { format: 'netcdf' } }, /output.format: Only one rank can write this/g],
    [{ ...EARTH, atmosphere: { type: 'module', module: 'air.js' } }, /atmosphere.type: Only the built-in components/g],
  ]) {
    const { status, said, folder } = await experiment(context, config)(2, 'run');
    expect(said.match(message), said).toHaveLength(1);
    expect([status, existsSync(folder)]).toEqual([2, false]);
  }
});
