import type { Chip } from '../../chip';
import type { Alarm } from '../../kernel/alarms';
import { Counter } from '../../kernel/counter';
import { OverflowFlag } from '../../kernel/overflow-flag';
import type { Pulses } from '../../kernel/pulses';
import type { Field } from '../../kernel/registers';
import type { Peripheral, PeripheralType } from '../../peripheral';
import {
  LOW_FREQUENCY_OSCILLATOR,
  type LowFrequencyOscillator,
} from '../oscillators/low-frequency-oscillator';
import { type Oscillators, OSCILLATORS } from '../oscillators/oscillators';
import { describeCounter } from './describe-counter';
import { CKCON, type ReloadTimerRegisters, TIMER2_REGISTERS, TIMER3_REGISTERS } from './registers';

type TimerName = 'Timer 2' | 'Timer 3';

/** Timer 2 or Timer 3 (sections 21.2 and 21.3). */
export class ReloadTimer implements Peripheral {
  /** Overflows of the low byte, in either mode. */
  readonly lowOverflows: Pulses;
  /** Overflows of the whole timer, or of the high byte when it is split. */
  readonly highOverflows: Pulses;
  /** Overflows of the whole timer, or of the low byte when it is split. These start the ADC. */
  readonly mainOverflows: Pulses;
  private readonly oscillators: Oscillators;
  /** All 16 bits, or the low byte when it is split. */
  private readonly counter: Counter;
  private readonly highCounter: Counter;
  private readonly flags: readonly OverflowFlag[];
  private readonly lowFrequency: LowFrequencyOscillator;
  private readonly edgeAlarm: Alarm;
  private readonly state;

  constructor(
    private readonly chip: Chip,
    name: TimerName,
    private readonly registers: ReloadTimerRegisters,
  ) {
    const { domain, sfr } = chip;
    const { control, low, high, reloadLow, reloadHigh, fields } = registers;
    this.state = domain.state({ split: false, heldInReload: false });
    this.oscillators = chip.use(OSCILLATORS);
    const { sysclk, sysclkBy12, externalBy8 } = this.oscillators;
    this.counter = new Counter(domain, [sysclk, sysclkBy12, externalBy8]);
    this.highCounter = new Counter(domain, [sysclk, sysclkBy12, externalBy8]);
    this.lowOverflows = this.counter.lowByteOverflows;
    this.mainOverflows = this.counter.overflows;
    this.highOverflows = this.highCounter.overflows;
    this.flags = [
      new OverflowFlag(domain, sfr, control, fields.lowFlag, [this.lowOverflows]),
      new OverflowFlag(domain, sfr, control, fields.highFlag, [this.highOverflows]),
    ];

    sfr.provideCount(
      low,
      () => this.low,
      () => this.counter.ramp(0),
    );
    sfr.provideCount(
      high,
      () => this.high,
      () => (this.state.split ? this.highCounter.ramp(0) : this.counter.ramp(8)),
    );
    sfr.onWrite(low, (value) => this.load(value, this.high));
    sfr.onWrite(high, (value) => this.load(this.low, value));
    sfr.afterWrite([CKCON, reloadLow, reloadHigh], () => this.load(this.low, this.high));
    sfr.afterWrite([control], (value, previous) => {
      const flagBits = fields.highFlag.mask | fields.lowFlag.mask;
      if (((value ^ previous) & ~flagBits) === 0) return;
      this.load(this.low, this.high);
      this.awaitOscillatorEdge();
    });
    this.lowFrequency = chip.use(LOW_FREQUENCY_OSCILLATOR);
    this.lowFrequency.changed.listen(() => this.awaitOscillatorEdge());
    this.edgeAlarm = domain.timeAlarm(() => {
      this.capture();
      this.awaitOscillatorEdge();
    });
    chip.interrupts.connect(name, {
      registers: [control],
      requested: () =>
        sfr.isSet(fields.highFlag) || (sfr.isSet(fields.lowFlag) && sfr.isSet(fields.lowInterrupt)),
    });
  }

  reset(): void {
    this.load(0, 0);
    for (const flag of this.flags) flag.update();
  }

