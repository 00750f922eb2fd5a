import { Board } from './board/board';
import { BARE_BOARD, type BoardDescription } from './board/description';
import type { Environment } from './board/environment';
import type { PinEdge } from './board/pin-tracer';
import { findPin, pinCount } from './board/pins';
import type { UsbHost } from './board/usb/types';
import { Chip } from './chip';
import type { CallFrame } from './core/call-stack';
import type { Breakpoints } from './core/code-memory';
import type { PowerMode } from './core/cpu';
import type { ProfileNode } from './core/profiler';
import { SP } from './core/registers';
import { RunLoop } from './core/run-loop';
import type { MemorySpace } from './core/spaces';
import type { Translation } from './core/translator/translator';
import type { Watchpoint } from './core/watchpoints';
import type { Device } from './devices';
import { createEventSignals, type MachineEvents } from './events';
import { applyInput } from './input-door';
import { type Input, RefusedInput, type StampedInput } from './inputs';
import { Domain } from './kernel/domain';
import type { Register } from './kernel/registers';
import { type Snapshot, StateStore } from './kernel/state';
import { Timeline } from './kernel/timeline';
import { PERIPHERALS } from './peripherals';
import { C2 } from './peripherals/c2/c2';
import type { C2View } from './peripherals/c2/interface';
import { describePin } from './peripherals/ports/pin-status';
import { PORTS } from './peripherals/ports/ports';
import { USB_REGISTERS } from './peripherals/usb/indirect-registers';
import { USB0 } from './peripherals/usb/usb';
import type { RunLimits, StopReason } from './run-limits';
import { attachSimif, type SimifOptions } from './simif';
import type { InterruptStatus, PartStatus, PeripheralStatus, PinStatus } from './status';

export interface MachineOptions {
  device: Device;
  /** Flash from address 0. What it does not cover is erased. */
  image: Uint8Array;
  board?: BoardDescription;
  /** False leaves the watchdog off after every reset, for programs written for a plain 8051. */
  watchdog?: boolean;
  simif?: SimifOptions;
  /** It changes only the speed. `off` also runs every round of a loop that waits. */
  translation?: Translation;
}

/** `stalled` is a CPU that waits for something other than an interrupt, such as a flash erase. */
export type MachineMode = PowerMode | 'stalled';

/** A chip on its board. Only `run`, `input` and `restore` change it. */
export class Machine {
  private readonly store = new StateStore();
  private readonly events = createEventSignals();
  private readonly chip: Chip;
  private readonly loop: RunLoop;
  private admitInput = (apply: () => StampedInput): StampedInput => apply();

  constructor({
    device,
    image,
    board,
    watchdog = true,
    simif,
    translation = 'hot',
  }: MachineOptions) {
    const { events, store } = this;
    const retained = new Domain(store, new Timeline(store), false);
    this.chip = new Chip({
      device,
      image,
      watchdog,
      translation,
      peripherals: PERIPHERALS,
      board: new Board(retained, board ?? BARE_BOARD, device, events),
      store,
      retained,
      events,
    });
    this.loop = new RunLoop(this.chip);
    if (simif) attachSimif(this.chip, simif, () => this.loop.stop('simif'));
    this.chip.powerOn();
  }

  get device(): Device {
    return this.chip.device;
  }

  /** The SFRs that this part number has. */
  get registers(): readonly Register[] {
    return this.chip.registers;
  }

  get pc(): number {
    return this.chip.cpu.pc;
  }

  /** System clocks since power-on. */
  get clocks(): number {
    return this.chip.timeline.clocks;
  }

  get seconds(): number {
    return this.chip.timeline.seconds;
  }

  get mode(): MachineMode {
    const { cpu, resets, timeline } = this.chip;
    if (resets.active || cpu.stalled) return 'stalled';
    return timeline.hertz === 0 ? 'stopped' : cpu.powerMode;
  }

  get environment(): Environment {
    return { ...this.chip.board.environment };
  }

  /** The chip as a programmer finds it. A programmer's changes are inputs of type `c2`. */
  get c2(): C2View {
    return this.chip.use(C2);
  }

  /** Nothing on a board without a host. Commands for it are inputs of type `usb`. */
  get usb(): Omit<UsbHost, 'command'> | undefined {
    return this.chip.board.usbHost;
  }

  get breakpoints(): Breakpoints {
    return this.chip.code.breakpoints;
  }

  /** Replaces the bytes whose accesses give `access` events. */
  watch(watchpoints: readonly Watchpoint[]): void {
    this.chip.cpu.watch(watchpoints);
  }

  /** The instruction that is running or ran last. */
  get instructionAddress(): number {
    return this.chip.cpu.instructionAddress;
  }

  get callDepth(): number {
    return this.chip.cpu.calls.depth;
  }

  /** The calls and interrupts that have not returned, innermost first. */
  callStack(): CallFrame[] {
    return this.chip.cpu.calls.frames();
  }

