// The memory that the CPU's generated code shares with the rest of the emulator.
import type { Register } from '../kernel/registers';
import { createMemory, createTable } from './wasm/compile';
import type { Region } from './wasm/expressions';

/**
 * Internal RAM and the SFRs are one array, so that a direct address needs no branch: an SFR is at
 * its address plus this, which is also the bit that marks an SFR address.
 */
export const SFR_OFFSET = 0x80;

export function cellIndex({ address }: Register): number {
  return address + SFR_OFFSET;
}

/** An SFR's byte, in generated code. */
export function cell(register: Register): string {
  return `ram[${cellIndex(register)}]`;
}

/** The table of watched bytes starts like `ram`, and goes on with these two spaces. */
export const WATCHED_START = { xram: 0x200, code: 0x10200 };

/** The words of `control`. */
export const CONTROL = {
  /** What the last access through the bus left of the CPU's clocks. */
  clocksLeft: 0,
  /** MOVX and MOVC below these limits are plain accesses to an array. */
  xramReadLimit: 1,
  xramWriteLimit: 2,
  codeReadLimit: 3,
  /** A return to a call depth below this ends the run. */
  minimumDepth: 4,
  /** The address of the last instruction that a translated page ran. */
  lastInstruction: 5,
  /** A page that the interpreter has run out of patience with, or -1. */
  hotPage: 6,
  /** Where the profiler last saw the CPU. */
  profiledRegion: 7,
  profiledDepth: 8,
  /** The SFR whose side effect a read from a formula has put off, or 0. */
  unheardRead: 9,
};

/** Flash is translated in pages of this size, which have nothing to do with those that it erases. */
export const PAGE_SHIFT = 10;
export const PAGE_BYTES = 1 << PAGE_SHIFT;
export const PAGES = 0x10000 / PAGE_BYTES;

/** The whole address space, and room for the operands of an instruction at its very end. */
const CODE_ENTRIES = 0x10000 + 2;
const LARGEST_XRAM = 0x1000;

/** Return addresses take two bytes of a 256-byte stack, which bounds the depth. */
const MOST_FRAMES = 128;
export const FRAME_WORDS = 4;

let totalBytes = 0;

function allocate(elementBytes: number, length: number): Region & { length: number } {
  const offset = totalBytes;
  totalBytes += Math.ceil((elementBytes * length) / 8) * 8;
  return { offset, elementBytes, length };
}

const RAM = allocate(1, 0x100 + SFR_OFFSET);

/** The arrays that generated code can name. */
export const REGIONS = {
  ram: RAM,
  /** `r3[bank]` is R3, and quicker than `ram[bank + 3]`. */
  ...Object.fromEntries(
    Array.from({ length: 8 }, (_, n) => [`r${n}`, { ...RAM, offset: RAM.offset + n }]),
  ),
  ramWords: { ...RAM, elementBytes: 4 },
  control: allocate(4, Object.keys(CONTROL).length),
  /**
   * By direct address: 1 where a read, or a write, is no more than that of a byte in `ram`.
   * A write to SP has 2.
   */
  plainRead: allocate(1, 0x100),
  plainWrite: allocate(1, 0x100),
  /** By SFR: see ramps.ts. */
  rampZero: allocate(4, 0x80),
  rampPeriod: allocate(4, 0x80),
  rampEnd: allocate(4, 0x80),
  stack: allocate(1, 3),
  callDepth: allocate(1, 1),
  frames: allocate(4, MOST_FRAMES * FRAME_WORDS),
  xram: allocate(1, LARGEST_XRAM),
  code: allocate(1, CODE_ENTRIES),
  opcodes: allocate(2, CODE_ENTRIES),
  /** Where an opcode says that it is translated: its label in the page's function. */
  labels: allocate(2, CODE_ENTRIES),
  /** 1 where the interpreter has arrived by a jump, a call or a return. */
  arrivals: allocate(1, CODE_ENTRIES),
  /** By page: how many more such arrivals it takes to have it translated. */
  patience: allocate(4, PAGES + 1),
  counts: allocate(4, CODE_ENTRIES),
  regions: allocate(2, CODE_ENTRIES),
  watched: allocate(1, WATCHED_START.code + 0x10000),
};

type RegionName = keyof typeof REGIONS;
type WordRegionName =
  'control' | 'frames' | 'patience' | 'counts' | 'rampZero' | 'rampPeriod' | 'rampEnd';

export class CoreMemory {
  readonly wasm = createMemory(totalBytes);
  /** The function of each translated page. */
  readonly pages = createTable(PAGES);
  readonly control = this.words('control');

  bytes(name: RegionName): Uint8Array {
    const { offset, elementBytes, length } = REGIONS[name];
    return new Uint8Array(this.wasm.buffer, offset, elementBytes * length);
  }

  halfWords(name: 'opcodes' | 'labels' | 'regions'): Uint16Array {
    return new Uint16Array(this.wasm.buffer, REGIONS[name].offset, REGIONS[name].length);
  }

  words(name: WordRegionName): Int32Array {
    return new Int32Array(this.wasm.buffer, REGIONS[name].offset, REGIONS[name].length);
  }
}
