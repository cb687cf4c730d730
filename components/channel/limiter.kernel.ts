/** The limiter for thin layers of Higdon (2020). It reshapes interfaces, and changes neither a cell's means nor the surface. */
import { maximum, minimum, TINY } from '../../coupler/core/kernels/math.kernel.js';
import type { Int, Span } from '../../coupler/core/kernels/types.js';
import type { Layers } from './arrays.js';
import { endOf, meanOf, parabolaOf } from './elements.kernel.js';

/** At its points and its ends, a layer stays between these multiples of its mean in the cell. */
const LEAST = 0.2;
const MOST = 2;

/** Contracts one layer toward its mean in one cell. Its neighbour `other` takes or gives the water, with its momentum. */
function contract(span: Span, state: Layers, layer: Int, other: Int, cell: Int): void {
  const { thickness, across, along } = state;
  const values = parabolaOf(span, thickness, layer, cell);
  const mean = meanOf(values);
  const near = endOf(values, -1);
  const far = endOf(values, 1);
  const highest = maximum(maximum(near, far), maximum(values.middle, maximum(values.first, values.last)));
  const lowest = minimum(minimum(near, far), minimum(values.middle, minimum(values.first, values.last)));
  if (highest <= MOST * mean && lowest >= LEAST * mean) return;
  const kept = minimum(
    ((MOST - 1) * mean) / maximum(highest - mean, TINY),
    ((1 - LEAST) * mean) / maximum(mean - lowest, TINY),
  );
  for (let point = 0; point < 3; point++) {
    const own = (3 * layer + point) * span.row + cell;
    const beside = (3 * other + point) * span.row + cell;
    const given = (1 - kept) * (thickness[own] - mean); // [m]
    const donor = given > 0 ? own : beside;
    const share = thickness[donor] > 0 ? given / thickness[donor] : 0;
    const momentumX = share * across[donor];
    const momentumY = share * along[donor];
    thickness[own] -= given;
    thickness[beside] += given;
    across[own] -= momentumX;
    across[beside] += momentumX;
    along[own] -= momentumY;
    along[beside] += momentumY;
  }
}

/** Upward for layers that vanish on the floor, and then downward for those that do at the surface. */
export function limitThickness(span: Span, state: Layers): void {
  for (let layer = span.levels - 1; layer > 0; layer--)
    for (let cell = 0; cell < span.last; cell++) contract(span, state, layer, layer - 1, cell);
  for (let layer = 0; layer < span.levels - 1; layer++)
    for (let cell = 0; cell < span.last; cell++) contract(span, state, layer, layer + 1, cell);
}
