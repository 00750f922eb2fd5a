import type { Ramp } from './counter';
import { type Bits, extract, type Field, lowestBit, type Register } from './registers';
import { Signal } from './signal';

/** Hooks are chained, because most registers have none and an empty array is slower to skip. */
interface Hook<Callback> {
  /** The bits that it is about. */
  readonly mask: number;
  readonly callback: Callback;
  next: Hook<Callback> | undefined;
}

/** Gives the value of some bits. Only those that `wanted` has in the register need be right. */
type Provider = (wanted: number) => number | boolean;

type Chain<Callback> = Hook<Callback> | undefined;

function append<Callback>(
  chain: Chain<Callback>,
  mask: number,
  callback: Callback,
): Hook<Callback> {
  if (chain === undefined) return { mask, callback, next: undefined };
  chain.next = append(chain.next, mask, callback);
  return chain;
}

function toNumber(value: number | boolean): number {
  if (typeof value === 'number') return value;
  return value ? 1 : 0;
}

/** One SFR address and what its peripheral has hooked to it. */
class Slot {
  register: Register | undefined = undefined;
  live: Chain<Provider> = undefined;
  /** The live bits in whose place read-modify-write instructions see the stored ones. */
  latchMask = 0;
  ramp: (() => Ramp | undefined) | undefined = undefined;
  afterRead: Chain<() => void> = undefined;
  writer: ((value: number) => void) | undefined = undefined;
  afterWrite: Chain<(value: number, previous: number) => void> = undefined;
  afterChange: Chain<() => void> = undefined;
}

/**
 * The special function registers. Peripherals use `get` and `set` on the stored bits and hook
 * their own registers; the CPU uses `read` and `write`, and the debugger `peek`.
 */
export class SfrBus {
  /** A register's reads have got a side effect, which code translated earlier leaves out. */
  readonly readHooked = new Signal();
  private readonly slots = Array.from({ length: 0x100 }, () => new Slot());

  /** `bytes` is indexed by SFR address. `onReserved` hears of accesses where there is no SFR. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly onReserved: (address: number) => void,
  ) {}

  install(register: Register): void {
    this.slots[register.address].register = register;
    this.bytes[register.address] = register.reset;
  }

  /** Puts a register in the place of whatever is at its address, hooks included. */
  replace(register: Register): void {
    this.slots[register.address] = new Slot();
    this.slots[register.address].register = { ...register, reset: this.bytes[register.address] };
  }

  reset(): void {
    this.slots.forEach(({ register }) => {
      if (register) this.bytes[register.address] = register.reset;
    });
  }

  get(bits: Bits): number {
    return extract(bits, this.bytes[bits.address]);
  }

  isSet(bits: Bits): boolean {
    return (this.bytes[bits.address] & bits.mask) !== 0;
  }

  /** What a field's present value means, for summaries. */
  meaning(field: Field): string {
    return field.values?.[this.get(field)] ?? String(this.get(field));
  }

  /** A change made by hardware: no write mask and no write hook applies. */
  set(bits: Bits, value: number | boolean): void {
    this.change(bits.address, bits.mask, toNumber(value) << bits.shift);
  }

  /** Stores the writable bits of a value, which is all that a write does without `onWrite`. */
  store(register: Register, value: number): void {
    this.change(register.address, register.writeMask, value);
  }

  /** Makes some bits computed when they are read. `value` must not change anything. */
  provide(bits: Bits, value: Provider): void {
    const slot = this.slots[bits.address];
    slot.live = append(slot.live, bits.mask, value);
  }

  /** Like `provide`, but read-modify-write instructions see the stored bits, as with a port. */
  provideOverLatch(bits: Bits, value: Provider): void {
    this.provide(bits, value);
    this.slots[bits.address].latchMask |= bits.mask;
  }

  /**
   * Like `provide`, for a byte of a counter. `ramp` spares a loop that polls it most reads. Of the
   * reads that ramps cover, `afterRead` hears only the last, at some time within its ramp.
   */
  provideCount(register: Register, value: Provider, ramp: () => Ramp | undefined): void {
    this.provide(register, value);
    this.slots[register.address].ramp = ramp;
  }

