import type { UsbTransfer } from './board/usb/types';
import type { WatchedAccess } from './core/watchpoints';
import type { StampedInput } from './inputs';
import { Signal } from './kernel/signal';

export type ResetSource =
  | 'power-on'
  | 'pin'
  | 'software'
  | 'watchdog'
  | 'missing-clock'
  | 'comparator'
  | 'flash-error'
  | 'usb';

/** Something the user should know: a mistake of the firmware, or a limit of the emulator. */
export interface Notice {
  /** A stable name such as `watchdog-reset` or `not-modelled`. */
  rule: string;
  message: string;
  /** The address of the instruction that was running. */
  pc: number;
  /** Another instruction that has to do with it, such as the one that last fed the watchdog. */
  related?: number;
  /** It is a mistake only if set-up is over, which the chip can but guess from the time. */
  awaitsCrossbar?: boolean;
}

/**
 * What the machine tells the outside. A listener may look at it and call `halt()`, no more. The PC,
 * A, DPTR and the flags are only up to date once the run has returned.
 */
export interface MachineEvents {
  /** A UART's console decoded a byte from the chip's TX pin. */
  uart: { uart: number; byte: number };
  /** The firmware printed through the simulator interface. */
  'simif-print': { byte: number };
  /** The firmware wrote to the simulator interface's output file. */
  'simif-write': { byte: number };
  /** The USB host has finished a transfer, well or badly. */
  'usb-transfer': UsbTransfer;
  /** The USB host has read these from the device's CDC-ACM port. */
  'usb-serial': { bytes: readonly number[] };
  /** Every reset but the first power-on. */
  reset: { source: ResetSource; seconds: number };
  /** The firmware or a programmer wrote or erased these bytes of flash. */
  flash: { address: number; length: number };
  /** An instruction, or the entry to an interrupt, is touching a byte that is watched. */
  access: WatchedAccess;
  /** The CPU has gone to a vector. `pc` is the instruction that was put off. */
  interrupt: { vector: number; pc: number };
  /** A RETI has ended the handler of this vector. A reset ends all of them without this. */
  'interrupt-end': { vector: number };
  /** A push is about to take SP higher than it has been since the reset. `pc` is the instruction. */
  'stack-peak': { sp: number; pc: number };
  notice: Notice;
  input: StampedInput;
}

export type EventSignals = {
  readonly [Name in keyof MachineEvents]: Signal<MachineEvents[Name]>;
};

export function createEventSignals(): EventSignals {
  return {
    uart: new Signal(),
    'simif-print': new Signal(),
    'simif-write': new Signal(),
    'usb-transfer': new Signal(),
    'usb-serial': new Signal(),
    reset: new Signal(),
    flash: new Signal(),
    access: new Signal(),
    interrupt: new Signal(),
    'interrupt-end': new Signal(),
    'stack-peak': new Signal(),
    notice: new Signal(),
    input: new Signal(),
  };
}
