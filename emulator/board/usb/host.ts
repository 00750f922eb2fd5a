// Joins the port, the enumeration and the class drivers into one host.
import { RefusedInput } from '../../inputs';
import type { PartContext } from '../part';
import { unpack, wordAt } from './bytes';
import { CdcDriver } from './cdc-driver';
import type { ClassDriver } from './class-driver';
import { descriptorViews } from './descriptor-views';
import { DEVICE_LENGTH, type Interface, interfacesOf } from './descriptors';
import { Enumeration, STRING_AT } from './enumeration';
import { HidDriver } from './hid-driver';
import { Port } from './port';
import { FEATURE, setupOf, STANDARD, TO } from './requests';
import { Scheduler } from './scheduler';
import { controlRequest, type Ending, type Request, type Transfer } from './transfer';
import type { SetupPacket, UsbCommand, UsbHost, UsbStatus } from './types';
import { checkBytes, userControl, userTransfer } from './user-requests';

/** USB 2.0 gives a device 2 ms after SET_ADDRESS, and desktop systems give it more. */
const ADDRESS_RECOVERY = 0.01;
const CAN_WAKE = 0x20;
const LONGEST_QUEUE = 4096;

export class Host implements UsbHost {
  private readonly state;
  private readonly scheduler: Scheduler;
  private readonly enumeration: Enumeration;
  private readonly port: Port;
  private readonly cdc: CdcDriver;
  private readonly hid: HidDriver;
  private readonly drivers: ClassDriver[];

  constructor(context: PartContext) {
    const { domain, usb, events } = context;
    this.state = domain.state({ isConfigured: false, wantsSuspend: false });
    this.scheduler = new Scheduler(domain, usb, events, (transfer, ending) =>
      this.finished(transfer, ending),
    );
    this.enumeration = new Enumeration(domain, usb, this.scheduler);
    this.cdc = new CdcDriver(domain, this.scheduler, events);
    this.hid = new HidDriver(domain, this.scheduler);
    this.drivers = [this.cdc, this.hid];
    this.port = new Port(context, this.scheduler, {
      onLost: () => this.lose(),
      onAttempt: () => this.enumeration.forget(),
      onEnabled: () => this.enumeration.proceed(),
      onResumed: () => this.forbidWaking(),
    });
    this.port.plug();
  }

  get serialBacklog(): number {
    return this.cdc.backlog;
  }

  get deviceState(): UsbStatus['state'] {
    const { phase } = this.port;
    if (phase === 'debouncing') return 'attached';
    if (phase === 'resuming') return 'suspended';
    if (phase !== 'active' && phase !== 'resetting') return phase;
    if (this.state.isConfigured) return 'configured';
    return this.scheduler.state.address ? 'addressed' : 'default';
  }

  command(command: UsbCommand): void {
    switch (command.name) {
      case 'plug':
        return this.port.plug();
      case 'unplug':
        return this.port.unplug();
      case 'reset':
        this.refuseIn('unplugged', 'detached');
        return this.port.enumerate();
      case 'suspend':
        return this.suspend();
      case 'resume':
        this.refuseIn('unplugged', 'detached', 'failed');
        this.state.wantsSuspend = false;
        return this.port.resume();
      case 'serial':
        checkBytes(command.bytes);
        return this.cdc.write(command.bytes);
      case 'control':
        this.requireActive();
        return this.submit(userControl(command.setup, command.data), command.tag);
      case 'in':
      case 'out':
        this.requireActive();
        return this.submit(userTransfer(command, this.scheduler), command.tag);
      case 'hid-report':
        this.requireActive();
        checkBytes(command.data);
        return this.submit(this.hid.outputRequest(command.data, command.interface), command.tag);
      default:
        throw new RefusedInput('The USB host has no such command.');
    }
  }

  status(): UsbStatus {
    const state = this.deviceState;
    const { problem } = this.port;
    const { speed, address, pipes } = this.scheduler.state;
    const status: UsbStatus = {
      state,
      ...(problem && { problem }),
      descriptors: [],
      endpoints: pipes.slice(1).map((pipe) => {
        const { type, maxPacketSize, interval, halted, bytes } = pipe;
        return {
          address: pipe.address,
          type,
          maxPacketSize,
          interval,
          interface: pipe.interface,
          halted,
          bytes,
        };
      }),
      hasSerialPort: this.cdc.isOpen,
      hid: this.hid.status(),
    };
    if (state === 'unplugged' || state === 'detached') return status;
    if (state === 'attached') return { ...status, speed };
    const { strings, configuration } = this.enumeration.state;
    const device = unpack(this.enumeration.state.device);
    status.descriptors = descriptorViews(device, unpack(configuration), strings, (number) =>
      this.hid.reportDescriptor(number),
    );
    if (device.length >= DEVICE_LENGTH) {
      status.vendorId = wordAt(device, 8);
      status.productId = wordAt(device, 10);
    }
    for (const name of ['manufacturer', 'product', 'serialNumber'] as const) {
      const number = device[STRING_AT[name]];
      if (number in strings) status[name] = strings[number];
    }
    return { ...status, speed, address };
  }

