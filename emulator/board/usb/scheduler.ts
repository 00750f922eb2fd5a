// Shares the bus's time between frames and the transfers of each pipe.
import type { Alarm } from '../../kernel/alarms';
import type { Domain } from '../../kernel/domain';
import type { EventSignals } from '../../events';
import type { UsbBus, UsbSpeed } from './bus';
import { unpack } from './bytes';
import { IN } from './requests';
import {
  type Ending,
  newPipe,
  nextSize,
  type Outcome,
  type Pipe,
  readsNext,
  type Request,
  REQUEST_PATIENCE,
  transact,
  type Transfer,
} from './transfer';
import {
  BYTE_SECONDS,
  frameAfter,
  FRAMES_PER_SECOND,
  LONGEST_NAK_WAIT,
  NAK_STEP,
  OVERHEAD_BYTES,
  startOf,
} from './timing';
import type { Endpoint } from './types';

const TRIES = 3;

export class Scheduler {
  /** `pipes[0]` is the control pipe. */
  readonly state;
  private readonly frameAlarm: Alarm;
  private readonly transactionAlarm: Alarm;

  constructor(
    private readonly domain: Domain,
    private readonly bus: UsbBus,
    private readonly events: EventSignals,
    private readonly onEnd: (transfer: Transfer, ending: Ending) => void,
  ) {
    this.state = domain.state({
      speed: 'full' as UsbSpeed,
      address: 0,
      pipes: [
        newPipe({ address: 0, type: 'control', maxPacketSize: 64, interval: 0, interface: 0 }),
      ],
      /** The address of the pipe whose transaction is on the bus, and when that began. */
      current: 0,
      currentSince: 0,
      /** The data of the current IN has been given its time. */
      isReceiving: false,
      heldUntil: 0,
      lastId: 0,
    });
    this.frameAlarm = domain.timeAlarm(() => this.startFrame());
    this.transactionAlarm = domain.timeAlarm(() => this.endTransaction());
  }

  private get now(): number {
    return this.domain.timeline.seconds;
  }

  pipe(address: number): Pipe | undefined {
    return this.state.pipes.find((pipe) => pipe.address === address);
  }

  /** Frames begin at once, and transfers after the device's time to recover. */
  start(recovery: number): void {
    this.bus.signal('active');
    this.frameAlarm.set(frameAfter(this.now) / FRAMES_PER_SECOND);
    for (const { queue } of this.state.pipes) {
      if (queue[0]) queue[0].progressAt = queue[0].startedAt = undefined;
    }
    this.hold(recovery);
    this.plan();
  }

  stop(): void {
    this.frameAlarm.cancel();
    this.transactionAlarm.cancel();
  }

  hold(seconds: number): void {
    this.state.heldUntil = this.now + seconds;
  }

  pause(endpoint: number, seconds: number): void {
    const pipe = this.pipe(endpoint);
    if (pipe) pipe.readyAt = this.now + seconds;
  }

  open(endpoints: readonly Endpoint[]): void {
    for (const endpoint of endpoints) {
      if (!this.pipe(endpoint.address)) this.state.pipes.push(newPipe(endpoint));
    }
  }

  /** Cancels the transfers of these pipes, and removes all but the control pipe. */
  close(isChosen: (pipe: Pipe) => boolean): void {
    const chosen = this.state.pipes.filter(isChosen);
    this.state.pipes = this.state.pipes.filter((pipe) => !pipe.address || !isChosen(pipe));
    for (const pipe of chosen) {
      for (const transfer of pipe.queue.splice(0)) {
        if (!transfer.isPoll) this.report(pipe, transfer, 'cancelled');
        this.onEnd(transfer, 'cancelled');
      }
    }
    this.transactionAlarm.cancel();
    this.plan();
  }

  submit(request: Request): void {
    const pipe = this.pipe(request.setup ? 0 : request.endpoint);
    if (!pipe) return;
    const { queue } = pipe;
    // As with a real host controller, a control transfer waits for the next frame.
    const earliest = request.setup ? startOf(frameAfter(this.now)) : this.now;
    if (queue.length === 0) pipe.readyAt = Math.max(pipe.readyAt, earliest);
    const stage = request.setup ? 'setup' : 'data';
    const last = queue.at(-1);
    const place = last?.isPoll && last.moved === '' ? queue.length - 1 : queue.length;
    queue.splice(place, 0, { ...request, stage, moved: '', silences: 0 });
    // A transaction that has yet to begin may have to give way.
    if (this.state.currentSince > this.now) this.transactionAlarm.cancel();
    if (!this.transactionAlarm.armed) this.plan();
  }

  private startFrame(): void {
    const next = frameAfter(this.now);
    this.frameAlarm.set(next / FRAMES_PER_SECOND);
    this.bus.device?.startOfFrame(this.state.speed === 'full' ? (next - 1) & 0x7ff : undefined);
  }

