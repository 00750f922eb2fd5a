// Opens the device's first CDC-ACM port, as a terminal program would.
import type { EventSignals } from '../../events';
import type { Domain } from '../../kernel/domain';
import { pack, type Packed, unpack } from './bytes';
import { type ClassDriver, findEndpoint, poll, recover } from './class-driver';
import type { Interface } from './descriptors';
import { CLASS_REQUEST, DESCRIPTOR, setupOf, TO } from './requests';
import type { Scheduler } from './scheduler';
import { controlRequest, type Ending, type Transfer } from './transfer';

const COMMUNICATIONS = 2;
const ABSTRACT_CONTROL = 2;
const VENDOR_PROTOCOL = 0xff;
const DATA_CLASS = 0x0a;
const UNION = 6;
/** 115200 baud, one stop bit, no parity and eight data bits. */
const LINE_CODING = [0x00, 0xc2, 0x01, 0x00, 0, 0, 8];
const DTR_AND_RTS = 3;
const LONGEST_WRITE = 1024;

function dataInterfaceOf(control: Interface, all: readonly Interface[]): Interface | undefined {
  const union = control.extras.find(
    ([, type, kind]) => type === DESCRIPTOR.functional && kind === UNION,
  );
  const candidates = [
    ...all.filter(({ number }) => number === union?.[4]),
    control,
    ...all.filter(({ classCode }) => classCode === DATA_CLASS),
  ];
  return candidates.find((each) => each.endpoints.some(({ type }) => type === 'bulk'));
}

export class CdcDriver implements ClassDriver {
  private readonly state;

  constructor(
    domain: Domain,
    private readonly scheduler: Scheduler,
    private readonly events: EventSignals,
  ) {
    // An endpoint of 0 is one that the port does not have.
    this.state = domain.state({ isOpen: false, in: 0, out: 0, notify: 0, waiting: '' as Packed });
  }

  get isOpen(): boolean {
    return this.state.isOpen;
  }

  get backlog(): number {
    const queue = this.scheduler.pipe(this.state.out)?.queue ?? [];
    const write = queue.find(({ endsShort }) => endsShort !== undefined);
    return this.state.waiting.length + (write ? write.length - write.moved.length : 0);
  }

  write(bytes: readonly number[]): void {
    this.state.waiting += pack(bytes);
    this.keepBusy();
  }

  bind(interfaces: readonly Interface[]): void {
    const { state, scheduler } = this;
    state.isOpen = false;
    const control = interfaces.find(
      ({ classCode, subclass, protocol }) =>
        classCode === COMMUNICATIONS &&
        subclass === ABSTRACT_CONTROL &&
        protocol !== VENDOR_PROTOCOL,
    );
    const data = control && dataInterfaceOf(control, interfaces);
    if (!control || !data) return;
    state.in = findEndpoint(data, 'bulk', 'in')?.address ?? 0;
    state.out = findEndpoint(data, 'bulk', 'out')?.address ?? 0;
    state.notify = findEndpoint(control, 'interrupt', 'in')?.address ?? 0;
    const ask = (request: number, value: number, bytes: number[]): void => {
      const setup = setupOf(TO.classInterface, request, value, control.number, bytes.length);
      scheduler.submit(controlRequest('class', setup, bytes));
    };
    ask(CLASS_REQUEST.SET_LINE_CODING, 0, LINE_CODING);
    ask(CLASS_REQUEST.SET_CONTROL_LINE_STATE, DTR_AND_RTS, []);
  }

  finished(transfer: Transfer, ending: Ending): void {
    const { state } = this;
    const { owner, setup, endpoint, payload, moved } = transfer;
    if (owner !== 'class') return;
    if (setup) {
      // The port opens even if the device refuses the requests.
      const isLast = setup.request === CLASS_REQUEST.SET_CONTROL_LINE_STATE;
      if (isLast && ending !== 'cancelled') state.isOpen = true;
      return;
    }
    if (!state.isOpen || ![state.in, state.out, state.notify].includes(endpoint)) return;
    if (endpoint === state.out) state.waiting = payload.slice(moved.length) + state.waiting;
    if (endpoint === state.in && moved) this.events['usb-serial'].emit({ bytes: unpack(moved) });
    if (ending !== 'ok' && ending !== 'cancelled') recover(this.scheduler, transfer, ending);
  }

  keepBusy(): void {
    const { state, scheduler } = this;
    if (!state.isOpen) return;
    poll(scheduler, state.in, 'Serial data in');
    poll(scheduler, state.notify, 'Serial notification');
    const pipe = state.out && state.waiting ? scheduler.pipe(state.out) : undefined;
    if (!pipe || pipe.halted || pipe.queue.length > 0) return;
    const payload = state.waiting.slice(0, LONGEST_WRITE);
    state.waiting = state.waiting.slice(payload.length);
    scheduler.submit({
      owner: 'class',
      summary: 'Serial data out',
      endpoint: state.out,
      length: payload.length,
      payload,
      endsShort: state.waiting === '',
    });
  }
}
