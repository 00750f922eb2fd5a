import type { Chip } from '../chip';
import { hex } from '../format';
import type { Alarm } from '../kernel/alarms';
import { Signal } from '../kernel/signal';
import { CallStack } from './call-stack';
import type { CoreMemory } from './core-memory';
import { CpuBus } from './cpu-bus';
import { InstructionCounter } from './instruction-counter';
import { type Instruments, type Interpreter, interpretersFor } from './interpreter';
import { type ProfileNode, Profiler } from './profiler';
import { ACC, PCON, PSW } from './registers';
import { StackGauge } from './stack-gauge';
import { type Translation, Translator } from './translator/translator';
import { VECTORS } from './vectors';
import { WaitSkipper } from './wait-skipper';
import { type Watchpoint, Watchpoints } from './watchpoints';

const { IDLE, STOP } = PCON.fields;

// Section 9.3.4
const INTERRUPT_DETECT_CLOCKS = 1;
const INTERRUPT_CALL_CLOCKS = 5;

export type PowerMode = 'running' | 'idle' | 'stopped';

function parityOf(byte: number): number {
  const nibble = (byte ^ (byte >> 4)) & 0x0f;
  // Bit n of this constant is the parity of n.
  return (0x6996 >> nibble) & 1;
}

/** The CIP-51: it executes instructions, enters interrupts and sleeps. */
export class Cpu {
  readonly calls: CallStack;
  readonly stack: StackGauge;
  readonly watchpoints: Watchpoints;
  readonly counter: InstructionCounter;
  profiler: Profiler | undefined = undefined;
  readonly powerModeChanged = new Signal();
  private readonly bus: CpuBus;
  private readonly translator: Translator;
  private readonly waits: WaitSkipper | undefined;
  private counting = false;
  private readonly interpreterWith: (instruments: Instruments) => Interpreter;
  private interpreter: Interpreter;
  private readonly state;
  private readonly stallEnd: Alarm;

  constructor(
    private readonly chip: Chip,
    private readonly memory: CoreMemory,
    translation: Translation,
  ) {
    const { domain, sfr } = chip;
    this.state = domain.state({
      pc: 0,
      powerMode: 'running' as PowerMode,
      returnedAt: -1,
      stalled: false,
    });
    this.stallEnd = domain.timeAlarm(() => (this.state.stalled = false));
    this.calls = new CallStack(domain, memory);
    this.stack = new StackGauge(chip, memory);
    this.watchpoints = new Watchpoints(chip, memory);
    this.counter = new InstructionCounter(memory);
    this.bus = new CpuBus(chip, memory);
    this.interpreterWith = interpretersFor(memory, this.bus.functions);
    this.interpreter = this.interpreterWith(this.instruments);
    this.translator = new Translator(memory, chip.code, sfr, this.bus.functions, translation);
    this.waits =
      translation === 'off' ? undefined : new WaitSkipper(chip, this.bus, () => this.runUntil(0));

    sfr.provide(PSW.fields.PARITY, () => parityOf(sfr.get(ACC)));
    sfr.afterWrite([PCON], (value) => {
      if (value & STOP.mask) this.setPowerMode('stopped');
      else if (value & IDLE.mask) this.setPowerMode('idle');
    });
  }

  get pc(): number {
    return this.state.pc;
  }

  get powerMode(): PowerMode {
    return this.state.powerMode;
  }

  get stalled(): boolean {
    return this.state.stalled;
  }

  /** The instruction that is running or ran last. */
  get instructionAddress(): number {
    return this.bus.instructionAddress;
  }

  /** One instruction always runs between a RETI and the next interrupt. */
  get canTakeInterrupt(): boolean {
    return this.chip.interrupts.next >= 0 && this.state.returnedAt !== this.chip.timeline.clocks;
  }

  /** After this instruction, the CPU and its interrupts wait while all else goes on. */
  stall(seconds: number): void {
    const { timeline } = this.chip;
    this.state.stalled = true;
    this.stallEnd.set(timeline.seconds + seconds);
    timeline.attention = true;
  }

  watch(watchpoints: readonly Watchpoint[]): void {
    const wasWatching = this.watchpoints.any;
    this.watchpoints.set(watchpoints);
    if (wasWatching || this.watchpoints.any) this.fitInstruments();
  }

  count(counting: boolean): void {
    if (counting === this.counting) return;
    this.counting = counting;
    this.fitInstruments();
  }

  profile(target: { regions: Uint16Array; root: ProfileNode } | undefined): void {
    const { calls, chip, memory, state } = this;
    if (!target && !this.profiler) return;
    this.profiler?.settle();
    this.profiler =
      target && new Profiler(memory, chip.timeline, calls, target.regions, target.root);
    this.profiler?.arrive(state.pc);
    if (state.powerMode !== 'running') this.profiler?.sleep();
    this.fitInstruments();
  }

  jump(address: number): void {
    this.state.pc = address;
  }

  /** Executes at least one instruction, and goes on to `latestClock` unless something comes up. */
  execute(latestClock: number): void {
    const { chip, translator, waits } = this;
    const now = chip.timeline.clocks;
    if (chip.interrupts.next >= 0 || latestClock <= now) this.runUntil(now);
    else if (!waits || this.counting || this.profiler) this.runUntil(latestClock);
    else if (now < waits.nextLook || !waits.look(this.state.pc, latestClock)) {
      this.runUntil(Math.min(latestClock, waits.nextLook));
    }
    if (this.counting) this.counter.ran(chip.timeline.clocks - now);
    if (translator.hasWork) translator.translateHotPage();
  }

  takeInterrupt(): void {
    const { interrupts, timeline } = this.chip;
    const { state } = this;
    const vector = VECTORS[interrupts.next];
    if (state.powerMode === 'idle') this.setPowerMode('running');
    const detection = interrupts.accept() ? INTERRUPT_DETECT_CLOCKS : 0;
    const { pc } = state;
    this.stack.willGrow(2);
    this.watchpoints.reportInterruptEntry(pc);
    this.interpreter.enterInterrupt(pc, vector.address, vector.number);
    state.pc = vector.address;
    this.profiler?.arrive(state.pc);
    timeline.advanceTo(timeline.clocks + detection + INTERRUPT_CALL_CLOCKS);
    this.chip.events.interrupt.emit({ vector: vector.number, pc });
  }

  endInterrupt(): void {
    this.state.returnedAt = this.chip.timeline.clocks;
    const vector = this.chip.interrupts.finish();
    if (vector >= 0) this.chip.events['interrupt-end'].emit({ vector });
  }

  summary(): string {
    const { stalled, powerMode, pc } = this.state;
    const mode = powerMode === 'running' ? 'awake' : powerMode;
    return `${stalled ? 'stalled' : mode} at ${hex(pc, 4)}`;
  }

  private get instruments(): Instruments {
    const profiling = this.profiler !== undefined;
    return { watching: this.watchpoints.any, counting: this.counting, profiling };
  }

  private fitInstruments(): void {
    const { instruments } = this;
    this.interpreter = this.interpreterWith(instruments);
    this.translator.configure(this.watchpoints.list, instruments.counting || instruments.profiling);
  }

  /** Gives the new PC. */
  private runUntil(latestClock: number): number {
    const { bus, state } = this;
    state.pc =
      this.interpreter.run(state.pc, bus.begin(latestClock), bus.instructionAddress) & 0xffff;
    return state.pc;
  }

  private setPowerMode(mode: PowerMode): void {
    this.state.powerMode = mode;
    if (mode !== 'running') this.profiler?.sleep();
    this.chip.timeline.attention = true;
    this.powerModeChanged.emit();
  }
}
