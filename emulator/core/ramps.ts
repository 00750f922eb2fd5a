// Firmware that polls a timer reads it every few clocks. The first read goes through the bus and
// leaves a formula here, from which translated code works out the next ones by itself.
import type { Ramp } from '../kernel/counter';
import { CONTROL, type CoreMemory, SFR_OFFSET } from './core-memory';

/** As an end, it is more clocks than a stretch ever has left. */
const NO_FORMULA = 2 ** 31 - 1;
/** A period that outlasts every stretch, for a byte that keeps its value up to the end. */
const STANDING = 1 << 22;

/**
 * Statements that read a counter's byte from its formula, or else `fallback`. The formula is in
 * the clocks that are left until the deadline, and never holds at the deadline itself. The side
 * effect of the last read that is not `quiet` follows when the bus is next used.
 */
export function readRamp(
  address: number,
  quiet: boolean,
  variable: string,
  fallback: string,
): string {
  const index = address - SFR_OFFSET;
  return `if (left > rampEnd[${index}]) {
      ${variable} = (rampZero[${index}] - left) / rampPeriod[${index}];
      ${quiet ? '' : `control[${CONTROL.unheardRead}] = ${address};`}
    } else ${fallback}`;
}

/** The formulas. They are no part of a snapshot, as none outlives a stretch. */
export class Ramps {
  private readonly zeros: Int32Array;
  private readonly periods: Int32Array;
  private readonly ends: Int32Array;
  /** The indices that have a formula. */
  private readonly known: number[] = [];

  constructor(memory: CoreMemory) {
    this.zeros = memory.words('rampZero');
    this.periods = memory.words('rampPeriod');
    this.ends = memory.words('rampEnd').fill(NO_FORMULA);
  }

  /** `value` is what the SFR at `address` shows now. */
  learn(address: number, value: number, ramp: Ramp, now: number, deadline: number): void {
    const index = address - SFR_OFFSET;
    const period = ramp.period ?? STANDING;
    const next = ramp.period === undefined ? now + STANDING : ramp.next;
    if (this.ends[index] === NO_FORMULA) this.known.push(index);
    this.zeros[index] = deadline - (next - (value + 1) * period);
    this.periods[index] = period;
    this.ends[index] = Math.max(deadline - ramp.end, 0);
  }

  /** Needed whenever a counter may have been changed, or the deadline moves. */
  forget(): void {
    const { known, ends } = this;
    while (known.length > 0) ends[known.pop() ?? 0] = NO_FORMULA;
  }
}
