// How translated code reaches each operand. Addresses are constants here, and the accumulator, the
// flags, DPTR and the start of the register bank are locals of the page's function.
import type { SfrBus } from '../../kernel/sfr-bus';
import { cell, cellIndex, CONTROL, SFR_OFFSET, WATCHED_START } from '../core-memory';
import type { Instruction } from '../decode';
import type { Mnemonic, Operand } from '../instructions';
import { throughBus } from '../interpreter-places';
import { readRamp } from '../ramps';
import { ACC, B, DPH, DPL, EMI0CN, PSW, SP } from '../registers';
import {
  constantPlace,
  type Flags,
  flagsOfCarries,
  lvalue,
  type Place,
  simplePlace,
} from '../semantics';
import { growthTo, INC_DIRECT, MOV_DIRECT_A, NOTE_SP_WRITE, passesPeak } from '../stack-gauge';
import type { BlockMemory } from './block-memory';

const { CY, AC, OV, RS, PARITY } = PSW.fields;
/** AC and OV are seldom read, so they stay in the form in which a sum leaves them. */
export const LAZY_FLAGS = flagsOfCarries('carries');
const FLAG_BITS = `(cy << ${CY.shift}) | ((${LAZY_FLAGS.AC}) << ${AC.shift}) | ((${LAZY_FLAGS.OV}) << ${OV.shift})`;
const OTHER_BITS = 0xff & ~(CY.mask | AC.mask | OV.mask);

const LOAD_FLAGS = `
  byte = ${cell(PSW)}; bank = byte & ${RS.mask};
  cy = byte >> ${CY.shift}; carries = (((byte >> ${AC.shift}) & 1) << 4) | (((byte >> ${OV.shift}) & 1) << 7);`;

export const REGISTER_LOCALS = ['a', 'cy', 'carries', 'dptr', 'bank'];
export const LOAD_REGISTERS = `a = ${cell(ACC)}; dptr = (${cell(DPH)} << 8) | ${cell(DPL)}; ${LOAD_FLAGS}`;
export const STORE_REGISTERS = `
  ${cell(ACC)} = a; ${cell(DPL)} = dptr; ${cell(DPH)} = dptr >> 8;
  ${cell(PSW)} = (${cell(PSW)} & ${OTHER_BITS}) | ${FLAG_BITS};`;

/** Only sums set AC. */
export function setFlags({ CY: carry, OV: overflow }: Flags): string {
  return `cy = ${carry}; ${overflow ? `carries = (carries & 0x10) | ((${overflow}) << 7);` : ''}`;
}

export function setCarries(carries: string): string {
  return `carries = ${carries}; cy = ${LAZY_FLAGS.CY};`;
}

const PLAIN_REGISTERS = new Map<number, Place>([
  [ACC.address, lvalue('direct', 'a')],
  [
    DPL.address,
    simplePlace(
      'direct',
      (variable) => `${variable} = dptr & 255;`,
      (value) => `dptr = (dptr & 0xff00) | (${value});`,
    ),
  ],
  [
    DPH.address,
    simplePlace(
      'direct',
      (variable) => `${variable} = dptr >> 8;`,
      (value) => `dptr = (dptr & 255) | ((${value}) << 8);`,
    ),
  ],
]);

// Bit n of 0x6996 is the parity of n.
const PSW_VALUE = `(${cell(PSW)} & ${OTHER_BITS & ~PARITY.mask}) | ${FLAG_BITS}
  | ((0x6996 >> ((a ^ (a >> 4)) & 15)) & 1)`;

/** The SFRs that belong to the CPU, and so need no access through the bus. */
function cpuRegister(address: number, memory: BlockMemory): Place | undefined {
  if (address === B.address) return memory.b;
  if (address === SP.address) {
    return simplePlace('direct', memory.sp.load, (value) => memory.sp.store(value) + NOTE_SP_WRITE);
  }
  if (address !== PSW.address) return PLAIN_REGISTERS.get(address);
  return simplePlace(
    'direct',
    (variable) => `${variable} = ${PSW_VALUE};`,
    (value) => {
      memory.changeBank();
      return `${cell(PSW)} = ${value}; ${LOAD_FLAGS}`;
    },
  );
}

/** While one of these is watched nothing is translated, as most instructions touch them. */
export const CPU_REGISTER_SLOTS = [ACC, B, SP, DPL, DPH, PSW].map(cellIndex);

/** Of a direct address or a bit: whether the instruction may store to it. */
function isWritten(mnemonic: Mnemonic, operandIndex: number): boolean {
  return mnemonic === 'XCH' || (operandIndex === 0 && !/^(JB|JNB|PUSH)$/.test(mnemonic));
}

export interface Watching {
  /** The table of watched bytes. */
  readonly table: Uint8Array;
  readonly iram: boolean;
  readonly xram: boolean;
  readonly code: boolean;
}

/** The operands of one instruction, and what they mean for its block. */
export class InstructionPlaces {
  readonly operands: readonly Place[];
  /** If any of these holds, the interpreter has to run this instruction. */
  readonly guards: string[] = [];
  usesSfr = false;
  usesBus = false;

