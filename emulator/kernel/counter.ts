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

/** As of the last `configure`, when `base` was the source's count. */
interface CounterState {
  source: number;
  base: number;
  value: number;
  modulus: number;
  reload: number;
}

/** How many times it has overflowed once the source has given `counts` more. */
function overflowsWithin({ value, modulus, reload }: CounterState, counts: number): number {
  return value + counts < modulus ? 0 : Math.floor((value + counts - reload) / (modulus - reload));
}

function valueAfter(state: CounterState, counts: number): number {
  const wrapped = overflowsWithin(state, counts) * (state.modulus - state.reload);
  return (state.value + counts - wrapped) | 0;
}

/** How a train of pulses follows from the counts since the last `configure`. */
interface Derivation {
  pulsesWithin(state: CounterState, counts: number): number;
  /** The inverse of `pulsesWithin`. */
  countsUntil(state: CounterState, pulses: number): number;
  /** The pulses from one overflow to the next. */
  perPeriod(state: CounterState): number;
  /** Whether the same number of counts lies between any two. */
  readonly isEvenlySpaced: boolean;
}

const COUNTS: Derivation = {
  pulsesWithin: (_, counts) => counts,
  countsUntil: (_, pulses) => pulses,
  perPeriod: ({ modulus, reload }) => modulus - reload,
  isEvenlySpaced: true,
};

const OVERFLOWS: Derivation = {
  pulsesWithin: overflowsWithin,
  countsUntil: ({ value, modulus, reload }, pulses) =>
    modulus - value + (pulses - 1) * (modulus - reload),
  perPeriod: () => 1,
  isEvenlySpaced: true,
};

const LOW_BYTE_OVERFLOWS: Derivation = {
  pulsesWithin(state, counts) {
    const highByteGain = (valueAfter(state, counts) >> 8) - (state.value >> 8);
    return overflowsWithin(state, counts) * this.perPeriod(state) + highByteGain;
  },
  countsUntil(state, pulses) {
    const { value, modulus, reload } = state;
    const perPeriod = this.perPeriod(state);
    const unwrappedHigh = (value >> 8) + pulses;
    const periods = Math.max(Math.ceil((unwrappedHigh - (modulus >> 8)) / perPeriod), 0);
    const high = unwrappedHigh - periods * perPeriod;
    return periods * (modulus - reload) + high * 0x100 - value;
  },
  perPeriod: ({ modulus, reload }) => (modulus >> 8) - (reload >> 8),
  isEvenlySpaced: false,
};

/** A train of pulses that a counter derives from the counts of its source. */
class DerivedPulses implements Pulses {
  readonly changed: Signal;
  private readonly timeline: Timeline;
  private readonly state;

  constructor(
    domain: Domain,
    private readonly counter: Counter,
    private readonly counterState: CounterState,
    private readonly derivation: Derivation,
  ) {
    this.changed = counter.changed;
    this.timeline = domain.timeline;
    this.state = domain.state({
      /** The pulses before the last `configure`. */
      total: 0,
      /** Regular pulses come at the clock `first` and then every `interval`. For others it is 0. */
      first: 0,
      interval: 0,
    });
  }

  count(): number {
    const { total, first, interval } = this.state;
    if (interval === 0) return total + this.countIrregular();
    const { clocks } = this.timeline;
    return clocks < first ? total : total + 1 + Math.floor((clocks - first) / interval);
  }

  clockOf(pulse: number): number {
    const { total, first, interval } = this.state;
    if (pulse <= total) return this.timeline.clocks;
    return interval === 0 ? this.clockOfNth(pulse - total) : first + (pulse - total - 1) * interval;
  }

  hertz(): number {
    const { source, period } = this.counter;
    return ((source?.hertz() ?? 0) * this.derivation.perPeriod(this.counterState)) / period;
  }

  /** Before the counter's setup changes. */
  settle(): void {
    this.state.total = this.count();
  }

  /** After it has changed. */
  resume(): void {
    const { state } = this;
    const isRegular = this.derivation.isEvenlySpaced && this.counter.source?.spacing !== undefined;
    state.first = isRegular ? this.clockOfNth(1) : 0;
    state.interval = isRegular ? this.clockOfNth(2) - state.first : 0;
  }

  private countIrregular(): number {
    return this.derivation.pulsesWithin(this.counterState, this.counter.elapsed());
  }

  /** Counting from the last `configure`. */
  private clockOfNth(pulses: number): number {
    return this.counter.clockAfter(this.derivation.countsUntil(this.counterState, pulses));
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
  private readonly derived: readonly DerivedPulses[];
  private readonly state: CounterState;

  constructor(
    domain: Domain,
    private readonly sources: readonly Pulses[],
  ) {
    this.state = domain.state({
      source: -1,
      base: 0,
      value: 0,
      modulus: 0x10000,
      reload: 0,
    });
    this.derived = [COUNTS, LOW_BYTE_OVERFLOWS, OVERFLOWS].map(
      (derivation) => new DerivedPulses(domain, this, this.state, derivation),
    );
    [this.counts, this.lowByteOverflows, this.overflows] = this.derived;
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

  /**
   * For the `width` bits of its value from bit `shift` up. With a width of 0 it ends at their next
   * change. Nothing while the counter stands still.
   */
  ramp(shift: number, width = 8): Ramp | undefined {
    const { source, state } = this;
    if (!source) return undefined;
    const elapsed = this.elapsed();
    const value = valueAfter(state, elapsed);
    const clockOfCarryInto = (bit: number): number => {
      const carriesAt = ((value >> bit) + 1) << bit;
      return this.clockAfter(elapsed + Math.min(carriesAt, state.modulus) - value);
    };
    const next = clockOfCarryInto(shift);
    if (source.spacing === undefined) return { next, period: undefined, end: next };
    return { next, period: source.spacing << shift, end: clockOfCarryInto(shift + width) };
  }

  configure({ source, value, modulus, reload }: CounterSetup): void {
    const { state } = this;
    for (const pulses of this.derived) pulses.settle();
    state.source = source ? this.sources.indexOf(source) : -1;
    state.base = source ? source.count() : 0;
    state.value = value;
    state.modulus = modulus;
    state.reload = reload;
    for (const pulses of this.derived) pulses.resume();
    this.changed.emit();
  }

  /** The counts since the last `configure`. */
  elapsed(): number {
    const { source } = this;
    return source ? source.count() - this.state.base : 0;
  }

  /** The clock at which `elapsed` reaches a number. */
  clockAfter(counts: number): number {
    return this.source?.clockOf(this.state.base + counts) ?? Infinity;
  }
}
