import type { Domain } from '../kernel/domain';
import { type Drive, isHigh, strengthOf } from './drive';
import { ALL_PINS, type Pin } from './pins';

export interface Waveform {
  hertz: number;
  /** The share of each period for which it is high. */
  duty: number;
  /** Only a pull-up makes it high. */
  openDrain?: boolean;
}

/** A burst of edges that is known beforehand, such as a UART's frame. */
export interface Plan {
  /** The times, in seconds and in order, at which the drive goes from low to `high` or back. */
  readonly edges: readonly number[];
  readonly high: Drive;
  /** Whether it is low until the first edge. */
  readonly startsLow: boolean;
}

/** The plan of a whole net. It holds until the net's listeners are told of a change. */
export interface Forecast extends Plan {
  /** It also ends here, at the next edge of a waveform that is no part of it. */
  readonly until: number;
}

const NO_EDGES: readonly number[] = [];

/** Something that can pull on a pin: the chip's own cell, a part, a console or a person. */
export interface Driver {
  /** As a message would call it. */
  readonly name: string;
  /** Call `Wiring.moved` when this changes. */
  readonly pin: Pin | undefined;
  /** It must not change anything. Call `Wiring.changed` when the answer does. */
  drive(): Drive;
  /**
   * For a waveform whose drive is computed from the time, in place of calling `changed` at each
   * edge: the time of the next edge, in seconds. It is asked only while something listens.
   */
  nextEdge?(): number;
  /** All the edges that `nextEdge` will give, so that a listener can do without alarms. */
  plan?(): Plan | undefined;
  /** The steady rate of such a waveform, for whoever cannot afford to follow its edges. */
  waveform?(): Waveform | undefined;
}

export interface NetListener {
  readonly pin: Pin | undefined;
  /** The net may have changed. */
  check(): void;
}

/** Pins that are joined, and what is attached to them. */
class Net {
  drivers: Driver[] = [];
  listeners: NetListener[] = [];

  tellListeners(): void {
    const { listeners } = this;
    for (let index = 0; index < listeners.length; index++) listeners[index].check();
  }
}

/** The board's nets. A level is never stored: it is resolved from the drivers when someone asks. */
export class Wiring {
  private readonly nets = Array.from({ length: ALL_PINS }, () => new Net());
  private readonly drivers: Driver[] = [];
  private readonly listeners: NetListener[] = [];
  private readonly changedNets: Net[] = [];
  /** For each port, the mask of the pins whose nets have listeners. */
  private readonly heardPins = new Uint8Array(ALL_PINS / 8);
  private holding = false;

  constructor(retained: Domain) {
    retained.onReplaced(() => this.sortAll());
    retained.timeline.rateChanged.listen(() => this.changedAll());
  }

  join(pins: readonly Pin[]): void {
    const joined = new Set(pins.map((pin) => this.nets[pin]));
    const net = new Net();
    this.nets.forEach((old, pin) => {
      if (joined.has(old)) this.nets[pin] = net;
    });
    this.sortAll();
  }

  addDriver(driver: Driver): void {
    this.drivers.push(driver);
    this.moved(undefined, driver.pin);
  }

  addListener(listener: NetListener): void {
    this.listeners.push(listener);
    this.moved(undefined, listener.pin);
  }

  /** A driver or a listener has left one pin for another. */
  moved(from: Pin | undefined, to: Pin | undefined): void {
    if (from !== undefined) this.sort(this.nets[from]);
    if (to !== undefined) this.sort(this.nets[to]);
  }

  driversOf(pin: Pin): readonly Driver[] {
    return this.nets[pin].drivers;
  }

  /** The drive that wins on a pin's net. */
  resolve(pin: Pin): Drive {
    let winner: Drive = 'none';
    const { drivers } = this.nets[pin];
    for (let index = 0; index < drivers.length; index++) {
      const drive = drivers[index].drive();
      if (winner === 'none' || strengthOf(drive) > strengthOf(winner)) winner = drive;
    }
    return winner;
  }

  isHigh(pin: Pin): boolean {
    return isHigh(this.resolve(pin));
  }

  nextEdge(pin: Pin): number {
    let earliest = Infinity;
    const { drivers } = this.nets[pin];
    for (let index = 0; index < drivers.length; index++) {
      const driver = drivers[index];
      if (driver.nextEdge) earliest = Math.min(earliest, driver.nextEdge());
    }
    return earliest;
  }

  forecast(pin: Pin): Forecast {
    let plan: Plan | undefined;
    let high: Drive = 'none';
    let until = Infinity;
    const { drivers } = this.nets[pin];
    for (let index = 0; index < drivers.length; index++) {
      const driver = drivers[index];
      const own: Plan | undefined = plan ? undefined : driver.plan?.();
      if (own) plan = own;
      else if (driver.nextEdge) until = Math.min(until, driver.nextEdge());
      const drive = own ? own.high : driver.drive();
      if (high === 'none' || strengthOf(drive) > strengthOf(high)) high = drive;
    }
    // Low beats every other drive, so the net follows the plan unless it cannot rise at all.
    if (!isHigh(high)) return { edges: NO_EDGES, high, startsLow: true, until };
    return { edges: plan?.edges ?? NO_EDGES, high, startsLow: plan?.startsLow ?? false, until };
  }

  /** The mask of a port's pins for which `changed` has anyone to tell. */
  heardPinsOf(port: number): number {
    return this.heardPins[port];
  }

  changed(pin: Pin): void {
    if ((this.heardPins[pin >> 3] & (1 << (pin & 7))) === 0) return;
    const net = this.nets[pin];
    if (this.holding) this.changedNets.push(net);
    else this.tellListeners(net);
  }

  changedAll(): void {
    this.changeTogether(() => this.nets.forEach((_, pin) => this.changed(pin)));
  }

  /** Listeners hear nothing until all these changes are made, so they see no glitch between. */
  changeTogether(change: () => void): void {
    const wasHolding = this.holding;
    this.holding = true;
    change();
    this.holding = wasHolding;
    const first = wasHolding ? undefined : this.changedNets.shift();
    if (first) this.tellListeners(first);
  }

  /** What a listener changes in turn waits in line, so that everyone hears causes before effects. */
  private tellListeners(first: Net): void {
    const { changedNets } = this;
    this.holding = true;
    first.tellListeners();
    while (changedNets.length > 0) changedNets.shift()?.tellListeners();
    this.holding = false;
  }

  private sortAll(): void {
    for (const net of this.nets) {
      net.drivers = [];
      net.listeners = [];
    }
    for (const driver of this.drivers) this.netOf(driver)?.drivers.push(driver);
    for (const listener of this.listeners) this.netOf(listener)?.listeners.push(listener);
    this.findHeardPins();
  }

  private sort(net: Net): void {
    net.drivers = this.drivers.filter((driver) => this.netOf(driver) === net);
    net.listeners = this.listeners.filter((listener) => this.netOf(listener) === net);
    this.findHeardPins();
  }

  private findHeardPins(): void {
    this.heardPins.fill(0);
    this.nets.forEach(({ listeners }, pin) => {
      if (listeners.length > 0) this.heardPins[pin >> 3] |= 1 << (pin & 7);
    });
  }

  private netOf({ pin }: Driver | NetListener): Net | undefined {
    return pin === undefined ? undefined : this.nets[pin];
  }
}
