import { expect, test } from 'vitest';
import { runCase } from '../../../tools/verify/cases.js';
import { fluxweave } from '../../support/models.js';

test.for([
  'uniform-tracers',
  'heating',
  'kelvin',
  'topographic-wave',
  'kato-phillips',
  'free-convection',
  'reconstructions',
  'regridding',
  'diapycnal',
  'gravity-current',
  'neutral-diffusion',
])('the published case %s passes', async (name) => {
  const results = await runCase(name);
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
});

test('verify --json prints only the list of results, and an unknown case gets a suggestion', () => {
  const { status, stdout } = fluxweave('.', 'verify seamount --json --threads 1');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject(
    new Array(5).fill({ case: 'seamount', measured: expect.any(Number), expected: 0, tolerance: 1e-10, pass: true }),
  );
  expect(fluxweave('.', 'verify kelvn')).toMatchObject({ status: 2, stderr: expect.stringContaining('"kelvin"') });
});
