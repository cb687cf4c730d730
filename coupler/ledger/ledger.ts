/** Double-entry books of each conserved quantity, for each component and for each flux on its way between them. */
import type { Component, Role } from '../core/component.js';
import { checkQuantity } from '../core/dictionary.js';
import { ModelFailure } from '../core/errors.js';
import { entriesOf, FIELDS, type FieldName, QUANTITIES, QUANTITY_UNITS, type Quantity } from '../core/fields.js';
import { globalSum, type Total } from '../core/parallel/sum.js';
import { Budget, type BudgetMemory, type BudgetReport } from './budget.js';

/** The largest relative residual allowed in one coupling interval. */
export const TOLERANCE = 1e-12;
export { QUANTITY_UNITS };

type Account = Readonly<Record<Quantity, Budget>>;
/** By component, then `coupler` for what is in transit, and `total`. */
export type LedgerReport = Readonly<Record<string, Readonly<Record<Quantity, BudgetReport>>>>;

/** By account and quantity. A flux's own budget is judged interval by interval, and has nothing to keep. */
export type LedgerMemory = Readonly<Record<string, BudgetMemory>>;

/** An array of a flux, or of its time integral, on a component's cells. */
export interface Holding {
  readonly component: Component;
  readonly field: FieldName;
  readonly values: Float64Array;
  /** 1 if positive values enter the component, −1 if they leave it. */
  readonly inward: number;
}

const NOTHING: Total = { sum: 0, size: 0 };

function combined(totals: readonly Total[]): Total {
  return totals.reduce((all, { sum, size }) => ({ sum: all.sum + sum, size: all.size + size }), NOTHING);
}

function cargoOf(field: FieldName): [Quantity, number][] {
  return Object.entries(FIELDS[field].carries ?? {}) as [Quantity, number][];
}

/** Heat, water and salt, and then by name any other that one of these started components holds, gains or sends. */
export function quantitiesOf(components: readonly Component[]): Quantity[] {
  const used = components.flatMap((component) => {
    const [held, gained] = [Object.keys(component.stocks?.() ?? {}), component.sources.map((each) => each.quantity)];
    for (const name of held) checkQuantity(name, `The ${component.role} has a stock of`);
    for (const name of gained) checkQuantity(name, `The ${component.role} has a source of`);
    return [...held, ...gained, ...component.exports.flatMap(cargoOf).map(([quantity]) => quantity)];
  });
  return [...new Set([...QUANTITIES, ...used.sort()])] as Quantity[];
}

/** Also in a report that was written where other quantities were defined. */
export function unitsOf(quantity: Quantity, budget?: BudgetReport): string {
  return budget?.units ?? QUANTITY_UNITS[quantity];
}

export class Ledger {
  private readonly quantities: readonly Quantity[];
  private readonly components = new Map<Role, Account>();
  private readonly transits: { field: FieldName; quantity: Quantity; budget: Budget }[] = [];
  private readonly coupler: Account;
  private readonly total: Account;

  /** Opens the books of started components. `waiting` holds what has been sent and not yet received. */
  constructor(
    private readonly members: readonly Component[],
    waiting: readonly Holding[],
  ) {
    this.quantities = quantitiesOf(members);
    const accountOf = (measure: (quantity: Quantity) => () => Total): Account =>
      this.byQuantity((quantity) => new Budget(measure(quantity)));
    for (const { role, area, stocks } of members.map((member) => ({
      role: member.role,
      area: member.area,
      stocks: member.stocks?.(),
    }))) {
      if (stocks)
        this.components.set(
          role,
          accountOf((quantity) => (stocks[quantity] ? globalSum(area, stocks[quantity]) : () => NOTHING)),
        );
    }
    for (const field of new Set(members.flatMap(({ imports }) => entriesOf(imports).map(([name]) => name)))) {
      const parts = waiting
        .filter((holding) => holding.field === field)
        .map(({ component, values, inward }) => ({ inward, total: globalSum(component.area, values) }));
      for (const [quantity, factor] of cargoOf(field).filter(([each]) => this.quantities.includes(each))) {
        const measure = ({ inward, total }: (typeof parts)[number]): Total => {
          const { sum, size } = total();
          return { sum: inward * factor * sum, size: Math.abs(factor) * size };
        };
        this.transits.push({ field, quantity, budget: new Budget(() => combined(parts.map(measure))) });
      }
    }
    this.coupler = accountOf(
      (quantity) => () =>
        combined(this.transits.filter((each) => each.quantity === quantity).map(({ budget }) => budget.stock)),
    );
    this.total = accountOf(
      (quantity) => () =>
        combined([...this.components.values(), this.coupler].map((account) => account[quantity].stock)),
    );
  }

