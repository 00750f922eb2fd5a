import * as z from 'zod/mini';
import type { Device } from '../devices';
import type { EventSignals } from '../events';
import type { Domain } from '../kernel/domain';
import type { Drive } from './drive';
import type { PinDriver } from './pin-driver';
import type { PinWatcher } from './pin-watcher';
import type { Pin } from './pins';
import type { UsbBus } from './usb/bus';
import type { UsbHost } from './usb/types';
import type { Waveform, Wiring } from './wiring';

/** All that a part can reach. It meets the chip only at pins, and a chip reset leaves it alone. */
export interface PartContext {
  readonly id: string;
  readonly domain: Domain;
  readonly wiring: Wiring;
  readonly usb: UsbBus;
  readonly events: EventSignals;
  supplyVbus(on: boolean): void;
  driver(pin: Pin, drive?: Drive): PinDriver;
  watcher(pin: Pin, onChange: (high: boolean) => void): PinWatcher;
  /** For `status` only: what a pin that changes fast is doing. */
  waveformOn(pin: Pin): Waveform | undefined;
  fixConsoleRate(uart: number, baud: number): void;
}

/** A memory on the external bus, as a debugger reaches it: with no bus cycle and in no time. */
export interface BusMemory {
  readonly multiplexed: boolean;
  peek(address: number): number;
  poke(address: number, value: number): void;
}

export interface Part {
  readonly busMemory?: BusMemory;
  readonly usbHost?: UsbHost;
  readonly pins: readonly Pin[];
  /** What a view shows. It must not change anything. */
  status(): { value?: boolean | number; brightness?: number; summary: string };
  /** For a part that a person can work. Throws `RefusedInput` for a value that makes no sense. */
  operate?(value: boolean | number): void;
}

/** Turns a pin's name in a board file into a pin that the device has. */
export type PinSchema = z.ZodMiniType<Pin, string>;

export interface PartType<Shape extends z.core.$ZodShape = z.core.$ZodShape> {
  readonly type: string;
  /** A board can have at most one. */
  readonly single?: boolean;
  /** Says why, if the part cannot be connected to this device at all. */
  unsuitableFor?(device: Device): string | undefined;
  attributes(pin: PinSchema, device: Device): Shape;
  create(attributes: z.output<z.ZodMiniObject<Shape>>, context: PartContext): Part;
}

/** Only here so that `create` gets its attribute types from `attributes`. */
export function definePart<Shape extends z.core.$ZodShape>(type: PartType<Shape>): PartType<Shape> {
  return type;
}

/** The level at which a part is on. */
export function activeLevel(usual: 'high' | 'low'): z.ZodMiniType<'high' | 'low'> {
  return z._default(z.enum(['high', 'low']), usual);
}
