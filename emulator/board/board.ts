import type { Device } from '../devices';
import type { EventSignals } from '../events';
import { type PinForce, RefusedInput } from '../inputs';
import type { Domain } from '../kernel/domain';
import { Signal } from '../kernel/signal';
import type { PartStatus } from '../status';
import { ActivityMeter } from './activity-meter';
import type { BoardDescription, PartDescription } from './description';
import { voltsOf } from './drive';
import { checkEnvironment, type Environment } from './environment';
import type { BusMemory, Part } from './part';
import { PinDriver } from './pin-driver';
import { type PinEdge, PinTracer } from './pin-tracer';
import { PinWatcher } from './pin-watcher';
import { type Pin, pinCount, pinName } from './pins';
import { SerialConsole } from './serial-console';
import type { SerialPort } from './serial-port';
import { UsbBus } from './usb/bus';
import type { UsbHost } from './usb/types';
import { Wiring } from './wiring';

export function consoleName(uart: number): string {
  return `the UART${uart} console`;
}

/** Everything outside the chip: nets, parts, consoles, and what a person does to the pins. */
export class Board {
  readonly wiring: Wiring;
  readonly environment: Readonly<Environment>;
  readonly busMemory: BusMemory | undefined;
  readonly usb: UsbBus;
  readonly activity: ActivityMeter;
  readonly environmentChanged = new Signal();
  readonly forcesChanged = new Signal();
  private readonly serialPorts: (SerialPort | undefined)[] = [];
  private readonly fixedRates = new Map<number, number>();
  private readonly parts: Map<string, { type: string; part: Part }>;
  private readonly tracers: (PinTracer | undefined)[] = [];
  private readonly forces: PinDriver[];
  private readonly consoles = new Map<number, SerialConsole>();

  constructor(
    private readonly domain: Domain,
    readonly description: BoardDescription,
    device: Device,
    private readonly events: EventSignals,
  ) {
    this.wiring = new Wiring(domain);
    this.usb = new UsbBus(domain);
    this.activity = new ActivityMeter(domain, this.wiring, pinCount(device));
    this.environment = domain.state({
      vdd: description.vdd,
      temperature: description.temperature,
      vbus: false,
      resetHeld: false,
    });
    this.parts = new Map(
      description.parts.map((part) => [part.id, { type: part.type.type, part: this.build(part) }]),
    );
    this.busMemory = [...this.parts.values()].find(({ part }) => part.busMemory)?.part.busMemory;
    this.forces = Array.from(
      { length: pinCount(device) },
      () => new PinDriver(domain, this.wiring, 'your setting', undefined),
    );
  }

  get usbHost(): UsbHost | undefined {
    return [...this.parts.values()].find(({ part }) => part.usbHost)?.part.usbHost;
  }

  volts(pin: Pin): number {
    return voltsOf(this.wiring.resolve(pin), this.environment.vdd);
  }

  changeEnvironment(change: Partial<Environment>): void {
    checkEnvironment(change);
    const given = Object.entries(change).filter(([, value]) => value !== undefined);
    Object.assign(this.environment, Object.fromEntries(given));
    this.environmentChanged.emit();
    // The volts of every pin that is high follow the supply.
    this.wiring.changedAll();
  }

  trace(pin: Pin, listener: (edge: PinEdge) => void): () => void {
    return (this.tracers[pin] ??= new PinTracer(this.domain, this.wiring, pin)).listen(listener);
  }

  force(pin: Pin, force: PinForce): void {
    const driver = this.forces[pin];
    this.wiring.changeTogether(() => {
      driver.set(force === 'release' ? 'none' : force);
      driver.moveTo(force === 'release' ? undefined : pin);
    });
    this.forcesChanged.emit();
  }

  forceOn(pin: Pin): Exclude<PinForce, 'release'> | undefined {
    const drive = this.forces[pin].drive();
    return drive === 'high' || drive === 'low' || typeof drive === 'number' ? drive : undefined;
  }

  operate(id: string, value: boolean | number): void {
    const found = this.parts.get(id);
    if (!found) throw new RefusedInput(`The board has no part with the id "${id}".`);
    if (!found.part.operate)
      throw new RefusedInput(`A part of type "${found.type}" has no control.`);
    found.part.operate(value);
  }

  /** Each UART calls this once, to get a console on whichever pins the crossbar gives it. */
  attachConsole(uart: number, port: SerialPort): void {
    const onByte = (byte: number): void => this.events.uart.emit({ uart, byte });
    const name = consoleName(uart);
    this.serialPorts[uart] = port;
    const baud = this.fixedRates.get(uart);
    const seen = baud ? { ...port, format: () => ({ ...port.format(), baud }) } : port;
    this.consoles.set(uart, new SerialConsole(this.domain, this.wiring, name, seen, onByte));
  }

  serialPortOf(uart: number): SerialPort | undefined {
    return this.serialPorts[uart];
  }

  /** The rate of the `terminal` part on a UART, if it has one. */
  terminalRate(uart: number): number | undefined {
    return this.fixedRates.get(uart);
  }

  consoleOf(uart: number): SerialConsole | undefined {
    return this.consoles.get(uart);
  }

  status(): PartStatus[] {
    return [...this.parts].map(([id, { type, part }]) => ({
      id,
      type,
      pins: part.pins.map(pinName),
      ...part.status(),
    }));
  }

  private build({ id, type, attributes }: PartDescription): Part {
    const { domain, wiring } = this;
    return type.create(attributes, {
      id,
      domain,
      wiring,
      usb: this.usb,
      events: this.events,
      supplyVbus: (vbus) => this.changeEnvironment({ vbus }),
      waveformOn: (pin) => this.activity.waveformOn(pin),
      fixConsoleRate: (uart, baud) => this.fixedRates.set(uart, baud),
      driver: (pin, drive) => new PinDriver(domain, wiring, id, pin, drive),
      watcher: (pin, onChange) => {
        const watcher = new PinWatcher(domain, wiring, () => wiring.isHigh(pin), onChange);
        watcher.watch(pin);
        return watcher;
      },
    });
  }
}