  /** Prepares the booking of a flux that a component has sent or received on its own grid, for `duration` [s]. */
  transfer({ component, field, values, inward }: Holding, duration: number): () => void {
    const measure = globalSum(component.area, values);
    const transits = this.transits.filter((each) => each.field === field);
    const account = this.components.get(component.role);
    const cargo = Object.fromEntries(cargoOf(field));
    return (): void => {
      for (const { quantity, budget } of transits) {
        const [amount, factor] = [measure(), inward * cargo[quantity] * duration];
        budget.book(component.role, amount, -factor);
        this.coupler[quantity].book(component.role, amount, -factor);
        // What a component without stocks gives comes from outside the coupled system.
        if (account) account[quantity].book(field, amount, factor);
        else this.total[quantity].book(`${component.role}.${field}`, amount, -factor);
      }
    };
  }

  /** Prepares the booking of what came to a component from outside in one of its steps. */
  sources({ role, area, step, sources }: Component): (() => void)[] {
    return sources.map(({ term, quantity, values }) => {
      const measure = globalSum(area, values);
      return (): void => {
        const amount = measure();
        this.components.get(role)?.[quantity].book(term, amount, step);
        this.total[quantity].book(`${role}.${term}`, amount, step);
      };
    });
  }

  /** Measures every stock, and returns the worst relative residual since the last call. `when` is for the message. */
  settle(when: () => string): number {
    for (const member of this.members) member.stocks?.();
    const accounts: [string, Account][] = [...this.components, ['coupler', this.coupler], ['whole system', this.total]];
    const results = [
      ...this.transits.map(({ field, quantity, budget }) => ({
        owner: `flux ${field}, between its sender and its receivers,`,
        quantity,
        ...budget.settle(),
      })),
      ...accounts.flatMap(([owner, account]) =>
        this.quantities.map((quantity) => ({ owner, quantity, ...account[quantity].settle() })),
      ),
    ];
    const failure = results.find(({ relative }) => !(relative <= TOLERANCE));
    if (!failure) return Math.max(...results.map(({ relative }) => relative));
    const { owner, quantity, residual, relative } = failure;
    throw new ModelFailure(
      `The ledger did not close at ${when()}: the ${owner} ${residual < 0 ? 'lost' : 'gained'} ${Math.abs(residual).toExponential(3)} ` +
        `${QUANTITY_UNITS[quantity]} of ${quantity} that no term explains (relative ${relative.toExponential(1)}; the limit is ${TOLERANCE}).`,
    );
  }

  memory(): LedgerMemory {
    return Object.fromEntries(this.budgets().map(([name, budget]) => [name, budget.memory()]));
  }

  remember(memory: LedgerMemory): void {
    for (const [name, budget] of this.budgets()) if (memory[name]) budget.remember(memory[name]);
  }

  report(): LedgerReport {
    const reportOf = (account: Account, quantity: Quantity): BudgetReport => ({
      ...(!QUANTITIES.some((each) => each === quantity) && { units: QUANTITY_UNITS[quantity] }),
      ...account[quantity].report(),
    });
    return Object.fromEntries(
      this.accounts().map(([name, account]) => [name, this.byQuantity((quantity) => reportOf(account, quantity))]),
    );
  }

  private byQuantity<Entry>(entryOf: (quantity: Quantity) => Entry): Record<Quantity, Entry> {
    return Object.fromEntries(this.quantities.map((each) => [each, entryOf(each)])) as Record<Quantity, Entry>;
  }

  private accounts(): [string, Account][] {
    return [...this.components, ['coupler', this.coupler], ['total', this.total]];
  }

  private budgets(): [string, Budget][] {
    return this.accounts().flatMap(([name, account]) =>
      this.quantities.map((quantity): [string, Budget] => [`${name}.${quantity}`, account[quantity]]),
    );
  }
}
