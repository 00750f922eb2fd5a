import type { Domain } from '../../kernel/domain';
import type { Pulses } from '../../kernel/pulses';
import { Signal } from '../../kernel/signal';

/** Keeps a pulse that falls exactly on a system clock from slipping to the next one. */
const ROUNDING = 1e-6;

/** A clock of another oscillator as SYSCLK samples it. It gives no pulses while SYSCLK is stopped. */
export class SynchronisedClock implements Pulses {
  readonly changed = new Signal();
  private readonly state;

  constructor(private readonly domain: Domain) {
    /** `phase` is the count, with its fraction, at `since`. */
    this.state = domain.state({ since: 0, phase: 0, perClock: 0 });
  }

  /** Needed when its own rate changes, and also when SYSCLK's does. */
  setRate(hertz: number): void {
    const { state } = this;
    const { timeline } = this.domain;
    const perClock = timeline.hertz === 0 ? 0 : Math.min(hertz / timeline.hertz, 1);
    if (perClock === state.perClock) return;
    state.phase = this.phaseAt(timeline.clocks);
    state.since = timeline.clocks;
    state.perClock = perClock;
    this.changed.emit();
  }

  count(): number {
    return this.countAt(this.domain.timeline.clocks);
  }

  clockOf(pulse: number): number {
    const { since, phase, perClock } = this.state;
    if (pulse <= this.countAt(since)) return since;
    if (perClock === 0) return Infinity;
    const clock = since + Math.ceil((pulse - ROUNDING - phase) / perClock);
    // Rounding may put that a clock to either side of where `count` has it.
    if (this.countAt(clock - 1) >= pulse) return clock - 1;
    return this.countAt(clock) < pulse ? clock + 1 : clock;
  }

  hertz(): number {
    return this.state.perClock * this.domain.timeline.hertz;
  }

  private phaseAt(clock: number): number {
    const { since, phase, perClock } = this.state;
    return phase + (clock - since) * perClock;
  }

  private countAt(clock: number): number {
    return Math.floor(this.phaseAt(clock) + ROUNDING);
  }
}
