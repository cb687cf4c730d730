import { OptionError } from '../../core/options.js';
import type { Stage } from './scheme.js';

/** A copy in memory of all that a checkpoint would hold. */
export class Snapshot {
  private readonly pairs: readonly (readonly [live: Float64Array, kept: Float64Array])[];

  constructor(private readonly stage: Stage) {
    const hidden = stage.members.find(({ component }) => component.hasHiddenState)?.component;
    if (hidden)
      throw new OptionError({
        path: ['coupling', 'scheme'],
        message: `Schwarz iteration steps each interval again, and the ${hidden.role} does not give its whole state. Choose another scheme.`,
      });
    const held = stage.members.flatMap(({ component, mailboxes }) => [...component.state, ...mailboxes]);
    this.pairs = [...held, ...stage.surfaceState].map(({ values }) => [values, values.slice()]);
  }

  take(): void {
    for (const [live, kept] of this.pairs) kept.set(live);
  }

  /** Puts every component back, as a restart at `time` would. */
  async restore(time: number): Promise<void> {
    for (const [live, kept] of this.pairs) live.set(kept);
    for (const member of this.stage.members) await member.start(time);
  }
}
