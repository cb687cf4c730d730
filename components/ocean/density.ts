import type { EquationOfState } from './density.kernel.js';
import type { OceanPhysics } from './options.js';

export function equationOf(options: OceanPhysics['equationOfState']): EquationOfState {
  return { ...options, isLinear: options.type === 'linear' };
}
