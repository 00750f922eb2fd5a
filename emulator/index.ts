// All that the rest of the project may use of the emulator.
export { BoardError } from './board/board-error';
export {
  type BoardDescription,
  checkBoard,
  MAXIMUM_BOARD_NESTING,
  NESTED_TOO_DEEPLY,
} from './board/description';
export { DEVKIT } from './board/devkit';
export { checkPinVolts } from './board/drive';
export type { Part, PartContext } from './board/part';
export { PinWatcher } from './board/pin-watcher';
export { findPin, type Pin } from './board/pins';
export type { Environment } from './board/environment';
export type * from './board/usb/types';
export type { PinEdge } from './board/pin-tracer';
export { ASLEEP, emptyProfile, type ProfileNode } from './core/profiler';
export type { CallFrame } from './core/call-stack';
export type { Breakpoints } from './core/code-memory';
export { type Flow, type Instruction, instructionAt } from './core/decode';
export { type MemorySpace, SPACE_BOUNDS } from './core/spaces';
export { type Vector, VECTORS } from './core/vectors';
export type { Translation } from './core/translator/translator';
export type { WatchedAccess, Watchpoint } from './core/watchpoints';
export { DEFAULT_DEVICE, type Device, DEVICES, findDevice } from './devices';
export type { MachineEvents, Notice, ResetSource } from './events';
export { formatHertz, formatSeconds, hex } from './format';
export { type Input, type PinForce, RefusedInput, type StampedInput } from './inputs';
export {
  type Access,
  type Bits,
  extract,
  type Field,
  type Register,
  type RegisterGroup,
} from './kernel/registers';
export type { Snapshot } from './kernel/state';
export { Machine, type MachineMode, type MachineOptions } from './machine';
export type { C2Command, C2Registers, C2View } from './peripherals/c2/interface';
export { EMI0CF } from './peripherals/emif/registers';
export { XBR0, XBR1 } from './peripherals/ports/registers';
export { SPI0CFG } from './peripherals/spi/registers';
export { SCON0 } from './peripherals/uart0/registers';
export { findField, findRegister, REGISTER_GROUPS, registerAt } from './register-index';
export type { RunLimits, StopReason } from './run-limits';
export type { SimifOptions } from './simif';
export type {
  Detail,
  InterruptStatus,
  PinActivity,
  PartStatus,
  PeripheralStatus,
  PinLevel,
  PinMode,
  PinStatus,
} from './status';
