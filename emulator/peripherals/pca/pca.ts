import type { Chip } from '../../chip';
import { Counter } from '../../kernel/counter';
import { OverflowFlag } from '../../kernel/overflow-flag';
import { EventPulses, type Pulses } from '../../kernel/pulses';
import type { Peripheral, PeripheralType } from '../../peripheral';
import type { Detail } from '../../status';
import { OSCILLATORS } from '../oscillators/oscillators';
import { PORTS } from '../ports/ports';
import type { SignalInput } from '../ports/signal-input';
import { describeCounter } from '../timers/describe-counter';
import { TIMERS_0_1 } from '../timers/timers-0-1';
import { Module } from './module';
import { MODULE_REGISTERS, PCA0CN, PCA0H, PCA0L, PCA0MD, WATCHDOG_MODULE } from './registers';
import { Watchdog } from './watchdog';

const { CF, CR } = PCA0CN.fields;
const { CIDL, WDTE, WDLCK, CPS, ECF } = PCA0MD.fields;

/** The programmable counter array (chapter 22). */
class Pca implements Peripheral {
  /** By value of CPS. */
  private readonly timeBases: readonly Pulses[];
  private readonly eciEdges: EventPulses;
  private readonly eci: SignalInput;
  private readonly counter: Counter;
  private readonly overflowFlag: OverflowFlag;
  private readonly watchdog: Watchdog;
  private readonly modules: readonly Module[];
  private readonly state;

  constructor(private readonly chip: Chip) {
    const { domain, sfr } = chip;
    const { sysclk, sysclkBy4, sysclkBy12, externalBy8 } = chip.use(OSCILLATORS);
    const timer0 = chip.use(TIMERS_0_1).timer0.overflows;
    this.state = domain.state({
      latchedHigh: undefined as number | undefined,
      /** Whether the latest write to PCA0MD turned the watchdog off and lost its other changes. */
      modeLost: false,
    });
    this.eciEdges = new EventPulses(domain);
    this.eci = chip.use(PORTS).input('ECI', (high) => {
      if (!high) this.eciEdges.pulse();
    });
    this.timeBases = [sysclkBy12, sysclkBy4, timer0, this.eciEdges, sysclk, externalBy8];
    this.counter = new Counter(domain, this.timeBases);
    this.overflowFlag = new OverflowFlag(domain, sfr, PCA0CN, CF, [this.counter.overflows]);
    this.watchdog = new Watchdog(chip, this.counter);
    this.modules = MODULE_REGISTERS.map(
      (_, n) =>
        new Module(chip, n, this.counter, n === WATCHDOG_MODULE ? this.watchdog : undefined),
    );

    this.hookCounter();
    sfr.onWrite(PCA0MD, (value) => this.writeMode(value));
    sfr.afterWrite([PCA0CN], (value, previous) => {
      if ((value ^ previous) & CR.mask) this.load(this.counter.value);
      if (value & CR.mask && this.state.modeLost) this.reportLostMode();
    });
    chip.cpu.powerModeChanged.listen(() => {
      if (sfr.isSet(CIDL)) this.load(this.counter.value);
    });
    sfr.afterChange([PCA0CN], () => {
      for (const module of this.modules) module.flagChanged();
    });
    chip.interrupts.connect('PCA0', {
      registers: [PCA0CN, PCA0MD, ...MODULE_REGISTERS.map(({ mode }) => mode)],
      requested: () =>
        (sfr.isSet(CF) && sfr.isSet(ECF)) ||
        this.modules.some((module) => module.requestsInterrupt),
    });
  }

  reset(): void {
    this.chip.sfr.set(WDTE, this.chip.startsWithWatchdog);
    this.load(0);
    this.overflowFlag.update();
    this.watchdog.update();
  }

  summary(): string {
    const base = CPS.values?.[this.chip.sfr.get(CPS)];
    return [
      this.counter.source ? `counts ${base}` : 'stopped',
      ...this.modules.flatMap((module) => module.summary() ?? []),
      `watchdog ${this.watchdog.summary()}`,
    ].join('; ');
  }

  details(): Detail[] {
    const { counter } = this;
    return [
      { label: 'Counter', value: describeCounter(counter) },
      ...this.modules.map((module, n) => ({
        label: `Module ${n}`,
        value: module.activity() ?? 'unused',
      })),
      { label: 'Watchdog', value: this.watchdog.summary() },
    ];
  }

  private hookCounter(): void {
    const { counter, state } = this;
    const { sfr } = this.chip;
    sfr.provideCount(
      PCA0L,
      () => counter.value & 0xff,
      () => counter.ramp(0),
    );
    // Only until the high byte next changes is it the same whether it is latched or not.
    sfr.provideCount(
      PCA0H,
      () => state.latchedHigh ?? counter.value >> 8,
      () => counter.ramp(8, 0),
    );
    sfr.afterRead(PCA0L, () => (state.latchedHigh = counter.value >> 8));
    sfr.afterRead(PCA0H, () => (state.latchedHigh = undefined));
    sfr.onWrite(PCA0L, (low) => {
      if (!this.watchdog.refuses(PCA0L, low)) this.jumpTo((counter.value & 0xff00) | low);
    });
    sfr.onWrite(PCA0H, (high) => {
      if (!this.watchdog.refuses(PCA0H, high)) this.jumpTo((high << 8) | (counter.value & 0xff));
    });
  }

  /** A write is judged by the state before it, so one write cannot both disable and reconfigure. */
  private writeMode(value: number): void {
    const { sfr } = this.chip;
    const watchdogBits = sfr.isSet(WDLCK) ? 0 : WDTE.mask | WDLCK.mask;
    const writable = this.watchdog.isOn ? watchdogBits : PCA0MD.mask;
    this.modules[WATCHDOG_MODULE].settle();
    sfr.store(PCA0MD, (sfr.get(PCA0MD) & ~writable) | (value & writable));
    this.load(this.counter.value);
    this.modules[WATCHDOG_MODULE].resume();
    // Firmware may well turn the watchdog off with one write and repeat the rest in the next.
    const lostBits = (value ^ sfr.get(PCA0MD)) & (CIDL.mask | CPS.mask | ECF.mask);
    if (lostBits !== 0 && this.watchdog.isOn) this.watchdog.reportIgnored(PCA0MD);
    this.state.modeLost = lostBits !== 0 && !this.watchdog.isOn;
    this.watchdog.update();
  }

  private reportLostMode(): void {
    this.state.modeLost = false;
    this.chip.notice(
      'ignored-write',
      'The write to PCA0MD that turned the watchdog off could not also change CPS, CIDL or ECF, ' +
        'so the PCA runs without that change. Write "PCA0MD &= ~0x40" first, then the mode.',
    );
  }

  private jumpTo(value: number): void {
    for (const module of this.modules) module.settle();
    this.load(value);
    for (const module of this.modules) module.resume();
  }

  private load(value: number): void {
    const { cpu, sfr } = this.chip;
    const paused = sfr.isSet(CIDL) && cpu.powerMode === 'idle';
    const runs = (sfr.isSet(CR) || this.watchdog.isOn) && !paused;
    const source = runs ? this.timeBases[sfr.get(CPS)] : undefined;
    this.eci.listen(source === this.eciEdges);
    this.counter.configure({ source, value, modulus: 0x10000, reload: 0 });
  }
}

export const PCA: PeripheralType = {
  name: 'PCA0',
  registers: [
    PCA0CN,
    PCA0MD,
    PCA0L,
    PCA0H,
    ...MODULE_REGISTERS.flatMap(({ mode, low, high }) => [mode, low, high]),
  ],
  create: (chip) => new Pca(chip),
};
