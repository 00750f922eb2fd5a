import type { Domain } from '../../kernel/domain';
import { PulseAlarm, type Pulses } from '../../kernel/pulses';
import type { Timeline } from '../../kernel/timeline';
import type { Crossbar, Output, OutputSource } from '../ports/crossbar';

export const OVERFLOWS_PER_BIT = 2;

/**
 * The back of either UART's transmitter. Only the start bit and the stop bit have alarms, and only
 * the first edge is announced. The others are computed from the bit clock.
 */
export class FrameShifter implements OutputSource {
  private readonly state;
  private readonly timeline: Timeline;
  private readonly bitClock: PulseAlarm;
  private readonly output: Output;

  constructor(
    domain: Domain,
    crossbar: Crossbar,
    signal: 'TX0' | 'TX1',
    private readonly overflows: Pulses,
    private readonly onStopBit: () => void,
  ) {
    this.state = domain.state({
      /** The start bit lowest, and the stop bit as bit number `length`. */
      bits: 0,
      length: 0,
      /** The count of overflows at which the start bit begins. */
      start: 0,
      shifting: false,
      restingLevel: true,
    });
    this.timeline = domain.timeline;
    this.bitClock = new PulseAlarm(domain, [overflows], () => {
      if (this.state.shifting) this.beginStopBit();
      else this.beginStartBit();
    });
    this.output = crossbar.output(signal, this);
    overflows.changed.listen(() => {
      if (this.state.shifting) this.output.changed();
    });
  }

  /** From `send` until the stop bit begins. */
  get isBusy(): boolean {
    return this.bitClock.source !== undefined;
  }

  /**
   * Sends `length` bits, lowest first, between a start bit and a stop bit, and abandons any frame
   * under way. The bit clock runs freely, so the start bit waits for its next tick, or for the
   * count of overflows `notBefore` if that is still to come.
   */
  send(payload: number, length: number, notBefore = 0): void {
    const { overflows, state } = this;
    const wasShifting = state.shifting;
    const count = overflows.count();
    const nextTick = count + OVERFLOWS_PER_BIT - (count & (OVERFLOWS_PER_BIT - 1));
    state.restingLevel = this.level();
    state.shifting = false;
    state.bits = ((1 << length) | payload) << 1;
    state.length = length + 1;
    state.start = notBefore > count ? notBefore : nextTick;
    this.bitClock.at(overflows, state.start);
    if (wasShifting) this.output.changed();
  }

  level(): boolean {
    return this.state.shifting ? this.isSet(this.presentBit()) : this.state.restingLevel;
  }

  nextEdge(): number {
    if (!this.state.shifting) return Infinity;
    const bit = this.changeAfter(this.presentBit());
    return bit <= this.state.length ? this.secondsOf(bit) : Infinity;
  }

  plannedEdges(): number[] | undefined {
    const { shifting, length } = this.state;
    if (!shifting) return undefined;
    const edges: number[] = [];
    for (
      let bit = this.changeAfter(this.presentBit());
      bit <= length;
      bit = this.changeAfter(bit)
    ) {
      edges.push(this.secondsOf(bit));
    }
    return edges;
  }

  private beginStartBit(): void {
    const { state } = this;
    state.shifting = true;
    this.bitClock.at(this.overflows, state.start + state.length * OVERFLOWS_PER_BIT);
    this.output.changed();
  }

  private beginStopBit(): void {
    this.state.shifting = false;
    this.state.restingLevel = true;
    this.onStopBit();
  }

  private presentBit(): number {
    const { start, length } = this.state;
    return Math.min(Math.floor((this.overflows.count() - start) / OVERFLOWS_PER_BIT), length);
  }

  private isSet(bit: number): boolean {
    return ((this.state.bits >> bit) & 1) === 1;
  }

  /** The next bit that differs from `bit`, or else one past the stop bit. */
  private changeAfter(bit: number): number {
    let next = bit + 1;
    while (next <= this.state.length && this.isSet(next) === this.isSet(bit)) next++;
    return next;
  }

  private secondsOf(bit: number): number {
    const overflow = this.state.start + bit * OVERFLOWS_PER_BIT;
    return this.timeline.secondsAt(this.overflows.clockOf(overflow));
  }
}
