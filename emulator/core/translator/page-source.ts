// Writes one page of 8051 code as one function. It takes the label to start at, and returns the PC
// that it stopped at, with `EXIT` flags. A block runs only if it ends before the deadline. The last
// few instructions are left to the interpreter, so both stop at the same instruction and clock.
// So is a block that was written for bank 0, while another is selected.
import { FRAME_LOCALS, POP_FRAME, pushFrame } from '../call-stack';
import { TRANSLATED_OPCODE } from '../code-memory';
import { CONTROL, PAGE_SHIFT } from '../core-memory';
import type { Instruction } from '../decode';
import { FORM_BY_OPCODE, TAKEN_BRANCH_CLOCKS } from '../instructions';
import { throughBus } from '../interpreter-places';
import { type Engine, lvalue, SEMANTICS } from '../semantics';
import { passesPeak } from '../stack-gauge';
import type { FunctionSource } from '../wasm/compile';
import { type BlockMemory, COPY_LOCALS } from './block-memory';
import { EXIT } from './exits';
import { branchesToNext, type PagePlan } from './page-plan';
import {
  type InstructionPlaces,
  LAZY_FLAGS,
  LOAD_REGISTERS,
  REGISTER_LOCALS,
  setCarries,
  setFlags,
  STORE_REGISTERS,
} from './places';

const [ACALL, LCALL] = [0x11, 0x12];

const A = lvalue('register', 'a');

/** What follows the blocks. Sharing these keeps calls out of the function, and its code small. */
const SHARED_PARTS = ['call', 'return', 'findLabel', 'leave'] as const;
type SharedPart = (typeof SHARED_PARTS)[number];

/** Needed wherever the run might end before the interpreter has run another instruction. */
function noteLast(address: number): string {
  return `control[${CONTROL.lastInstruction}] = ${address};`;
}

function clocksOf(instructions: readonly Instruction[]): number {
  return instructions.reduce((sum, { form }) => sum + form.clocks, 0);
}

/** The most clocks by which taken branches can lengthen a block. Only one can leave it. */
function branchClocksOf(block: readonly Instruction[]): number {
  const staying = block.filter(branchesToNext).length;
  const leaving = block.filter(({ flow }) => flow === 'branch').length > staying ? 1 : 0;
  return (staying + leaving) * TAKEN_BRANCH_CLOCKS;
}

function fallsThrough({ flow }: Instruction): boolean {
  return flow === 'next' || flow === 'branch';
}

export class PageSource {
  private readonly labelNumbers: ReadonlyMap<number, number>;

  constructor(
    private readonly page: number,
    private readonly plan: PagePlan,
    private readonly memory: BlockMemory,
    private readonly placesOf: (instruction: Instruction) => InstructionPlaces,
  ) {
    this.labelNumbers = new Map(plan.labels.map((address, number) => [address, number]));
  }

  function(): FunctionSource {
    const { labels } = this.plan;
    return {
      name: 'run',
      parameters: ['label', 'left'],
      locals: [
        'pc',
        'x',
        'y',
        'result',
        'byte',
        ...REGISTER_LOCALS,
        ...COPY_LOCALS,
        ...FRAME_LOCALS,
      ],
      body: `
        ${LOAD_REGISTERS}
        labelled (label, ${labels.length + SHARED_PARTS.length}) {
          ${labels.map((address) => `{ ${this.block(address)} }`).join('\n')}
          { if ${passesPeak(2)} { ${this.undoCall()} }
            ${pushFrame('x')} ${this.stopIfFrameLeft()} continue; }
          { ${POP_FRAME} ${this.stopIfFrameLeft()} }
          if (((pc >> ${PAGE_SHIFT}) == ${this.page}) & (opcodes[pc] == ${TRANSLATED_OPCODE})) {
            label = labels[pc];
            continue;
          }
          {}
        }
        ${STORE_REGISTERS}
        control[${CONTROL.clocksLeft}] = left;
        return pc;`,
    };
  }

  private numberOf(part: SharedPart): number {
    return this.plan.labels.length + SHARED_PARTS.indexOf(part);
  }

  private goToPart(part: SharedPart): string {
    return `goto ${this.numberOf(part)};`;
  }

  private goTo(address: number, from: number): string {
    const number = this.labelNumbers.get(address);
    if (number !== undefined) return `goto ${number};`;
    return `${noteLast(from)} pc = ${address}; ${this.goToPart('leave')}`;
  }

