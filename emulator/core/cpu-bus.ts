import type { Chip } from '../chip';
import { hex } from '../format';
import { CONTROL, type CoreMemory } from './core-memory';
import { Ramps } from './ramps';
import type { WasmFunctions } from './wasm/compile';

/** V8 switches to its optimised code for a WebAssembly function only on the next call. */
const LONGEST_STRETCH = 1 << 16;

/**
 * The slow path of instructions: whatever is more than a byte in an array. The interpreter only
 * counts down to a deadline, so each access is bracketed by `enter` and `leave`.
 */
export class CpuBus {
  /**
   * Each access lowers this to the first clock at which it might go otherwise, alarms apart. That
   * is 0 for all but reads that have no effect.
   */
  steadyUntil = 0;
  /** What generated code calls. Each takes the clocks left and the instruction's address first. */
  readonly functions: WasmFunctions;
  private readonly control: Int32Array;
  private readonly ramps: Ramps;
  private readonly state;
  private deadline = 0;
  private latestDeadline = 0;

  constructor(
    private readonly chip: Chip,
    memory: CoreMemory,
  ) {
    this.control = memory.control;
    this.ramps = new Ramps(memory);
    this.state = chip.retained.state({ instructionAddress: 0 });
    this.functions = this.createFunctions();
  }

  /** The instruction that is running or ran last, for messages. */
  get instructionAddress(): number {
    return this.state.instructionAddress;
  }

  /** Starts a stretch that ends by a certain clock. Returns the clocks that it may use. */
  begin(latestDeadline: number): number {
    const { timeline } = this.chip;
    this.latestDeadline = Math.min(latestDeadline, timeline.clocks + LONGEST_STRETCH);
    timeline.attention = false;
    this.leave();
    return this.control[CONTROL.clocksLeft];
  }

  private createFunctions(): WasmFunctions {
    const { chip } = this;
    return {
      catchUp: (left, at) => {
        this.catchUp(left, at);
        return this.leave();
      },
      readSfr: (left, at, address, mask, toModify) => {
        this.catchUp(left, at);
        const isQuiet = chip.sfr.isQuiet(address);
        if (!isQuiet) this.steadyUntil = 0;
        if (!isQuiet && !chip.sfr.isCount(address)) {
          return this.leave(chip.sfr.read(address, mask, toModify !== 0));
        }
        // Unless an alarm was due, the deadline stands and so do the ramps.
        if (left > 0) this.control[CONTROL.clocksLeft] = left;
        else this.leave();
        return isQuiet
          ? this.readQuietly(address, mask, toModify !== 0)
          : this.readLatching(address);
      },
      writeSfr: (left, at, address, value) => {
        this.enter(left, at);
        chip.sfr.write(address, value);
        return this.leave();
      },
      readXram: (left, at, address, paged) => {
        this.enter(left, at);
        return this.leave(chip.xram.read(address, paged !== 0));
      },
      writeXram: (left, at, address, value, paged) => {
        this.enter(left, at);
        chip.xram.write(address, value, paged !== 0);
        return this.leave();
      },
      readCode: (left, at, address) => {
        this.enter(left, at);
        if (address < chip.code.size) return this.leave(chip.code.read(address));
        this.beyondFlash(`MOVC read ${hex(address, 4)}`);
        return this.leave(chip.code.bytes[address]);
      },
      reportAccess: (left, at, slot, flag, mask, value) => {
        this.enter(left, at);
        chip.cpu.watchpoints.report(slot, flag, mask, value);
        return this.leave();
      },
      stackWillGrow: (left, at, bytes) => {
        this.enter(left, at);
        chip.cpu.stack.willGrow(bytes);
        return this.leave();
      },
      stackWillMove: (left, at, bytes) => {
        this.enter(left, at);
        chip.cpu.stack.willMove(bytes);
        return this.leave();
      },
      enterErased: (left, at, address) => {
        this.enter(left, at);
        chip.notice(
          'erased-code',
          `Execution has run into erased flash at ${hex(address, 4)}. Look for a bad function ` +
            'pointer, an overwritten return address, or a main that returns.',
        );
        return this.leave();
      },
      profile: (left, at, pc) => {
        this.enter(left, at);
        chip.cpu.profiler?.arrive(pc);
        return this.leave();
      },
      fetchFault: (left, at, address) => {
        this.enter(left, at);
        this.beyondFlash(`Execution reached ${hex(address, 4)}`);
      },
      endInterrupt: (left, at) => {
        this.enter(left, at);
        chip.cpu.endInterrupt();
        return this.leave();
      },
    };
  }

  private readQuietly(address: number, mask: number, toModify: boolean): number {
    const { sfr, timeline } = this.chip;
    timeline.consulted = false;
    const value = sfr.peek(address, mask, toModify);
    if (!timeline.consulted) return value;
    const ramp = sfr.rampOf(address);
    this.steadyUntil = Math.min(this.steadyUntil, ramp?.next ?? 0);
    if (ramp) this.ramps.learn(address, value, ramp, timeline.clocks, this.deadline);
    return value;
  }

  /** For a count whose read moves a latch. The ramp goes on from what the next read would give. */
  private readLatching(address: number): number {
    const value = this.chip.sfr.read(address, 0xff, false);
    this.readQuietly(address, 0xff, false);
    return value;
  }

  private enter(clocksLeft: number, instructionAddress: number): void {
    this.steadyUntil = 0;
    this.catchUp(clocksLeft, instructionAddress);
  }

  /** Brings simulated time up to the CPU. */
  private catchUp(clocksLeft: number, instructionAddress: number): void {
    const unheard = this.control[CONTROL.unheardRead];
    if (unheard !== 0) {
      this.control[CONTROL.unheardRead] = 0;
      this.chip.sfr.hearRead(unheard);
    }
    this.state.instructionAddress = instructionAddress;
    this.chip.timeline.advanceTo(this.deadline - clocksLeft);
  }

  /** Tells the CPU how long it may run before anything else needs to happen. Passes on `result`. */
  private leave(result = 0): number {
    const { timeline } = this.chip;
    const now = timeline.clocks;
    const due = timeline.attention ? now : Math.min(this.latestDeadline, timeline.nextAlarmClock);
    this.ramps.forget();
    this.deadline = Math.max(due, now);
    this.control[CONTROL.clocksLeft] = this.deadline - now;
    return result;
  }

  private beyondFlash(what: string): void {
    const { chip } = this;
    const end = hex(chip.code.size - 1, 4);
    chip.notice(
      'flash-error',
      `${what}, but the flash of the ${chip.device.name} ends at ${end}. That resets the chip.`,
    );
    chip.resets.request('flash-error');
  }
}
