import { type Pin, pinCount, pinName } from '../../../board/pins';
import type { Chip } from '../../../chip';
import type { Alarm } from '../../../kernel/alarms';
import type { Bits } from '../../../kernel/registers';
import type { Ports } from '../ports';
import { isEnabled, type SignalName, switchFor } from '../priority-decoder';
import { XBR1 } from '../registers';

const { XBARE } = XBR1.fields;

/** Longer than set-up takes, a crystal's start or a flash erase included. */
export const SET_UP_SECONDS = 20e-3;

export const ENABLE_CROSSBAR = 'Set XBARE ("XBR1 |= 0x40").';

/** Whether a signal that the crossbar puts on this pin gets out of the package. */
export function isUsable(chip: Chip, ports: Ports, pin: Pin | undefined): boolean {
  return pin !== undefined && pin < pinCount(chip.device) && !ports.cells[pin].isAnalog;
}

export function reachesPin(chip: Chip, ports: Ports, signal: SignalName): boolean {
  return isUsable(chip, ports, ports.crossbar.pinOf(signal));
}

function obstacle({ device, sfr }: Chip, ports: Ports, signal: SignalName): string {
  const pin = ports.crossbar.pinOf(signal);
  if (!isEnabled(sfr, device, signal)) {
    return `Set ${switchFor(signal)}${sfr.isSet(XBARE) ? '' : ' and XBARE in XBR1'}.`;
  }
  if (pin === undefined || pin >= pinCount(device)) {
    return `The ${device.name} has no pin left for it. Skip fewer pins in PnSKIP.`;
  }
  return `${pinName(pin)} is analog. Skip it in P${pin >> 3}SKIP, or make it digital.`;
}

/** For a signal that reaches no pin. `activity` is the first half of a sentence. */
export function reportUnrouted(
  chip: Chip,
  ports: Ports,
  signal: SignalName,
  activity: string,
  pc = chip.cpu.instructionAddress,
  awaitsCrossbar = false,
): void {
  const start = `${activity}, but ${signal} reaches no pin`;
  if (!chip.sfr.isSet(XBARE) && isEnabled(chip.sfr, chip.device, signal)) {
    chip.notice('crossbar-off', `${start}: the crossbar is off. ${ENABLE_CROSSBAR}`, {
      pc,
      awaitsCrossbar,
    });
  } else {
    chip.notice('not-routed', `${start}. ${obstacle(chip, ports, signal)}`, { pc, awaitsCrossbar });
  }
}

/** A use of a signal that goes on once it is set up, such as PWM. */
export interface StandingUse {
  signal: SignalName;
  activity: string;
  /** The bits whose change can make `isSetUp` true. */
  startedBy: readonly Bits[];
  isSetUp(): boolean;
  /** Whether the missing pin does harm now. Left out, it always does. */
  matters?(): boolean;
}

/** Reports a standing use that still has no pin when set-up must be over. */
export class RoutingCheck {
  private readonly state;
  private readonly deadline: Alarm;

  constructor(
    private readonly chip: Chip,
    private readonly ports: Ports,
    private readonly use: StandingUse,
  ) {
    this.state = chip.domain.state({ settled: false, pc: 0 });
    this.deadline = chip.domain.timeAlarm(() => this.judge());
    chip.sfr.afterChange(use.startedBy, () => this.start());
    // Firmware that takes a pin away again, to share it or to save power, does so on purpose.
    ports.crossbar.changed.listen(() => {
      if (!reachesPin(chip, ports, use.signal)) return;
      this.state.settled = true;
      this.deadline.cancel();
    });
  }

  private start(): void {
    const { chip, deadline, state } = this;
    if (state.settled) return;
    if (!this.use.isSetUp()) {
      deadline.cancel();
    } else if (!deadline.armed) {
      state.pc = chip.cpu.instructionAddress;
      deadline.set(chip.timeline.seconds + SET_UP_SECONDS);
    }
  }

  private judge(): void {
    const { chip, ports, state, use } = this;
    if (!use.isSetUp() || reachesPin(chip, ports, use.signal)) return;
    if (use.matters?.() ?? true) {
      state.settled = true;
      reportUnrouted(chip, ports, use.signal, use.activity, state.pc, !chip.sfr.isSet(XBARE));
    } else {
      this.deadline.set(chip.timeline.seconds + SET_UP_SECONDS);
    }
  }
}
