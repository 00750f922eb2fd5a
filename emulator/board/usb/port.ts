// The host's socket: power, attach and detach, bus resets, suspend and resume.
import type { Alarm } from '../../kernel/alarms';
import type { PartContext } from '../part';
import type { Scheduler } from './scheduler';

export type Phase =
  | 'unplugged'
  | 'detached'
  | 'debouncing'
  | 'resetting'
  | 'active'
  | 'suspended'
  | 'resuming'
  | 'failed';

export interface PortListener {
  /** The device has lost its address and configuration. */
  onLost(): void;
  /** An enumeration starts from its beginning. */
  onAttempt(): void;
  /** A bus reset is over. */
  onEnabled(): void;
  onResumed(): void;
}

// In seconds. USB 2.0, 7.1.7 gives the least of each.
const DEBOUNCE = 0.1;
const RESET = 0.02;
const RESET_RECOVERY = 0.02;
const RESUME = 0.02;
const RESUME_RECOVERY = 0.01;

const ATTEMPTS = 3;
/** Firmware may set USB up a little before it connects, so it takes a few looks to complain. */
const LOOK_INTERVAL = 0.25;
const LOOKS = 3;

const NO_PULL_UP =
  'The host sees no device, as there is no pull-up on D+ or D-. ' +
  'To attach, set PREN in USB0XCN. The pull-up also needs VBUS.';
const DROPPED_OFF =
  'Enumeration failed because the pull-up went off before it was over. ' +
  'Check whether the chip resets, as by its watchdog or with USB as a reset source.';

export class Port {
  private readonly state;
  private readonly timer: Alarm;

  constructor(
    private readonly context: PartContext,
    private readonly scheduler: Scheduler,
    private readonly listener: PortListener,
  ) {
    this.state = context.domain.state({
      phase: 'unplugged' as Phase,
      problem: undefined as string | undefined,
      failures: 0,
      isEnumerating: false,
      hasComplained: false,
      looks: 0,
    });
    this.timer = context.domain.timeAlarm(() => this.timeUp());
    context.usb.deviceChanged.listen(() => this.look());
  }

  get phase(): Phase {
    return this.state.phase;
  }

  get problem(): string | undefined {
    return this.state.problem ?? (this.missesPullUp ? NO_PULL_UP : undefined);
  }

  private get missesPullUp(): boolean {
    return this.phase === 'detached' && this.state.looks >= LOOKS;
  }

  plug(): void {
    if (this.phase !== 'unplugged') return;
    Object.assign(this.state, { failures: 0, looks: 0, hasComplained: false });
    this.enter('detached', 0);
    this.context.supplyVbus(true);
    this.look();
  }

  unplug(): void {
    Object.assign(this.state, { problem: undefined, isEnumerating: false });
    this.enter('unplugged');
    this.listener.onLost();
    this.context.supplyVbus(false);
  }

  enumerate(): void {
    this.state.isEnumerating = true;
    this.listener.onAttempt();
    this.reset();
  }

  reset(): void {
    this.enter('resetting', RESET);
    this.listener.onLost();
  }

  suspend(): void {
    if (this.phase === 'active') this.enter('suspended');
  }

  resume(): void {
    if (this.phase === 'suspended') this.enter('resuming', RESUME);
  }

  succeed(): void {
    const clean = { problem: undefined, failures: 0, isEnumerating: false, hasComplained: false };
    Object.assign(this.state, clean);
  }

  /** Tries again, or gives up and leaves the bus idle. */
  fail(problem: string): void {
    if (this.countFailure(problem)) {
      this.enumerate();
    } else {
      this.enter('failed');
      this.listener.onLost();
    }
  }

  /** Gives whether there is an attempt left. */
  private countFailure(problem: string): boolean {
    const { state } = this;
    state.problem = problem;
    state.isEnumerating = false;
    if (++state.failures < ATTEMPTS) return true;
    state.failures = 0;
    this.complain(problem);
    return false;
  }

  private complain(message: string): void {
    if (this.state.hasComplained) return;
    this.state.hasComplained = true;
    this.context.events.notice.emit({ rule: 'usb-enumeration', message, pc: -1 });
  }

  private enter(phase: Phase, seconds = Infinity): void {
    const { usb, domain } = this.context;
    this.state.phase = phase;
    this.timer.set(domain.timeline.seconds + seconds);
    if (phase === 'active') return;
    this.scheduler.stop();
    if (phase === 'resetting') usb.signal('reset');
    else if (phase === 'resuming') usb.signal('resume');
    else usb.signal(phase === 'unplugged' ? 'unplugged' : 'idle');
  }

  private look(): void {
    const { state, phase } = this;
    const { device } = this.context.usb;
    // While the host holds both lines low it cannot see a pull-up.
    if (phase === 'unplugged' || phase === 'resetting') return;
    const speed = device?.pullUp();
    if (phase === 'detached') {
      if (!speed) return;
      // The complaint is settled, and must not hide one about the enumeration.
      if (this.missesPullUp) state.hasComplained = false;
      state.looks = 0;
      this.scheduler.state.speed = speed;
      this.enter('debouncing', DEBOUNCE);
    } else if (speed !== this.scheduler.state.speed) {
      if (state.isEnumerating) this.countFailure(DROPPED_OFF);
      this.enter('detached');
      this.listener.onLost();
      this.look();
    } else if (device?.isSignallingResume()) {
      this.resume();
    }
  }

  private timeUp(): void {
    const { phase } = this;
    if (phase === 'debouncing') return this.enumerate();
    if (phase === 'detached') this.awaitPullUp();
    else this.activate(phase === 'resetting');
    this.look();
  }

  private activate(afterReset: boolean): void {
    this.enter('active');
    this.scheduler.start(afterReset ? RESET_RECOVERY : RESUME_RECOVERY);
    if (this.phase !== 'active') return;
    if (afterReset) this.listener.onEnabled();
    else this.listener.onResumed();
  }

  private awaitPullUp(): void {
    const { state } = this;
    state.looks = this.context.usb.device?.isSetUp?.() ? state.looks + 1 : 0;
    if (state.looks < LOOKS) this.enter('detached', LOOK_INTERVAL);
    else this.complain(`Enumeration cannot begin. ${NO_PULL_UP}`);
  }
}
