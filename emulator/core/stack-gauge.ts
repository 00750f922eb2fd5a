import type { Chip } from '../chip';
import { hex } from '../format';
import { cell, type CoreMemory } from './core-memory';
import { SP } from './registers';

// The bytes of `stack`.
const PEAK = 0;
const BASE = 1;
const IS_PLACED = 2;

const ADD_IMMEDIATE = 0x24;
/** With SP as their operand, these two make room on the stack. */
export const INC_DIRECT = 0x05;
export const MOV_DIRECT_A = 0xf5;

/** Generated code calls `willGrow` before it lets the stack grow by so many bytes, if this holds. */
export function passesPeak(bytes: string | number): string {
  return `(${cell(SP)} + ${bytes} > stack[${PEAK}])`;
}

/** How far `MOV SP,A` takes the stack up, which is negative for an epilogue. */
export function growthTo(a: string): string {
  return `(((${a} - ${cell(SP)}) << 24) >> 24)`;
}

/** Runs after an instruction names SP as its target. The first to do so places the stack. */
export const NOTE_SP_WRITE = `
  if (stack[${IS_PLACED}] == 0) {
    stack[${IS_PLACED}] = 1;
    stack[${BASE}] = ${cell(SP)};
    stack[${PEAK}] = 0;
  }
  if (${cell(SP)} > stack[${PEAK}]) stack[${PEAK}] = ${cell(SP)};`;

/** How much of the stack the firmware has used since the last reset. */
export class StackGauge {
  private readonly bytes: Uint8Array;

  constructor(
    private readonly chip: Chip,
    memory: CoreMemory,
  ) {
    this.bytes = memory.bytes('stack').fill(SP.reset, PEAK, BASE + 1);
    chip.domain.state({ bytes: this.bytes });
  }

  /** SP while the stack is empty. */
  get base(): number {
    return this.bytes[BASE];
  }

  /** The highest SP. */
  get peak(): number {
    return this.bytes[PEAK];
  }

  willGrow(bytes: number): void {
    const { chip } = this;
    const top = chip.sfr.get(SP) + bytes;
    if (top <= this.peak) return;
    if (Math.min(top, 0xff) > this.peak) {
      this.bytes[PEAK] = Math.min(top, 0xff);
      chip.events['stack-peak'].emit({ sp: this.peak, pc: chip.cpu.instructionAddress });
    }
    if (top <= 0xff) return;
    chip.notice(
      'stack-overflow',
      `The stack, which starts at ${hex(this.base + 1, 2)}, has grown past 0xFF and now overwrites ` +
        'the registers at 0x00. Nest calls less deeply, or move variables to __xdata to make room.',
    );
  }

  /** A prologue adds its frame to SP through A. Any other move is to another stack. */
  willMove(bytes: number): void {
    const { code, cpu } = this.chip;
    const at = cpu.instructionAddress;
    if (code.bytes[at - 2] === ADD_IMMEDIATE && code.bytes[at - 1] === bytes) this.willGrow(bytes);
  }
}