  /** The call site is the low half of `x`. */
  private undoCall(): string {
    const [near, far] = [ACALL, LCALL].map((opcode) => FORM_BY_OPCODE[opcode].clocks);
    return `pc = x & 0xffff; left += code[pc] == ${LCALL} ? ${far} : ${near};
      pc |= ${EXIT.interpret}; ${this.goToPart('leave')}`;
  }

  private stopIfFrameLeft(): string {
    const stop = `pc |= ${EXIT.stop}; ${this.goToPart('leave')}`;
    return `if (callDepth[0] < control[${CONTROL.minimumDepth}]) { ${stop} }`;
  }

  private interpretFrom(address: number): string {
    return `pc = ${address | EXIT.interpret}; ${this.goToPart('leave')}`;
  }

  private instructionsFrom(label: number): Instruction[] {
    const block: Instruction[] = [];
    let next = this.plan.instructions.get(label);
    while (next) {
      block.push(next);
      const address = next.address + next.length;
      const staysInBlock = fallsThrough(next) && !this.labelNumbers.has(address);
      next = staysInBlock ? this.plan.instructions.get(address) : undefined;
    }
    return block;
  }

  private block(label: number): string {
    const block = this.instructionsFrom(label);
    const last = block[block.length - 1];
    this.memory.forget();
    const text = [this.skipCountdown(block[0]), `left -= ${clocksOf(block)};`];
    block.forEach((instruction, index) => {
      const { guards, operands, usesBus } = this.placesOf(instruction);
      if (guards.length > 0) {
        const undo = `left += ${clocksOf(block.slice(index))};`;
        const condition = guards.map((guard) => `(${guard})`).join(' | ');
        text.push(`if (${condition}) { ${undo} ${this.interpretFrom(instruction.address)} }`);
      }
      if (usesBus) text.push(noteLast(instruction.address));
      const engine = this.engineFor(instruction, clocksOf(block.slice(index + 1)));
      text.push(...SEMANTICS[instruction.mnemonic](engine, operands));
    });
    if (fallsThrough(last)) text.push(this.goTo(last.address + last.length, last.address));
    const isTooLate = `(left <= ${clocksOf(block) + branchClocksOf(block)})`;
    const mustLeave = this.memory.needsBank0 ? `${isTooLate} | bank` : isTooLate;
    return [`if (${mustLeave}) { ${this.interpretFrom(label)} }`, ...text].join('\n');
  }

  /** A DJNZ to itself is a whole block that only counts down, so arithmetic does all rounds but one. */
  private skipCountdown(first: Instruction): string {
    if (first.mnemonic !== 'DJNZ' || first.target !== first.address) return '';
    const { operands, guards, usesSfr } = this.placesOf(first);
    if (usesSfr || guards.length > 0) return '';
    const round = first.form.clocks + TAKEN_BRANCH_CLOCKS;
    return `${operands[0].load('x')}
      y = (x - 1) & 255;
      if ((y + 1) * ${round} >= left) y = (left - 1) / ${round} - 1;
      left -= y * ${round};
      ${operands[0].store('(x - y) & 255')}`;
  }

  /** `unspent` are the clocks that the block has taken for the instructions after this one. */
  private engineFor(instruction: Instruction, unspent: number): Engine {
    const { address, length, target } = instruction;
    const { memory } = this;
    const computedJump = `${noteLast(address)} pc = (dptr + a) & 0xffff; ${this.goToPart('findLabel')}`;
    const jump = (): string => (target === undefined ? computedJump : this.goTo(target, address));
    return {
      a: A,
      b: memory.b,
      sp: memory.sp,
      stackTop: memory.indirect('register', () => memory.stackPointer()),
      carry: 'cy',
      auxiliaryCarry: `(${LAZY_FLAGS.AC})`,
      setFlags,
      setCarries,
      jump,
      branchIf: (condition, alsoWhenTaken = '') =>
        branchesToNext(instruction)
          ? `if (${condition}) { ${alsoWhenTaken} left -= ${TAKEN_BRANCH_CLOCKS}; }`
          : `if (${condition}) { ${alsoWhenTaken} left += ${unspent - TAKEN_BRANCH_CLOCKS}; ${jump()} }`,
      call: () => `${noteLast(address)}
        x = ${address | ((address + length) << 16)}; pc = ${target};
        label = ${this.labelNumbers.get(target ?? -1) ?? this.numberOf('leave')}; ${this.goToPart('call')}`,
      leave: (fromInterrupt) => `
        ${fromInterrupt ? throughBus('endInterrupt', [], undefined, String(address)) : noteLast(address)}
        ${this.goToPart('return')}`,
    };
  }
}
