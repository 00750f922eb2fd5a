import type { Drive } from '../../board/drive';
import { type Pin, pinName } from '../../board/pins';
import type { Driver, Plan, Waveform } from '../../board/wiring';
import type { Field } from '../../kernel/registers';
import type { SfrBus } from '../../kernel/sfr-bus';
import type { Crossbar, Route } from './crossbar';
import type { Overrides } from './overrides';
import { bitOf, PORT_REGISTERS, XBR1 } from './registers';

const { XBARE, WEAKPUD } = XBR1.fields;

/** The chip's own driver and weak pull-up on one pin (Figure 15.2). */
export class PortCell implements Driver {
  readonly name: string;
  readonly latchBit: Field;
  private readonly digitalBit: Field;
  private readonly pushPullBit: Field;
  private readonly needsCrossbar: boolean;

  constructor(
    readonly pin: Pin,
    private readonly sfr: SfrBus,
    private readonly crossbar: Crossbar,
    private readonly overrides: Overrides,
  ) {
    const { latch, inputMode, outputMode, skip } = PORT_REGISTERS[pin >> 3];
    this.name = pinName(pin);
    this.latchBit = bitOf(latch, pin);
    this.digitalBit = bitOf(inputMode, pin);
    this.pushPullBit = bitOf(outputMode, pin);
    this.needsCrossbar = skip !== undefined;
  }

  get latch(): boolean {
    return this.sfr.isSet(this.latchBit);
  }

  get isAnalog(): boolean {
    return !this.sfr.isSet(this.digitalBit);
  }

  get isPushPull(): boolean {
    return this.sfr.isSet(this.pushPullBit) && !this.route?.source?.alwaysOpenDrain;
  }

  /** P0 to P3 cannot drive until the crossbar is on. */
  get isHeldOff(): boolean {
    return this.needsCrossbar && !this.sfr.isSet(XBARE);
  }

  get route(): Route | undefined {
    return this.overrides.has(this.pin) ? undefined : this.crossbar.routeOn(this.pin);
  }

  /** The level that the driver is told to give, or `undefined` while it is off. */
  output(): boolean | undefined {
    if (this.isHeldOff) return undefined;
    if (this.overrides.has(this.pin)) return this.overrides.level(this.pin);
    const route = this.crossbar.routeOn(this.pin);
    return route ? route.source?.level() : this.latch;
  }

  drive(): Drive {
    return this.isAnalog ? 'none' : this.driveFor(this.output());
  }

  plan(): Plan | undefined {
    const source = this.route?.source;
    const edges = source?.plannedEdges?.();
    if (!edges || this.isAnalog || this.isHeldOff) return undefined;
    return { edges, high: this.driveFor(true), startsLow: source?.level() === false };
  }

  waveform(): Waveform | undefined {
    const waveform = this.isAnalog ? undefined : this.route?.source?.waveform?.();
    return waveform && { ...waveform, openDrain: !this.isPushPull };
  }

  nextEdge(): number {
    return this.route?.source?.nextEdge?.() ?? Infinity;
  }

  private driveFor(output: boolean | undefined): Drive {
    if (output === false) return 'low';
    if (output === true && this.isPushPull) return 'high';
    return this.sfr.isSet(WEAKPUD) ? 'none' : 'weak-pull-up';
  }
}
