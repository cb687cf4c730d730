/** Which components a model may have, and how their steps must fit together. */
import type { Component, Role } from '../core/component.js';
import { InputError } from '../core/errors.js';
import { describeCell } from '../core/grid/mesh.js';
import { OptionError } from '../core/options.js';
import { isReplay, PLAYS } from '../core/recording.js';
import { checkDeclarations } from './wiring.js';

/** The order in which components advance within a step. */
export const ROLES: readonly Role[] = ['atmosphere', 'land', 'sea-ice', 'ocean'];

const AREA_TOLERANCE = 1e-10;

/** A flux is conserved only if its component counts it over the area that the exchange grid does. */
function checkAreas({ role, mesh, area }: Component): void {
  const cell = area.findIndex((own, each) => own !== 0 && !(Math.abs(own / mesh.area[each] - 1) <= AREA_TOLERANCE));
  if (cell >= 0)
    throw new InputError(
      `The ${role} gives its ${describeCell(mesh, cell)} an area of ${area[cell] / mesh.area[cell]} times that within its outline. Take the areas from its mesh, with zero where it is masked.`,
    );
}

export function sortByRole(components: readonly Component[]): Component[] {
  for (const component of components) {
    if (!ROLES.includes(component?.role))
      throw new InputError(`A component's role must be one of ${ROLES.join(', ')}. Was its creation awaited?`);
    checkDeclarations(component);
    if (component.role === 'atmosphere' || component.role === 'ocean') checkAreas(component);
  }
  return ROLES.flatMap((role) => {
    const players = components.filter((component) => component.role === role);
    if (players.length > 1) throw new InputError(`There are ${players.length} components for the ${role}. Give one.`);
    if (players.length === 0 && (role === 'atmosphere' || role === 'ocean'))
      throw new InputError(`A coupled model needs an ${role}.`);
    return players;
  });
}

/**
 * How often a component is brought up to the clock, which ticks with the atmosphere [s]. Ice and land may not step
 * more often: the implicit solve has promised the air how their skins will answer over a whole tick.
 */
export function intervalOf(component: Component, tick: number, coupling: number): number {
  const { role, step } = component;
  const interval = role === 'ocean' ? coupling : step;
  const refuse = (need: string): never => {
    if (isReplay(component))
      throw new InputError(
        `${component[PLAYS].path} has a step of ${step} s, but this run needs one that ${need}. Give the run the steps that were recorded.`,
      );
    throw new OptionError({
      path: [role, 'step'],
      message: `A step of ${step} s does not fit. Give one that ${need}.`,
    });
  };
  if (!Number.isInteger(step) || step <= 0 || coupling % step !== 0)
    refuse(`divides the coupling interval, ${coupling} s`);
  if (interval % tick !== 0) refuse(`is a multiple of the atmosphere's, ${tick} s`);
  return interval;
}
