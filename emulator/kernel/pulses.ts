// Nothing ticks. A train of pulses can say how many there have been and when a later one will
// come, and so a counter on top of it needs no event for each count.
import type { Alarm } from './alarms';
import type { Domain } from './domain';
import { Signal } from './signal';
import type { Timeline } from './timeline';

export interface Pulses {
  /** How many there have been since reset. */
  count(): number;
  /** The clock at which `count()` reaches a number: not after now if it has, Infinity if unknown. */
  clockOf(pulse: number): number;
  /** The present rate, or 0 if it is stopped or not regular. */
  hertz(): number;
  /** The clocks from each pulse to the next, if that and their phase hold until a reset. */
  readonly spacing?: number;
  /** Earlier answers of `clockOf` no longer hold. */
  readonly changed: Signal;
}

/** SYSCLK through a divider that has run since reset. */
export class DividedClock implements Pulses {
  readonly changed = new Signal();

  constructor(
    private readonly timeline: Timeline,
    private readonly origin: { readonly clock: number },
    readonly spacing: number,
  ) {}

  count(): number {
    return Math.floor((this.timeline.clocks - this.origin.clock) / this.spacing);
  }

  clockOf(pulse: number): number {
    return this.origin.clock + pulse * this.spacing;
  }

  hertz(): number {
    return this.timeline.hertz / this.spacing;
  }
}

/** Pulses that nobody can foresee, such as the edges on a pin. */
export class EventPulses implements Pulses {
  readonly changed = new Signal();
  private readonly state;

  constructor(private readonly domain: Domain) {
    this.state = domain.state({ count: 0 });
  }

  pulse(): void {
    this.state.count++;
    this.changed.emit();
  }

  count(): number {
    return this.state.count;
  }

  clockOf(pulse: number): number {
    return pulse <= this.state.count ? this.domain.timeline.clocks : Infinity;
  }

  hertz(): number {
    return 0;
  }
}

/** Rings at a certain pulse of one of its sources, however that source changes meanwhile. */
export class PulseAlarm {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    domain: Domain,
    private readonly sources: readonly Pulses[],
    ring: () => void,
  ) {
    this.state = domain.state({ source: -1, pulse: 0 });
    this.alarm = domain.clockAlarm(() => {
      this.state.source = -1;
      ring();
    });
    sources.forEach((source, index) => {
      source.changed.listen(() => {
        if (this.state.source === index) this.alarm.set(source.clockOf(this.state.pulse));
      });
    });
  }

  /** The source that it is waiting for, if any. */
  get source(): Pulses | undefined {
    return this.state.source < 0 ? undefined : this.sources[this.state.source];
  }

  /** Rings when `pulses` more have come. */
  after(source: Pulses, pulses: number): void {
    this.at(source, source.count() + pulses);
  }

  cancel(): void {
    this.state.source = -1;
    this.alarm.cancel();
  }

  /** Rings when the source's count reaches `pulse`. */
  at(source: Pulses, pulse: number): void {
    const { sources, state } = this;
    state.source = sources[0] === source ? 0 : sources.indexOf(source);
    state.pulse = pulse;
    this.alarm.set(source.clockOf(pulse));
  }
}
