export interface StabilityFactors {
  readonly momentum: number;
  readonly heat: number;
}

/**
 * Turbulent exchange over its neutral value, from the Richardson number (Louis, Tiedtke and Geleyn 1982).
 * `geometry` sets the limit of free convection; at the surface it is the neutral drag coefficient × √(z/z₀).
 */
export function louisFactors(richardson: number, geometry: number): StabilityFactors {
  const isStable = richardson > 0;
  const root = Math.sqrt(isStable ? 1 + 5 * richardson : -richardson);
  const convection = -richardson / (1 + 75 * geometry * root);
  const momentum = root / (root + 10 * Math.abs(richardson) + (isStable ? 0 : 1));
  const heat = 1 / (1 + 15 * Math.abs(richardson) * root);
  return { momentum: isStable ? momentum : 1 + 10 * convection, heat: isStable ? heat : 1 + 15 * convection };
}