  run(limits: RunLimits): StopReason {
    return this.loop.run(limits);
  }

  /** For event listeners: ends the run after the current instruction. */
  halt(): void {
    this.loop.stop('halt');
  }

  /** The one door for all that comes from outside. Throws `RefusedInput`. */
  input(input: Input): StampedInput {
    return this.admitInput(() => {
      const stamped = { clocks: this.clocks, seconds: this.seconds, input };
      applyInput(this.chip, input);
      if (input.type === 'jump') this.loop.forgetLeaving();
      this.chip.events.input.emit(stamped);
      return stamped;
    });
  }

  /** Puts a recorder at the door. It calls `apply` to let an input in, or throws `RefusedInput`. */
  interceptInputs(admit: (apply: () => StampedInput) => StampedInput): void {
    this.admitInput = admit;
  }

  /** Whether a run to this time would end at once, which comparing rounded seconds cannot tell. */
  hasReached(seconds: number): boolean {
    return this.chip.timeline.hasReached(seconds);
  }

  /** What the CPU would read, without the side effects of reading. */
  peek(space: MemorySpace, address: number): number {
    const { chip } = this;
    switch (space) {
      case 'code':
        return chip.code.bytes[address & 0xffff];
      case 'iram':
        return chip.ram[address & 0xff];
      case 'sfr':
        return chip.sfr.peek((address & 0xff) | 0x80);
      case 'xram':
        return chip.xram.peek(address & 0xffff);
    }
  }

  /** One of USB0's own registers, by its `address`. It clears no flag and pops no FIFO. */
  peekUsb(address: number): number {
    return this.chip.use(USB0).registers.peek(address);
  }

  /** The value of every SFR of this part number and of USB0's own registers, by name. */
  registerValues(): Record<string, number> {
    return Object.fromEntries([
      ...this.registers.map(({ name, address }) => [name, this.peek('sfr', address)] as const),
      ...USB_REGISTERS.map(({ name, address }) => [name, this.peekUsb(address)] as const),
    ]);
  }

  /** Memories that are as they were in `earlier` are shared with it, not copied. */
  snapshot(earlier?: Snapshot): Snapshot {
    return this.store.snapshot(earlier);
  }

  /** Takes a snapshot of this machine, or of another one that was made with the same options. */
  restore(snapshot: Snapshot): void {
    this.store.restore(snapshot);
    this.chip.code.refreshAll();
  }

  /** Returns a function that removes the listener again. */
  on<Name extends keyof MachineEvents>(
    name: Name,
    listener: (event: MachineEvents[Name]) => void,
  ): () => void {
    return this.events[name].listen(listener);
  }

  /**
   * Reports the pin's level now and at every edge, until the returned function is called. A
   * restore also gives an edge if the level was another then. Throws `RefusedInput`.
   */
  tracePin(name: string, listener: (edge: PinEdge) => void): () => void {
    const pin = findPin(name, this.device);
    if (pin === undefined) throw new RefusedInput(`The ${this.device.name} has no pin ${name}.`);
    return this.chip.board.trace(pin, listener);
  }

  /** Starts or stops adding to `instructionCounts`. Counted code is not translated. */
  countInstructions(on: boolean): void {
    this.chip.cpu.count(on);
  }

  /** By address, how often the instruction there has run while counting was on. */
  instructionCounts(): Float64Array {
    return this.chip.cpu.counter.total();
  }

  /**
   * Adds every clock from now on to the tree at `root`, by call stack; `regions` gives each code
   * address the number of its function. `undefined` stops and completes the tree. Stop before a
   * restore. Profiled code is not translated.
   */
  profile(target: { regions: Uint16Array; root: ProfileNode } | undefined): void {
    this.chip.cpu.profile(target);
  }

  /** Starts a new measurement of the activity that `pins` and `parts` show, or ends measuring. */
  measurePins(on: boolean): void {
    this.chip.board.activity.measure(on);
  }

  interrupts(): InterruptStatus[] {
    return this.chip.interrupts.status();
  }

  /** In bytes. The stack starts where the firmware first put it after the last reset. */
  stackUse(): { start: number; used: number; highWater: number } {
    const { base, peak } = this.chip.cpu.stack;
    const used = Math.max(this.chip.sfr.get(SP) - base, 0);
    return { start: base + 1, used, highWater: Math.max(peak - base, used) };
  }

  pins(): PinStatus[] {
    const { board, device } = this.chip;
    const ports = this.chip.use(PORTS);
    return Array.from({ length: pinCount(device) }, (_, pin) => describePin(pin, ports, board));
  }

  parts(): PartStatus[] {
    return this.chip.board.status();
  }

  peripherals(): PeripheralStatus[] {
    return this.chip.status();
  }

  /** How many bytes a UART's console has yet to send. */
  uartBacklog(uart: number): number {
    return this.chip.board.consoleOf(uart)?.backlog ?? 0;
  }
}
