import type { Chip } from '../chip';
import { type CoreMemory, SFR_OFFSET, WATCHED_START } from './core-memory';
import { SP } from './registers';
import type { MemorySpace } from './spaces';

export interface Watchpoint {
  space: MemorySpace;
  first: number;
  last: number;
  read: boolean;
  write: boolean;
}

/** It is reported just before it happens, so `peek` still gives the old state. */
export interface WatchedAccess {
  space: MemorySpace;
  address: number;
  kind: 'read' | 'write';
  /** The bits of the byte that the instruction names. */
  mask: number;
  /** The byte before. For a write to a port it is the latch. */
  before: number;
  /** The byte that is read or written. */
  value: number;
  /** The address of the instruction. */
  pc: number;
}

/** The flags in the table of watched bytes. */
export const WATCH_READ = 1;
export const WATCH_WRITE = 2;

function slotOf(space: MemorySpace, address: number): number {
  if (space === 'iram') return address;
  return address + (space === 'sfr' ? SFR_OFFSET : WATCHED_START[space]);
}

function placeOf(slot: number): { space: MemorySpace; address: number } {
  const spaces = ['code', 'xram', 'sfr'] as const;
  const space = spaces.find((name) => slot >= slotOf(name, name === 'sfr' ? 0x80 : 0)) ?? 'iram';
  return { space, address: slot - slotOf(space, 0) };
}

/** The bytes whose accesses are reported. They belong to the debugger, and not to a snapshot. */
export class Watchpoints {
  private readonly table: Uint8Array;
  list: readonly Watchpoint[] = [];

  constructor(
    private readonly chip: Chip,
    memory: CoreMemory,
  ) {
    this.table = memory.bytes('watched');
  }

  get any(): boolean {
    return this.list.length > 0;
  }

  set(watchpoints: readonly Watchpoint[]): void {
    const { table } = this;
    const { xramBytes } = this.chip.device;
    this.list = watchpoints;
    table.fill(0);
    for (const { space, first, last, read, write } of watchpoints) {
      const flags = (read ? WATCH_READ : 0) | (write ? WATCH_WRITE : 0);
      for (let address = first; address <= last; address++) {
        table[slotOf(space, address)] |= flags;
        if (space !== 'xram') continue;
        // XRAM may be wrapping, and then each of these is the same byte. `report` sorts that out.
        for (let alias = address % xramBytes; alias <= 0xffff; alias += xramBytes) {
          table[slotOf(space, alias)] |= flags;
        }
      }
    }
  }

  /** An interrupt pushes its return address with no instruction to report it. */
  reportInterruptEntry(returnAddress: number): void {
    if (!this.any) return;
    const sp = this.chip.sfr.get(SP);
    this.report((sp + 1) & 0xff, WATCH_WRITE, 0xff, returnAddress);
    this.report((sp + 2) & 0xff, WATCH_WRITE, 0xff, returnAddress >> 8);
    this.report(slotOf('sfr', SP.address), WATCH_WRITE, 0xff, sp + 2);
  }

  /** Generated code calls this for a byte whose flag is set. `written` counts only for a write. */
  report(slot: number, flag: number, mask: number, written: number): void {
    const { cpu, ram, sfr, code, xram } = this.chip;
    const kind = flag === WATCH_WRITE ? 'write' : 'read';
    const { space, address: named } = placeOf(slot);
    const before = {
      iram: () => ram[named],
      sfr: () => sfr.peek(named, 0xff, kind === 'write'),
      xram: () => xram.peek(named),
      code: () => code.bytes[named],
    }[space]();
    const value = kind === 'write' ? written & 0xff : before;
    const addresses = space === 'xram' ? xram.namesOf(named, kind) : [named];
    const address = addresses.find((candidate) => this.covers(space, candidate, kind));
    if (address === undefined) return;
    const pc = cpu.instructionAddress;
    this.chip.events.access.emit({ space, address, kind, mask, before, value, pc });
  }

  private covers(space: MemorySpace, address: number, kind: 'read' | 'write'): boolean {
    return this.list.some(
      (point) =>
        point.space === space && point[kind] && address >= point.first && address <= point.last,
    );
  }
}
