/**
 * The flow at open boundaries. Its depth mean obeys Flather (1976). The rest is radiated after Orlanski (1976), and
 * relaxed quickly where waves come in and slowly where they go out (Marchesiello et al. 2001).
 */
import { GRAVITY } from '../../../coupler/core/constants.js';
import type { Axis, OceanArrays } from '../arrays.js';
import type { Radiator } from '../dynamics/barotropic.js';
import type { Harmonic, OuterSea } from './outer-sea.js';
import type { Gate, Relaxation } from './rim.js';

export interface EdgeFlow {
  /** Comes first in the step that begins at `time` [s]. */
  begin(time: number): void;
  readonly radiateLevel: Radiator;
  /** The rim has no momentum equation, so the predictor gives it only the change of the depth mean. */
  predict(): void;
  /** Sets the new velocities, and their fluxes. */
  radiateFlow(): void;
}

/** The faces at the edge that are radiated in one gate: the boundary, or the rim's own face along it. */
interface Line {
  readonly gate: Gate;
  readonly axis: Axis;
  readonly column: number;
  readonly top: number;
  /** Through the boundary, the depth mean is left to Flather's condition. */
  readonly isNormal: boolean;
  /** By level, as the step began: at the edge and one face inward [m/s]. */
  readonly before: readonly [Float64Array, Float64Array];
  meanBefore: number;
}

/** The implicit upwind step of a wave whose speed is measured just inside, and then relaxation to `outer`. */
export function radiated(
  [edge, innerBefore]: readonly [number, number],
  [inner, further]: readonly [number, number],
  outer: number,
  { inflow, outflow }: Relaxation,
): number {
  const slope = inner - further;
  const leaving = Math.max((innerBefore - inner) * slope, 0); // the Courant number times the slope squared
  const value = leaving > 0 ? edge + (leaving / (leaving + slope ** 2)) * (inner - edge) : edge;
  return value + (leaving > 0 ? outflow : inflow) * (outer - value);
}

/** The factors of the cosine and the sine of a wave's argument. */
const parts = ({ amplitude, phase }: Harmonic): number[] => [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];

