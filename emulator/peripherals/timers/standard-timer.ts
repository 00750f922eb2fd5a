import type { Chip } from '../../chip';
import { Counter, type Ramp } from '../../kernel/counter';
import type { Pulses } from '../../kernel/pulses';
import type { Register } from '../../kernel/registers';

const MODE_13_BIT = 0;
const MODE_16_BIT = 1;
const MODE_RELOAD = 2;
export const MODE_SPLIT = 3;

/** In mode 0 only this many bits of the low byte count. The others keep what was written. */
const LOW_BITS_13 = 5;
const LOW_MASK_13 = (1 << LOW_BITS_13) - 1;

export interface TimerSetup {
  mode: number;
  source: Pulses | undefined;
  /** What the high byte counts when it is a timer of its own. */
  highSource?: Pulses;
}

/** The two bytes of Timer 0 or Timer 1, and how each mode spreads a count over them. */
export class StandardTimer {
  readonly counter: Counter;
  /** The high byte in the modes where it is apart: a reload value, or in mode 3 a timer. */
  readonly highCounter: Counter;
  private readonly state;

  constructor(
    chip: Chip,
    lowRegister: Register,
    highRegister: Register,
    sources: readonly Pulses[],
    private readonly setup: () => TimerSetup,
  ) {
    const { domain, sfr } = chip;
    this.state = domain.state({ mode: MODE_13_BIT, idleLowBits: 0 });
    this.counter = new Counter(domain, sources);
    this.highCounter = new Counter(domain, sources);
    sfr.provideCount(
      lowRegister,
      () => this.low,
      () => this.lowRamp(),
    );
    sfr.provideCount(
      highRegister,
      () => this.high,
      () => this.highRamp(),
    );
    sfr.onWrite(lowRegister, (low) => this.load(low, this.high));
    sfr.onWrite(highRegister, (high) => this.load(this.low, high));
  }

  /** Takes up a new setup, with the bytes as they stand. */
  update(): void {
    this.load(this.low, this.high);
  }

  private get low(): number {
    const { mode, idleLowBits } = this.state;
    const { value } = this.counter;
    return mode === MODE_13_BIT ? (value & LOW_MASK_13) | idleLowBits : value & 0xff;
  }

  private get high(): number {
    if (this.state.mode === MODE_13_BIT) return this.counter.value >> LOW_BITS_13;
    return this.state.mode === MODE_16_BIT ? this.counter.value >> 8 : this.highCounter.value;
  }

  private lowRamp(): Ramp | undefined {
    return this.counter.ramp(0, this.state.mode === MODE_13_BIT ? LOW_BITS_13 : 8);
  }

  private highRamp(): Ramp | undefined {
    if (this.state.mode === MODE_13_BIT) return this.counter.ramp(LOW_BITS_13);
    return this.state.mode === MODE_16_BIT ? this.counter.ramp(8) : this.highCounter.ramp(0);
  }

  private load(low: number, high: number): void {
    const { counter, state } = this;
    const { mode, source, highSource } = this.setup();
    state.mode = mode;
    state.idleLowBits = low & ~LOW_MASK_13;
    this.highCounter.configure({ source: highSource, value: high, modulus: 0x100, reload: 0 });
    if (mode === MODE_13_BIT) {
      const value = (high << LOW_BITS_13) | (low & LOW_MASK_13);
      counter.configure({ source, value, modulus: 0x2000, reload: 0 });
    } else if (mode === MODE_16_BIT) {
      counter.configure({ source, value: (high << 8) | low, modulus: 0x10000, reload: 0 });
    } else {
      const reload = mode === MODE_RELOAD ? high : 0;
      counter.configure({ source, value: low, modulus: 0x100, reload });
    }
  }
}
