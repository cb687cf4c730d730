/** `npm run bench [-- model | weights]`; by default both. */
import { parseArgs } from 'node:util';
import { packagePath } from '../../coupler/core/io/package.js';
import { benchModel } from './model.js';
import { benchWeights } from './weights.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    threads: { type: 'string' },
    input: { type: 'string', default: packagePath('..', 'shared', 'data', 'benchmark', 'global_4deg.nc') },
  },
});
if (!positionals.includes('weights')) console.log(await benchModel(values.input, values.threads));
if (!positionals.includes('model')) console.log(benchWeights());
