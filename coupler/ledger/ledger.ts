/** Double-entry books of each conserved quantity, for each component and for each flux on its way between them. */
import type { Component, Role } from '../core/component.js';
import { ModelFailure } from '../core/errors.js';
import { entriesOf, type FieldName, QUANTITIES, QUANTITY_UNITS, type Quantity } from '../core/fields.js';
import { inTurn } from '../core/kernels/bind.js';
import { allocate } from '../core/kernels/memory.js';
import { globalSum, type Total } from '../core/parallel/sum.js';
import type { Surface } from '../core/tile-set.js';
import { Budget, type BudgetMemory, type BudgetReport } from './budget.js';
import type { Holding, Party } from './holding.js';
import type { InterfaceMemory } from './interface.js';
import { CellBudget, type Leak, type LeakMap, locate, mapFlux } from './leak.js';
import { Momentum } from './momentum.js';
import { cargoOf, quantitiesOf } from './quantities.js';

/** The largest relative residual allowed in one coupling interval. */
export const TOLERANCE = 1e-12;
export { QUANTITY_UNITS };

type Account<Entry = Budget> = Readonly<Record<Quantity, Entry>>;
/** By component, then `coupler` for what is in transit, and `total`. */
export type LedgerReport = Readonly<Record<string, Readonly<Record<Quantity, BudgetReport>>>>;

/** By account and quantity. A flux's own budget is judged interval by interval, and has nothing to keep. */
export type LedgerMemory = Readonly<Record<string, BudgetMemory | InterfaceMemory>>;

/** One budget in one interval. */
interface Result {
  readonly owner: string;
  readonly quantity: Quantity | 'momentum';
  readonly residual: number;
  readonly relative: number;
  map?(amount: number): LeakMap | undefined;
}

const NOTHING: Total = { sum: 0, size: 0 };

function combined(totals: readonly Total[]): Total {
  return totals.reduce((all, { sum, size }) => ({ sum: all.sum + sum, size: all.size + size }), NOTHING);
}

/** Also in a report that was written where other quantities were defined. */
export function unitsOf(quantity: Quantity, budget?: BudgetReport): string {
  return budget?.units ?? QUANTITY_UNITS[quantity];
}

export class Ledger {
  readonly momentum: Momentum;
  /** Of the budget that failed, if one has and it lies on cells. */
  leak?: Leak;
  private readonly quantities: readonly Quantity[];
  private readonly components = new Map<Role, Account>();
  private readonly cells = new Map<Role, Account<CellBudget>>();
  private readonly transits: { field: FieldName; quantity: Quantity; factor: number; budget: Budget }[] = [];
  private readonly coupler: Account;
  private readonly total: Account;

  /** Opens the books of started components. `interval` is the coupling interval [s]. */
  constructor(
    private readonly parties: readonly Party[],
    private readonly interval: number,
    private readonly surface?: Surface,
  ) {
    const members = parties.map(({ component }) => component);
    this.quantities = quantitiesOf(members);
    this.momentum = new Momentum(parties, surface);
    for (const member of members) this.openAccount(member);
    for (const field of new Set(members.flatMap(({ imports }) => entriesOf(imports).map(([name]) => name))))
      this.openTransit(field);
    const sumOf = (parts: (quantity: Quantity) => Budget[]): Account =>
      this.byQuantity((quantity) => new Budget(() => combined(parts(quantity).map(({ stock }) => stock))));
    this.coupler = sumOf((quantity) =>
      this.transits.filter((each) => each.quantity === quantity).map(({ budget }) => budget),
    );
    this.total = sumOf((quantity) => [...this.components.values(), this.coupler].map((account) => account[quantity]));
  }

  /** Prepares the booking of a flux that a component has sent or received on its own grid, for `duration` [s]. */
  transfer(holding: Holding, duration: number): () => void {
    const { component, field, values, inward } = holding;
    const measure = globalSum(component.area, values);
    const account = this.components.get(component.role);
    const bookings = this.transits
      .filter((each) => each.field === field)
      .map(({ quantity, factor: unit, budget }) => {
        const note = this.cells.get(component.role)?.[quantity].follow(values, inward * unit, duration);
        const factor = inward * unit * duration;
        return (): void => {
          const amount = measure();
          note?.();
          budget.book(component.role, amount, -factor);
          this.coupler[quantity].book(component.role, amount, -factor);
          // What a component without stocks gives comes from outside the coupled system.
          if (account) account[quantity].book(field, amount, factor);
          else this.total[quantity].book(`${component.role}.${field}`, amount, -factor);
        };
      });
    return inTurn(...bookings, this.momentum.transfer(holding, duration));
  }

  /** Prepares the booking of what came to a component's cells in one of its steps, from outside and from one another. */
  sources({ role, area, step, sources, convergence = {} }: Component): (() => void)[] {
    const follow = (quantity: Quantity, values: Float64Array): (() => void) =>
      this.cells.get(role)?.[quantity]?.follow(values, 1, step) ?? inTurn();
    const bookings = sources.map(({ term, quantity, values }) => {
      const measure = globalSum(area, values);
      const book = (): void => {
        const amount = measure();
        this.components.get(role)?.[quantity].book(term, amount, step);
        this.total[quantity].book(`${role}.${term}`, amount, step);
      };
      return inTurn(book, follow(quantity, values));
    });
    return [...bookings, ...(Object.entries(convergence) as [Quantity, Float64Array][]).map((each) => follow(...each))];
  }

