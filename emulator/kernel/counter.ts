import type { Domain } from './domain';
import type { Pulses } from './pulses';
import { Signal } from './signal';
import type { Timeline } from './timeline';

export interface CounterSetup {
  /** What it counts, one of those given to its constructor. With none it stands still. */
  source: Pulses | undefined;
  value: number;
  /** It overflows on reaching this. */
  modulus: number;
  /** Its value after an overflow. */
  reload: number;
}

/** How some bits of a running counter go on from their present value, if nothing changes it. */
export interface Ramp {
  /** The first clock at which they may have another value. */
  readonly next: number;
  /** If the source is regular, they gain 1 at `next` and then after every so many clocks. */
  readonly period: number | undefined;
  /** The first clock of which this says nothing, such as that of an overflow. */
  readonly end: number;
}

/** As of the last `configure`, when `base` was the source's count and the totals stood as here. */
interface CounterState {
  source: number;
  base: number;
  /** For a regular source, its spacing and the clock of pulse `base`, which spare asking it. Else 0. */
  spacing: number;
  baseClock: number;
  value: number;
  modulus: number;
  reload: number;
  counts: number;
  lowByteOverflows: number;
  overflows: number;
}

/** How many times it has overflowed once the source has given `counts` more. */
function overflowsWithin({ value, modulus, reload }: CounterState, counts: number): number {
  return value + counts < modulus ? 0 : Math.floor((value + counts - reload) / (modulus - reload));
}

function valueAfter(state: CounterState, counts: number): number {
  const wrapped = overflowsWithin(state, counts) * (state.modulus - state.reload);
  return (state.value + counts - wrapped) | 0;
}

/** A train of pulses that a counter derives from the counts of its source. */
abstract class DerivedPulses implements Pulses {
  readonly changed: Signal;

  constructor(
    private readonly timeline: Timeline,
    private readonly counter: Counter,
    protected readonly state: CounterState,
  ) {
    this.changed = counter.changed;
  }

  count(): number {
    return this.totalAfter(this.counter.elapsed());
  }

  clockOf(pulse: number): number {
    if (pulse <= this.totalAfter(0)) return this.timeline.clocks;
    return this.counter.clockAfter(this.countsUntil(pulse));
  }

  hertz(): number {
    const { source, period } = this.counter;
    return ((source?.hertz() ?? 0) * this.perPeriod()) / period;
  }

  /** How many pulses there have been once the source has given `counts` since `configure`. */
  protected abstract totalAfter(counts: number): number;
  /** The inverse of `totalAfter`. */
  protected abstract countsUntil(pulse: number): number;
  protected abstract perPeriod(): number;
}

class Counts extends DerivedPulses {
  protected totalAfter(counts: number): number {
    return this.state.counts + counts;
  }

  protected countsUntil(pulse: number): number {
    return pulse - this.state.counts;
  }

  protected perPeriod(): number {
    return this.state.modulus - this.state.reload;
  }
}

class Overflows extends DerivedPulses {
  protected totalAfter(counts: number): number {
    return this.state.overflows + overflowsWithin(this.state, counts);
  }

  protected countsUntil(pulse: number): number {
    const { overflows, value, modulus, reload } = this.state;
    return modulus - value + (pulse - overflows - 1) * (modulus - reload);
  }

  protected perPeriod(): number {
    return 1;
  }
}

class LowByteOverflows extends DerivedPulses {
  protected totalAfter(counts: number): number {
    const { state } = this;
    const highByteGain = (valueAfter(state, counts) >> 8) - (state.value >> 8);
    return (
      state.lowByteOverflows + overflowsWithin(state, counts) * this.perPeriod() + highByteGain
    );
  }

  protected countsUntil(pulse: number): number {
    const { lowByteOverflows, value, modulus, reload } = this.state;
    const unwrappedHigh = (value >> 8) + pulse - lowByteOverflows;
    const periods = Math.max(Math.ceil((unwrappedHigh - (modulus >> 8)) / this.perPeriod()), 0);
    const high = unwrappedHigh - periods * this.perPeriod();
    return periods * (modulus - reload) + high * 0x100 - value;
  }

  protected perPeriod(): number {
    return (this.state.modulus >> 8) - (this.state.reload >> 8);
  }
}

/** An up-counter with reload, computed from its source when it is read. */
export class Counter {
  readonly changed = new Signal();
  /** One pulse for each count. */
  readonly counts: Pulses;
  /** One pulse each time the low byte rolls over. */
  readonly lowByteOverflows: Pulses;
  readonly overflows: Pulses;
  private readonly state: CounterState;
  private readonly timeline: Timeline;

  constructor(
    domain: Domain,
    private readonly sources: readonly Pulses[],
  ) {
    this.timeline = domain.timeline;
    this.state = domain.state({
      source: -1,
      base: 0,
      spacing: 0,
      baseClock: 0,
      value: 0,
      modulus: 0x10000,
      reload: 0,
      counts: 0,
      lowByteOverflows: 0,
      overflows: 0,
    });
    this.counts = new Counts(domain.timeline, this, this.state);
    this.lowByteOverflows = new LowByteOverflows(domain.timeline, this, this.state);
    this.overflows = new Overflows(domain.timeline, this, this.state);
    sources.forEach((source, index) => {
      source.changed.listen(() => {
        if (this.state.source === index) this.changed.emit();
      });
    });
  }

  get source(): Pulses | undefined {
    return this.state.source < 0 ? undefined : this.sources[this.state.source];
  }

  /** Counts from one overflow to the next. */
  get period(): number {
    return this.state.modulus - this.state.reload;
  }

  get value(): number {
    return valueAfter(this.state, this.elapsed());
  }

  /** For the `width` bits of its value from bit `shift` up. Nothing while it stands still. */
  ramp(shift: number, width = 8): Ramp | undefined {
    const { state } = this;
    if (state.source < 0) return undefined;
    const elapsed = this.elapsed();
    const value = valueAfter(state, elapsed);
    const clockOfCarryInto = (bit: number): number => {
      const carriesAt = ((value >> bit) + 1) << bit;
      return this.clockAfter(elapsed + Math.min(carriesAt, state.modulus) - value);
    };
    const next = clockOfCarryInto(shift);
    if (state.spacing === 0) return { next, period: undefined, end: next };
    return { next, period: state.spacing << shift, end: clockOfCarryInto(shift + width) };
  }

  configure({ source, value, modulus, reload }: CounterSetup): void {
    const { state } = this;
    state.counts = this.counts.count();
    state.lowByteOverflows = this.lowByteOverflows.count();
    state.overflows = this.overflows.count();
    state.source = source ? this.sources.indexOf(source) : -1;
    state.base = source ? source.count() : 0;
    state.spacing = source?.spacing ?? 0;
    state.baseClock = source?.spacing ? source.clockOf(state.base) : 0;
    state.value = value;
    state.modulus = modulus;
    state.reload = reload;
    this.changed.emit();
  }

  /** The counts since the last `configure`. */
  elapsed(): number {
    const { base, baseClock, spacing } = this.state;
    if (spacing === 1) return this.timeline.clocks - baseClock;
    if (spacing > 1) return Math.floor((this.timeline.clocks - baseClock) / spacing);
    const { source } = this;
    return source ? source.count() - base : 0;
  }

  /** The clock at which `elapsed` reaches a number. */
  clockAfter(counts: number): number {
    const { base, baseClock, spacing } = this.state;
    if (spacing > 0) return baseClock + counts * spacing;
    return this.source?.clockOf(base + counts) ?? Infinity;
  }
}