  private refuseIn(...states: UsbStatus['state'][]): void {
    const state = this.deviceState;
    if (!states.includes(state)) return;
    const reasons: Partial<Record<UsbStatus['state'], string>> = {
      unplugged: 'The USB cable is unplugged.',
      detached: 'The USB device has not attached: it has no pull-up.',
      suspended: 'The USB bus is suspended. Resume it first.',
      failed: this.port.problem,
    };
    throw new RefusedInput(reasons[state] ?? 'The USB device is still being enumerated.');
  }

  private requireActive(): void {
    this.refuseIn('unplugged', 'detached', 'attached', 'default', 'suspended', 'failed');
  }

  private submit(request: Request, tag: number | undefined): void {
    const waiting = this.scheduler.pipe(request.setup ? 0 : request.endpoint)?.queue.length ?? 0;
    if (waiting >= LONGEST_QUEUE) {
      throw new RefusedInput(`${waiting} transfers are already waiting for that endpoint.`);
    }
    this.scheduler.submit({ ...request, tag });
  }

  /** A device that can wake the host is first allowed to. */
  private suspend(): void {
    if (this.port.phase === 'suspended') return;
    this.requireActive();
    if (!this.canWake) return this.port.suspend();
    this.state.wantsSuspend = true;
    const setup = setupOf(TO.device, STANDARD.SET_FEATURE, FEATURE.remoteWakeUp);
    this.submit(controlRequest('suspend', setup), undefined);
  }

  private forbidWaking(): void {
    this.state.wantsSuspend = false;
    if (!this.canWake) return;
    const setup = setupOf(TO.device, STANDARD.CLEAR_FEATURE, FEATURE.remoteWakeUp);
    this.scheduler.submit(controlRequest('suspend', setup));
  }

  private get canWake(): boolean {
    return (this.enumeration.state.configuration.charCodeAt(7) & CAN_WAKE) !== 0;
  }

  private lose(): void {
    this.scheduler.close(() => true);
    this.scheduler.state.address = 0;
    this.configure(false);
  }

  private finished(transfer: Transfer, ending: Ending): void {
    const { owner, setup } = transfer;
    for (const driver of this.drivers) driver.finished(transfer, ending);
    if (ending === 'cancelled') return;
    if (setup && ending === 'ok') this.follow(setup, owner);
    const mayNowWake = owner === 'suspend' && setup?.request === STANDARD.SET_FEATURE;
    if (mayNowWake && this.state.wantsSuspend) this.port.suspend();
    if (owner === 'enumeration') {
      const verdict = this.enumeration.finished(transfer, ending);
      if (verdict === 'reset') this.port.reset();
      else if (verdict === 'done') this.port.succeed();
      else if (verdict !== 'continue') this.port.fail(verdict.problem);
    }
    for (const driver of this.drivers) driver.keepBusy();
  }

  /** Keeps in step with what a standard request has changed, whoever made it. */
  private follow(
    { requestType, request, value, index }: SetupPacket,
    owner: Request['owner'],
  ): void {
    const { scheduler } = this;
    if (requestType === TO.device && request === STANDARD.SET_ADDRESS) {
      scheduler.state.address = value & 0x7f;
      scheduler.hold(ADDRESS_RECOVERY);
    } else if (requestType === TO.device && request === STANDARD.SET_CONFIGURATION) {
      this.configure(value !== 0 || owner === 'enumeration');
    } else if (requestType === TO.interface && request === STANDARD.SET_INTERFACE) {
      scheduler.close((pipe) => pipe.address !== 0 && pipe.interface === index);
      const chosen = this.interfaces(value).find(({ number }) => number === index);
      if (this.state.isConfigured) scheduler.open(chosen?.endpoints ?? []);
    } else if (requestType === TO.endpoint && value === FEATURE.endpointHalt) {
      const pipe = index ? scheduler.pipe(index) : undefined;
      if (pipe && request === STANDARD.SET_FEATURE) pipe.halted = true;
      if (pipe && request === STANDARD.CLEAR_FEATURE)
        Object.assign(pipe, { halted: false, toggle: 0 });
    }
  }

  private configure(isConfigured: boolean): void {
    this.state.isConfigured = isConfigured;
    this.scheduler.close(({ address }) => address !== 0);
    const interfaces = isConfigured ? this.interfaces(0) : [];
    this.scheduler.open(interfaces.flatMap(({ endpoints }) => endpoints));
    for (const driver of this.drivers) driver.bind(interfaces);
  }

  private interfaces(setting: number): Interface[] {
    const bytes = unpack(this.enumeration.state.configuration);
    const all = interfacesOf(bytes, this.scheduler.state.speed);
    return all.filter(({ alternate }) => alternate === setting);
  }
}