  /** Measures every stock, and returns the worst relative residual since the last call. `when` is for the message. */
  settle(when: () => string): number {
    const { parties, surface, interval } = this;
    for (const { component } of parties) component.stocks?.();
    const accounts: [string, Account][] = [...this.components, ['coupler', this.coupler], ['whole system', this.total]];
    const results: Result[] = [
      ...this.transits.map(({ field, quantity, factor, budget }) => ({
        owner: `flux ${field}, between its sender and its receivers,`,
        quantity,
        ...budget.settle(),
        map: (amount: number) => mapFlux(parties, surface, { field, factor, amount, interval }),
      })),
      ...accounts.flatMap(([owner, account]) =>
        this.quantities.map((quantity) => ({
          owner,
          quantity,
          ...account[quantity].settle(),
          map: (amount: number) => this.cells.get(owner as Role)?.[quantity].map(amount),
        })),
      ),
      ...this.momentum.interfaces.map((books) => ({
        owner: `${books.name} interface`,
        quantity: 'momentum' as const,
        ...books.settle(),
        map: () => books.map(),
      })),
    ];
    const failure = results.find(({ relative }) => !(relative <= TOLERANCE));
    if (failure) throw this.failureOf(failure, when());
    for (const account of this.cells.values()) for (const quantity of this.quantities) account[quantity].reopen();
    return Math.max(...results.map(({ relative }) => relative));
  }

  memory(): LedgerMemory {
    return Object.fromEntries(this.keepers().map(([name, keeper]) => [name, keeper.memory()]));
  }

  /** A checkpoint of an earlier release has no momentum, which is then counted from there. */
  remember(memory: LedgerMemory): void {
    for (const [name, keeper] of this.keepers()) if (memory[name]) keeper.remember(memory[name]);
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

  private openAccount(component: Component): void {
    const { role, area, convergence = {} } = component;
    const stocks = component.stocks?.();
    if (!stocks) return;
    const budgetOf = (stock?: Float64Array): Budget => new Budget(stock ? globalSum(area, stock) : () => NOTHING);
    const cellsOf = (quantity: Quantity): CellBudget =>
      new CellBudget(component, stocks[quantity] ?? allocate(area.length), this.interval, quantity in convergence);
    this.components.set(
      role,
      this.byQuantity((quantity) => budgetOf(stocks[quantity])),
    );
    this.cells.set(role, this.byQuantity(cellsOf));
  }

  private openTransit(field: FieldName): void {
    const parts = this.parties
      .flatMap(({ mailboxes }) => mailboxes.filter((mailbox) => mailbox.field === field))
      .map(({ component, values, inward }) => ({ inward, total: globalSum(component.area, values) }));
    for (const [quantity, factor] of cargoOf(field).filter(([each]) => this.quantities.includes(each))) {
      const measure = ({ inward, total }: (typeof parts)[number]): Total => {
        const { sum, size } = total();
        return { sum: inward * factor * sum, size: Math.abs(factor) * size };
      };
      this.transits.push({ field, quantity, factor, budget: new Budget(() => combined(parts.map(measure))) });
    }
  }

  private failureOf({ owner, quantity, residual, relative, map }: Result, when: string): ModelFailure {
    const units = quantity === 'momentum' ? 'N s' : QUANTITY_UNITS[quantity];
    const verb = quantity === 'momentum' ? 'misplaced' : residual < 0 ? 'lost' : 'gained';
    const found = map?.(residual);
    this.leak = found && { ...found, units, title: `Residual of ${quantity} in the interval up to ${when}` };
    return new ModelFailure(
      `The ledger did not close at ${when}: the ${owner} ${verb} ${Math.abs(residual).toExponential(3)} ${units} of ${quantity} ` +
        `that no term explains (relative ${relative.toExponential(1)}; the limit is ${TOLERANCE}).${found ? ` ${locate(found)}` : ''}`,
    );
  }

  private byQuantity<Entry>(entryOf: (quantity: Quantity) => Entry): Account<Entry> {
    return Object.fromEntries(this.quantities.map((each) => [each, entryOf(each)])) as Account<Entry>;
  }

  private accounts(): [string, Account][] {
    return [...this.components, ['coupler', this.coupler], ['total', this.total]];
  }

  /** All that has something to keep, by its name in a checkpoint. */
  private keepers(): (readonly [
    string,
    { memory(): LedgerMemory[string]; remember(memory: LedgerMemory[string]): void },
  ])[] {
    return [
      ...this.accounts().flatMap(([name, account]) =>
        this.quantities.map((quantity) => [`${name}.${quantity}`, account[quantity]] as const),
      ),
      ...this.momentum.interfaces.map((books) => [`${books.name}.momentum`, books] as const),
    ];
  }
}
