import type { Chip } from '../chip';
import type { CpuBus } from './cpu-bus';

/** A loop with more instructions than this is not taken for a wait. */
const LONGEST_LOOP = 32;
/** The first rounds of a wait may still settle a flag or a register. */
const MOST_ROUNDS = 2;
/** A look costs about as much as running this many clocks, so a shorter wait is not worth one. */
const SHORTEST_WAIT_CLOCKS = 300;
/** Translated code polls a count without the bus, so skipping pays only for one that is slow. */
const SHORTEST_COUNT_CLOCKS = 2000;
/** The clocks between two looks. They double while no wait is found. */
const SHORTEST_INTERVAL = 64;
const LONGEST_INTERVAL = 1 << 20;

/** The opcodes of MOVX to memory, whose effect a comparison of internal RAM would miss. */
const XRAM_WRITES = [0xf0, 0xf2, 0xf3];

/**
 * Finds loops that only wait. If one round leaves the CPU and its RAM as they were, having changed
 * nothing else, then so does every round until an alarm rings or a count that it read moves on, and
 * time can jump over them. The result is the same as running them, so it does not matter when this
 * looks, and none of it is part of a snapshot.
 */
export class WaitSkipper {
  /** The clock from which it wants to look again. */
  nextLook = 0;
  private interval = SHORTEST_INTERVAL;
  private readonly ram: Int32Array;
  private readonly before: Int32Array;

  /** `step` runs one instruction and gives the PC after it. */
  constructor(
    private readonly chip: Chip,
    private readonly bus: CpuBus,
    private readonly step: () => number,
  ) {
    const { buffer, byteOffset, length } = chip.ram;
    this.ram = new Int32Array(buffer, byteOffset, length / Int32Array.BYTES_PER_ELEMENT);
    this.before = this.ram.slice();
    chip.retained.onReplaced(() => (this.nextLook = 0));
  }

  /** Runs some instructions from `pc`, and skips what it can. False if it ran none. */
  look(pc: number, latestClock: number): boolean {
    const { timeline } = this.chip;
    const horizon = Math.min(latestClock, timeline.nextAlarmClock);
    const worthwhile = horizon - timeline.clocks >= SHORTEST_WAIT_CLOCKS;
    const period = worthwhile ? this.measureRound(pc) : undefined;
    const steadyClocks = Math.min(horizon, this.bus.steadyUntil) - 1 - timeline.clocks;
    const skipped = period === undefined ? 0 : steadyClocks - (steadyClocks % period);
    if (skipped > 0) timeline.advanceTo(timeline.clocks + skipped);
    const paidOff = skipped >= (this.bus.steadyUntil < horizon ? SHORTEST_COUNT_CLOCKS : 1);
    this.interval = paidOff ? SHORTEST_INTERVAL : Math.min(this.interval * 2, LONGEST_INTERVAL);
    this.nextLook = timeline.clocks + this.interval;
    return worthwhile;
  }

  /** The clocks of one round, if the CPU is in a wait. It stops at anything unusual. */
  private measureRound(start: number): number | undefined {
    const { bus, chip } = this;
    const { code, timeline } = chip;
    const limit = timeline.clocks + SHORTEST_WAIT_CLOCKS / 2;
    let pc = start;
    bus.steadyUntil = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const since = timeline.clocks;
      this.before.set(this.ram);
      for (let steps = 0; steps === 0 || pc !== start; steps++) {
        const writesXram = XRAM_WRITES.includes(code.bytes[pc]);
        pc = this.step();
        const mustReturn =
          timeline.attention || code.breakpoints.has(pc) || chip.cpu.calls.leftWatchedFrame;
        const tooLong = steps === LONGEST_LOOP || timeline.clocks > limit;
        if (mustReturn || tooLong || writesXram || bus.steadyUntil <= timeline.clocks)
          return undefined;
      }
      if (this.ramIsUnchanged()) return timeline.clocks - since;
    }
    return undefined;
  }

  private ramIsUnchanged(): boolean {
    const { ram, before } = this;
    for (let index = 0; index < ram.length; index++) if (ram[index] !== before[index]) return false;
    return true;
  }
}
