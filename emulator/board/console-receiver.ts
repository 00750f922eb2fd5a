import type { Alarm } from '../kernel/alarms';
import type { Domain } from '../kernel/domain';
import type { Pin } from './pins';
import type { SerialPort } from './serial-port';
import type { Forecast, NetListener, Wiring } from './wiring';

/** An edge this close to the middle of a bit comes before the sample, whatever the rounding. */
const SAME_MOMENT_SECONDS = 2e-11;
const BETWEEN_FRAMES = -1;
const UNCONNECTED: Forecast = { edges: [], high: 'none', startsLow: false, until: Infinity };

/**
 * Decodes what is on the chip's TX pin. It keeps a forecast of the net's edges, from which it
 * settles samples after they have passed, and so only the last data bit needs an alarm.
 */
export class ConsoleReceiver implements NetListener {
  private readonly state;
  private readonly lastDataBit: Alarm;
  private readonly forecastEnd: Alarm;

  constructor(
    private readonly domain: Domain,
    private readonly wiring: Wiring,
    private readonly port: SerialPort,
    private readonly onByte: (byte: number) => void,
  ) {
    /** `bit` is the next one to sample, and bit 0 is the start bit. */
    const state = domain.state({
      pin: undefined as Pin | undefined,
      /** The level once the first `passed` of the forecast's edges have come. */
      high: true,
      edges: [] as readonly number[],
      passed: 0,
      start: 0,
      bitSeconds: 0,
      dataBits: 0,
      stopBit: 0,
      bit: BETWEEN_FRAMES,
      byte: 0,
    });
    this.state = state;
    this.lastDataBit = domain.timeAlarm(() => this.finishByte());
    this.forecastEnd = domain.timeAlarm(() => this.check());
    wiring.addListener(this);
    port.pinsChanged.listen(() => this.moveTo(port.txPin()));
  }

  get pin(): Pin | undefined {
    return this.state.pin;
  }

  check(): void {
    const { state } = this;
    if (state.pin === undefined) return;
    this.catchUp();
    const forecast = this.wiring.forecast(state.pin);
    if (state.high && forecast.startsLow && state.bit === BETWEEN_FRAMES) this.startFrame();
    this.follow(forecast);
  }

  private moveTo(pin: Pin | undefined): void {
    const { state, wiring } = this;
    const from = state.pin;
    if (pin === from) return;
    this.catchUp();
    state.pin = pin;
    wiring.moved(from, pin);
    this.follow(pin === undefined ? UNCONNECTED : wiring.forecast(pin));
  }

  /** Settles everything before the present moment. */
  private catchUp(): void {
    const justBefore = this.domain.timeline.seconds - SAME_MOMENT_SECONDS;
    this.sampleUntil(justBefore);
    this.passEdgesBefore(justBefore);
  }

  private follow({ edges, startsLow, until }: Forecast): void {
    const { state } = this;
    state.high = !startsLow;
    state.edges = edges;
    state.passed = 0;
    this.forecastEnd.set(Math.min(until, this.firstEdgeOutsideFrame()));
  }

  /** Such an edge may start a frame, which cannot be done in hindsight. */
  private firstEdgeOutsideFrame(): number {
    const { bit, edges, high, stopBit } = this.state;
    if (edges.length === 0) return Infinity;
    const mayBeGlitch = bit === 0 && (high || edges[0] - SAME_MOMENT_SECONDS < this.middleOf(0));
    if (bit === BETWEEN_FRAMES || mayBeGlitch) return edges[0];
    const frameEnd = this.middleOf(stopBit);
    return edges.find((edge) => edge >= frameEnd) ?? Infinity;
  }

  private passEdgesBefore(seconds: number): void {
    const { state } = this;
    while (state.passed < state.edges.length && state.edges[state.passed] < seconds) {
      state.passed++;
      state.high = !state.high;
    }
  }

  private startFrame(): void {
    const { state } = this;
    const { baud, dataBits, trailer } = this.port.format();
    if (baud === 0) return;
    state.start = this.domain.timeline.seconds;
    state.bitSeconds = 1 / baud;
    state.dataBits = dataBits;
    state.stopBit = 1 + dataBits + trailer(0).length;
    state.bit = 0;
    state.byte = 0;
    this.lastDataBit.set(this.middleOf(dataBits));
  }

  private finishByte(): void {
    const middle = this.middleOf(this.state.dataBits);
    // An edge that the forecast leaves out may fall on this very moment.
    if (this.forecastEnd.state.due < middle + SAME_MOMENT_SECONDS) this.check();
    this.sampleUntil(middle);
  }

  private middleOf(bit: number): number {
    return this.state.start + (bit + 0.5) * this.state.bitSeconds;
  }

  private sampleUntil(seconds: number): void {
    const { state } = this;
    while (state.bit !== BETWEEN_FRAMES) {
      const middle = this.middleOf(state.bit);
      if (middle > seconds) return;
      this.passEdgesBefore(middle + SAME_MOMENT_SECONDS);
      this.takeSample();
    }
  }

  private takeSample(): void {
    const { state } = this;
    const { bit, high } = state;
    if ((bit === 0 && high) || bit === state.stopBit) {
      state.bit = BETWEEN_FRAMES;
      return;
    }
    state.bit++;
    if (high && bit <= state.dataBits) state.byte |= 1 << (bit - 1);
    // Firmware may end the run as soon as its transmit flag rises, which is before the stop bit.
    if (bit === state.dataBits) this.onByte(state.byte);
  }
}