  /** For the SMBus timeout: the timer, or its high byte when split, stays at its reload value. */
  holdInReload(held: boolean): void {
    if (held === this.state.heldInReload) return;
    this.state.heldInReload = held;
    this.load(this.low, this.high);
  }

  /** USB calls this at each start of frame. */
  startOfFrame(): void {
    const { sfr } = this.chip;
    const { capture, captureSource } = this.registers.fields;
    if (sfr.isSet(capture) && !sfr.isSet(captureSource)) this.capture();
  }

  summary(): string {
    const { sfr } = this.chip;
    const { capture, captureSource } = this.registers.fields;
    if (this.state.heldInReload) return 'held at its reload value while SCL is high';
    const captures = sfr.isSet(capture) ? `; captures each ${sfr.meaning(captureSource)}` : '';
    return this.describeCounters() + captures;
  }

  private describeCounters(): string {
    if (!this.state.split) return describeCounter(this.counter);
    return `low byte ${describeCounter(this.counter)}; high byte ${describeCounter(this.highCounter)}`;
  }

  private get low(): number {
    return this.counter.value & 0xff;
  }

  private get high(): number {
    return this.state.split ? this.highCounter.value : this.counter.value >> 8;
  }

  private awaitOscillatorEdge(): void {
    const { sfr } = this.chip;
    const { fields, captureEdge } = this.registers;
    const wanted = sfr.isSet(fields.capture) && sfr.isSet(fields.captureSource);
    this.edgeAlarm.set(wanted ? this.lowFrequency.nextEdge(captureEdge) : Infinity);
  }

  private capture(): void {
    const { sfr, timeline } = this.chip;
    if (timeline.hertz === 0) return;
    sfr.set(this.registers.reloadLow, this.low);
    sfr.set(this.registers.reloadHigh, this.high);
    sfr.set(this.registers.fields.highFlag, true);
  }

  private clockFor(usesSysclk: Field): Pulses {
    const { sfr } = this.chip;
    const { sysclk, sysclkBy12, externalBy8 } = this.oscillators;
    if (sfr.isSet(usesSysclk)) return sysclk;
    return sfr.isSet(this.registers.fields.externalClock) ? externalBy8 : sysclkBy12;
  }

  private load(low: number, high: number): void {
    const { sfr } = this.chip;
    const { fields } = this.registers;
    const reloads = !sfr.isSet(fields.capture);
    const reloadLow = reloads ? sfr.get(this.registers.reloadLow) : 0;
    const reloadHigh = reloads ? sfr.get(this.registers.reloadHigh) : 0;
    const { heldInReload } = this.state;
    const runs = sfr.isSet(fields.run) && !heldInReload;
    const lowClock = this.clockFor(fields.lowUsesSysclk);
    this.state.split = sfr.isSet(fields.split);

    if (this.state.split) {
      const source = runs ? this.clockFor(fields.highUsesSysclk) : undefined;
      this.counter.configure({ source: lowClock, value: low, modulus: 0x100, reload: reloadLow });
      this.highCounter.configure({
        source,
        value: heldInReload ? reloadHigh : high,
        modulus: 0x100,
        reload: reloadHigh,
      });
    } else {
      // Both counters hold the whole count, so that each train of overflows survives a mode change.
      const reload = (reloadHigh << 8) | reloadLow;
      const setup = {
        source: runs ? lowClock : undefined,
        value: heldInReload ? reload : (high << 8) | low,
        modulus: 0x10000,
        reload,
      };
      this.counter.configure(setup);
      this.highCounter.configure(setup);
    }
  }
}

function reloadTimer(
  name: TimerName,
  registers: ReloadTimerRegisters,
): PeripheralType<ReloadTimer> {
  const { control, low, high, reloadLow, reloadHigh } = registers;
  return {
    name,
    registers: [control, low, high, reloadLow, reloadHigh],
    create: (chip) => new ReloadTimer(chip, name, registers),
  };
}

export const TIMER_2 = reloadTimer('Timer 2', TIMER2_REGISTERS);
export const TIMER_3 = reloadTimer('Timer 3', TIMER3_REGISTERS);