  /** Puts on the bus the pipe that has waited longest. Periodic pipes go first. */
  private plan(): void {
    if (!this.frameAlarm.armed) return;
    const { state } = this;
    const free = Math.max(this.now, state.heldUntil);
    let next: Pipe | undefined;
    for (const pipe of state.pipes) {
      if (pipe.queue.length === 0) continue;
      if (!next || pipe.readyAt < next.readyAt) next = pipe;
      if (pipe.interval > 0 && pipe.readyAt <= free) {
        next = pipe;
        break;
      }
    }
    if (!next) return;
    const [transfer] = next.queue;
    const byte = BYTE_SECONDS[state.speed];
    const size = nextSize(next, transfer);
    let start = Math.max(free, next.readyAt);
    const frame = frameAfter(start);
    if (start + (OVERHEAD_BYTES + size) * byte > frame / FRAMES_PER_SECOND) start = startOf(frame);
    state.current = next.address;
    state.currentSince = start;
    state.isReceiving = false;
    this.transactionAlarm.set(start + (OVERHEAD_BYTES + (readsNext(transfer) ? 0 : size)) * byte);
  }

  private endTransaction(): void {
    const { state, now } = this;
    const { device } = this.bus;
    const pipe = this.pipe(state.current);
    const transfer = pipe?.queue[0];
    if (!device || !pipe || !transfer) return;
    transfer.startedAt ??= state.currentSince;
    transfer.progressAt ??= now;
    let outcome: Outcome;
    if (readsNext(transfer) && !state.isReceiving && pipe.type !== 'isochronous') {
      // Only the answer tells how long an IN takes. The packet is taken when that time is over.
      const answer = device.in(state.address, pipe.address & 0x0f);
      if (typeof answer !== 'string') {
        state.isReceiving = true;
        this.transactionAlarm.set(now + answer.data.length * BYTE_SECONDS[state.speed]);
        return;
      }
      outcome = answer;
    } else {
      outcome = transact(device, state.address, pipe);
    }
    // What the device did may have reset the chip, and so cancelled the transfer.
    if (pipe.queue[0] !== transfer) return;
    this.pace(pipe, outcome);
    const ending = this.endingOf(transfer, outcome);
    if (ending) {
      pipe.queue.shift();
      if (transfer.setup) pipe.readyAt = startOf(frameAfter(now));
      else if (ending === 'stall' || ending === 'ok') pipe.halted = ending === 'stall';
      this.report(pipe, transfer, ending);
      this.onEnd(transfer, ending);
    }
    if (!this.transactionAlarm.armed) this.plan();
  }

  private pace(pipe: Pipe, outcome: Outcome): void {
    const { now, state } = this;
    pipe.naks = outcome === 'nak' ? pipe.naks + 1 : 0;
    if (pipe.interval > 0) pipe.readyAt = startOf(frameAfter(now) - 1 + pipe.interval);
    else if (outcome === 'none') pipe.readyAt = startOf(frameAfter(now));
    else pipe.readyAt = now + Math.min(pipe.naks * NAK_STEP, LONGEST_NAK_WAIT);
    if (pipe.naks > 0 || pipe.type !== 'bulk' || pipe.address & IN) return;
    // A device that has taken data is likely to answer soon.
    for (const other of state.pipes) if (other.address & IN) other.naks = 0;
  }

  private endingOf(transfer: Transfer, outcome: Outcome): Ending | undefined {
    const { now } = this;
    transfer.silences = outcome === 'none' ? transfer.silences + 1 : 0;
    if (outcome === 'none') return transfer.silences < TRIES ? undefined : 'no-answer';
    if (outcome === 'progress') transfer.progressAt = now;
    else if (outcome !== 'nak') return outcome;
    const { patience = Infinity, progressAt = now, startedAt = now, setup } = transfer;
    const isLate = now - progressAt > patience || (setup && now - startedAt > REQUEST_PATIENCE);
    return isLate ? 'timeout' : undefined;
  }

  private report(pipe: Pipe, transfer: Transfer, status: Ending): void {
    const { tag, setup, endpoint, length, summary } = transfer;
    const started =
      transfer.isPoll && pipe.maxPacketSize >= length
        ? this.state.currentSince
        : transfer.startedAt;
    this.events['usb-transfer'].emit({
      id: ++this.state.lastId,
      ...(tag !== undefined && { tag }),
      startSeconds: started ?? this.now,
      endSeconds: this.now,
      address: this.state.address,
      endpoint,
      type: pipe.type,
      ...(setup && { setup }),
      length,
      data: unpack(transfer.moved),
      status,
      summary,
    });
  }
}