  constructor(
    private readonly instruction: Instruction,
    private readonly read: (address: number) => number,
    private readonly memory: BlockMemory,
    private readonly sfr: SfrBus,
    private readonly watching: Watching,
  ) {
    const { form, flow, mnemonic } = instruction;
    this.operands = form.operands.map((operand, index) =>
      this.place(operand, form.offsets[index], isWritten(mnemonic, index)),
    );
    const usesStack = flow === 'call' || flow === 'return' || /^(PUSH|POP)$/.test(mnemonic);
    if (usesStack && watching.iram) {
      for (const step of [-1, 0, 1, 2]) this.guards.push(`watched[(${cell(SP)} + ${step}) & 255]`);
    }
    if (mnemonic === 'RETI') this.usesBus = true;
    // A new peak of the stack is the interpreter's to report.
    const onSp = read(instruction.address + 1) === SP.address ? form.opcodes[0] : undefined;
    if (mnemonic === 'PUSH' || onSp === INC_DIRECT) this.guards.push(passesPeak(1));
    if (onSp === MOV_DIRECT_A) this.guards.push(passesPeak(growthTo('a')));
  }

  private place(operand: Operand, offset: number, written: boolean): Place {
    const { address, length, mnemonic, flow } = this.instruction;
    const opcode = this.read(address);
    const byte = this.read(address + offset);
    switch (operand) {
      case 'A':
      case 'AB':
        return lvalue(operand, 'a');
      case 'C':
        return lvalue(operand, 'cy');
      case 'DPTR':
        return lvalue(operand, 'dptr');
      case 'Rn':
        this.guardRegister(opcode & 7);
        return this.memory.register(opcode & 7);
      case '@Ri': {
        const pointer = `r${opcode & 1}[bank]`;
        this.guardRegister(opcode & 1);
        if (mnemonic === 'MOVX')
          return this.external(operand, `(${cell(EMI0CN)} << 8) | ${pointer}`);
        if (this.watching.iram) this.guards.push(`watched[${pointer}]`);
        return this.memory.indirect(operand, () => pointer);
      }
      case '@DPTR':
        return this.external(operand, 'dptr');
      case '@A+DPTR':
        return flow === 'computed' ? constantPlace(operand, 0) : this.inCode(operand, 'dptr');
      case '@A+PC':
        return this.inCode(operand, String(address + length));
      case 'direct':
        return this.direct(byte, 0xff, written);
      case 'bit':
      case '/bit':
        return this.bit(operand, byte, written);
      case '#data16':
        return constantPlace(operand, (byte << 8) | this.read(address + offset + 1));
      default:
        return constantPlace(operand, byte);
    }
  }

  private guardRegister(number: number): void {
    const { table } = this.watching;
    if ([0, 8, 16, 24].some((bank) => table[bank + number]))
      this.guards.push(`watched[bank + ${number}]`);
  }

  private external(operand: Operand, address: string): Place {
    const isWrite = this.instruction.form.operands[0] === operand;
    const limit = isWrite ? CONTROL.xramWriteLimit : CONTROL.xramReadLimit;
    this.guards.push(`(${address}) >= control[${limit}]`);
    if (this.watching.xram) this.guards.push(`watched[(${address}) + ${WATCHED_START.xram}]`);
    return lvalue(operand, `xram[${address}]`);
  }

  private inCode(operand: Operand, base: string): Place {
    const address = `((${base} + a) & 0xffff)`;
    this.guards.push(`${address} >= control[${CONTROL.codeReadLimit}]`);
    if (this.watching.code) this.guards.push(`watched[${address} + ${WATCHED_START.code}]`);
    return constantPlace(operand, `code[${address}]`);
  }

  /** A read needs only the bits of `mask`. */
  private direct(address: number, mask: number, written: boolean): Place {
    if (this.watching.table[address + (address & SFR_OFFSET)]) this.guards.push('1');
    if (address < SFR_OFFSET) return this.memory.direct(address);
    this.usesSfr = true;
    const own = cpuRegister(address, this.memory);
    if (own) return own;

    const at = String(this.instruction.address);
    const load = (variable: string, toModify: boolean): string => {
      // No alarm is due within a block, so stored bits are up to date.
      if (this.sfr.readsStored(address, mask, toModify)) {
        return `${variable} = ram[${address + SFR_OFFSET}];`;
      }
      const values = [address, mask, Number(toModify)].map(String);
      const slow = throughBus('readSfr', values, variable, at);
      if (!this.sfr.isCount(address)) return slow;
      return readRamp(address, this.sfr.isQuiet(address), variable, slow);
    };
    if (!written && this.sfr.readsStored(address, mask, false)) {
      return simplePlace('direct', (variable) => load(variable, false));
    }
    this.usesBus = true;
    return {
      operand: 'direct',
      load: (variable) => load(variable, false),
      loadToModify: (variable) => load(variable, true),
      store: (value) => throughBus('writeSfr', [String(address), value], undefined, at),
    };
  }

  private bit(operand: Operand, bitAddress: number, written: boolean): Place {
    const address = bitAddress < 0x80 ? 0x20 + (bitAddress >> 3) : bitAddress & 0xf8;
    const shift = bitAddress & 7;
    const tested = this.direct(address, 1 << shift, written);
    const whole = written ? this.direct(address, 0xff, true) : tested;
    const pick = (variable: string): string =>
      `${variable} = (${operand === '/bit' ? '~' : ''}byte >> ${shift}) & 1;`;
    return {
      operand,
      load: (variable) => tested.load('byte') + pick(variable),
      loadToModify: (variable) => tested.loadToModify('byte') + pick(variable),
      store: (value) =>
        whole.loadToModify('byte') +
        whole.store(`(byte & ${0xff ^ (1 << shift)}) | ((${value}) << ${shift})`),
    };
  }
}