export function createEdgeFlow(
  { layout, geometry, water, flow, elevation }: OceanArrays,
  gates: readonly Gate[],
  outer: OuterSea,
  relaxation: Relaxation,
): EdgeFlow {
  const { row, levels } = layout;
  const cells = layout.columns * layout.rows;
  const lineOf = (gate: Gate, axis: Axis, column: number, top: number): Line => {
    const before = [new Float64Array(gate.levels), new Float64Array(gate.levels)] as const;
    return { gate, axis, column, top, isNormal: axis === gate.axis, before, meanBefore: 0 };
  };
  const normals = gates.map((gate) => lineOf(gate, gate.axis, gate.faceColumn, gate.faceTop));
  const lines = [
    ...normals,
    ...gates.map((gate) => lineOf(gate, gate.axis === 'x' ? 'y' : 'x', gate.column, gate.top)),
  ];

  const outerAt = ({ gate, axis, isNormal }: Line, k: number): number => {
    const start = ((axis === 'x' ? 0 : levels) + k) * cells;
    const at = (cell: number): number => outer.currents[0][start + cell] + outer.currents[1][start + cell];
    return isNormal ? (at(gate.cell) + at(gate.innerCell)) / 2 : at(gate.cell);
  };
  /** Of `speed` by level, over the face that is `inward` faces from the edge. It is zero along the rim. */
  const meanOf = (line: Line, inward: number, speed: (k: number) => number): number => {
    let [sum, depth] = [0, 0];
    for (let k = 0; k < levels && line.isNormal; k++) {
      const rest = geometry[line.axis].rest[line.top + inward * line.gate.stride + k * row];
      [sum, depth] = [sum + (rest > 0 ? rest * speed(k) : 0), depth + rest];
    }
    return depth > 0 ? sum / depth : 0;
  };
  const profileOf = (line: Line, inward: number): { mean: number; departure(k: number): number } => {
    const [top, { velocity }] = [line.top + inward * line.gate.stride, flow[line.axis]];
    const mean = meanOf(line, inward, (k) => velocity[top + k * row]);
    return {
      mean,
      departure: (k) => (geometry[line.axis].rest[top + k * row] > 0 ? velocity[top + k * row] - mean : 0),
    };
  };

  // Sea level is compared in the cell inside the boundary, and the current on the boundary.
  const tides = gates.map(({ axis, cell, innerCell }) => ({
    level: outer.waves.flatMap((wave) => parts(wave.level(innerCell))),
    current: outer.waves.flatMap((wave) => {
      const [near, far] = [cell, innerCell].map((each) => parts(wave.current(each, axis)));
      return near.map((part, place) => (part + far[place]) / 2);
    }),
  }));
  const phasesAt = (time: number): number[] =>
    outer.waves.flatMap(({ argument }) => parts({ amplitude: 1, phase: argument(time) }));
  const tideOf = (factors: number[], phases: number[]): number =>
    factors.reduce((sum, factor, place) => sum + factor * phases[place], 0);
  const outerMeans = new Float64Array(gates.length); // [m/s]
  let start = 0; // [s]

  return {
    begin(time) {
      start = time;
      for (const [place, line] of normals.entries()) outerMeans[place] = meanOf(line, 0, (k) => outerAt(line, k));
      for (const line of lines) {
        const profiles = [profileOf(line, 0), profileOf(line, 1)];
        line.meanBefore = profiles[0].mean;
        for (const [inward, { departure }] of profiles.entries())
          for (let k = 0; k < line.gate.levels; k++) line.before[inward][k] = departure(k);
      }
    },
    radiateLevel(axis, rise, elapsed, substep) {
      // A forward–backward substep leaves the transport half a substep ahead of sea level.
      const [now, next] = [phasesAt(start + elapsed), phasesAt(start + elapsed + substep / 2)];
      for (const [place, gate] of gates.entries()) {
        if (gate.axis !== axis) continue;
        const [inner, section] = [gate.column + gate.planeStride, flow[axis].section[gate.faceColumn]];
        const level = water.seaLevel[inner] + (elevation?.[inner] ?? 0) + rise[inner];
        const excess = level - outer.level[gate.innerCell] - tideOf(tides[place].level, now); // [m]
        const admittance = Math.sqrt(GRAVITY * section * geometry[axis].length[gate.faceColumn]); // [m²/s]
        flow[axis].barotropic[gate.faceColumn] =
          section * (outerMeans[place] + tideOf(tides[place].current, next)) - gate.inward * admittance * excess;
      }
    },
    predict() {
      for (const { gate, axis, column, top, isNormal, meanBefore } of lines) {
        const { velocity, predicted, meanBarotropic, section } = flow[axis];
        const change = isNormal ? meanBarotropic[column] / section[column] - meanBefore : 0;
        for (let c = top; c < top + gate.levels * row; c += row) predicted[c] = velocity[c] + change;
      }
    },
    radiateFlow() {
      for (const line of lines) {
        const { axis, column, top, isNormal, before } = line;
        const { velocity, flux, thickness, barotropic, meanBarotropic, section } = flow[axis];
        const [inner, further] = [profileOf(line, 1).departure, profileOf(line, 2).departure];
        const outerMean = meanOf(line, 0, (k) => outerAt(line, k));
        const values = before[0].map((edge, k) =>
          radiated([edge, before[1][k]], [inner(k), further(k)], outerAt(line, k) - outerMean, relaxation),
        );
        const mean = meanOf(line, 0, (k) => values[k]);
        for (let [k, c] = [0, top]; thickness[c] > 0; k++, c += row) {
          velocity[c] = isNormal ? values[k] - mean + barotropic[column] / section[column] : values[k];
          const speed = isNormal ? values[k] - mean + meanBarotropic[column] / section[column] : 0;
          flux[c] = thickness[c] * geometry[axis].length[column] * speed;
        }
      }
    },
  };
}