  /** The side effect of a read by the CPU, such as popping a FIFO. */
  afterRead(register: Register, listener: () => void): void {
    const slot = this.slots[register.address];
    slot.afterRead = append(slot.afterRead, register.mask, listener);
    this.readHooked.emit();
  }

  /** Takes the place of storing a written value. A register has at most one. */
  onWrite(register: Register, writer: (value: number) => void): void {
    this.slots[register.address].writer = writer;
  }

  /** Hears each write once it is stored, with the value as written and the byte stored before. */
  afterWrite(
    registers: readonly Register[],
    listener: (value: number, previous: number) => void,
  ): void {
    for (const { address, mask } of registers) {
      const slot = this.slots[address];
      slot.afterWrite = append(slot.afterWrite, mask, listener);
    }
  }

  /** Hears when any of these stored bits change, whether by a write or by `set`. Not on a reset. */
  afterChange(watched: readonly Bits[], listener: () => void): void {
    for (const { address, mask } of watched) {
      const slot = this.slots[address];
      slot.afterChange = append(slot.afterChange, mask, listener);
    }
  }

  /** What a read would give, without its side effects. Only the bits of `mask` need be right. */
  peek(address: number, mask = 0xff, toModify = false): number {
    const slot = this.slots[address];
    const wanted = toModify ? mask & ~slot.latchMask : mask;
    let byte = this.bytes[address];
    if (wanted === 0) return byte;
    for (let hook = slot.live; hook !== undefined; hook = hook.next) {
      if ((hook.mask & wanted) === 0) continue;
      const bits = toNumber(hook.callback(wanted)) << lowestBit(hook.mask);
      byte = (byte & ~hook.mask) | (bits & hook.mask);
    }
    return byte;
  }

  /** Whether reading it does no more than give a value. */
  isQuiet(address: number): boolean {
    const { register, afterRead } = this.slots[address];
    return register !== undefined && afterRead === undefined;
  }

  /** Whether such a read gives the stored bits, and does nothing else. */
  readsStored(address: number, mask: number, toModify: boolean): boolean {
    const slot = this.slots[address];
    const wanted = toModify ? mask & ~slot.latchMask : mask;
    for (let hook = slot.live; hook !== undefined; hook = hook.next) {
      if ((hook.mask & wanted) !== 0) return false;
    }
    return this.isQuiet(address);
  }

  isCount(address: number): boolean {
    return this.slots[address].ramp !== undefined;
  }

  rampOf(address: number): Ramp | undefined {
    return this.slots[address].ramp?.();
  }

  read(address: number, mask: number, toModify: boolean): number {
    const slot = this.slots[address];
    if (slot.register === undefined) this.onReserved(address);
    const value =
      slot.live === undefined ? this.bytes[address] : this.peek(address, mask, toModify);
    this.hearRead(address);
    return value;
  }

  /** The side effects of a read. */
  hearRead(address: number): void {
    const { afterRead } = this.slots[address];
    for (let hook = afterRead; hook !== undefined; hook = hook.next) hook.callback();
  }

  write(address: number, value: number): void {
    const slot = this.slots[address];
    if (slot.register === undefined) {
      this.onReserved(address);
      return;
    }
    const previous = this.bytes[address];
    if (slot.writer === undefined) this.store(slot.register, value);
    else slot.writer(value);
    for (let hook = slot.afterWrite; hook !== undefined; hook = hook.next) {
      hook.callback(value, previous);
    }
  }

  private change(address: number, mask: number, byte: number): void {
    const flipped = (this.bytes[address] ^ byte) & mask;
    if (flipped === 0) return;
    this.bytes[address] ^= flipped;
    for (let hook = this.slots[address].afterChange; hook !== undefined; hook = hook.next) {
      if ((hook.mask & flipped) !== 0) hook.callback();
    }
  }
}
