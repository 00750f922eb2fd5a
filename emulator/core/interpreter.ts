// The interpreter is one big `switch`, generated from the instruction table at start-up.
import { FRAME_LOCALS, POP_FRAME, pushFrame } from './call-stack';
import { BREAKPOINT_OPCODE, FAULT_OPCODE, TRANSLATED_OPCODE } from './code-memory';
import { cell, cellIndex, CONTROL, type CoreMemory, PAGE_SHIFT, REGIONS } from './core-memory';
import { ENTERS_ERASED_RUN, ERASED } from './erased-code';
import { COUNT_INSTRUCTION } from './instruction-counter';
import { INSTRUCTION_FORMS, type InstructionForm, TAKEN_BRANCH_CLOCKS } from './instructions';
import { flag, InterpreterPlaces, targetOf, throughBus } from './interpreter-places';
import { PROFILE_MOVED } from './profiler';
import { ACC, B, DPH, DPL, PSW, SP } from './registers';
import { type Engine, flagsOfCarries, SEMANTICS } from './semantics';
import { growthTo, INC_DIRECT, MOV_DIRECT_A, passesPeak } from './stack-gauge';
import { EXIT } from './translator/exits';
import {
  compile,
  type FunctionSource,
  type Module,
  signaturesOf,
  type WasmFunctions,
} from './wasm/compile';

export interface Interpreter {
  /**
   * Runs at least one instruction, until `clocks` are used up or a breakpoint is next. Returns the
   * new PC, with simulated time brought up to date. `previous` is the last instruction's address.
   */
  run(pc: number, clocks: number, previous: number): number;
  enterInterrupt(returnAddress: number, vectorAddress: number, vector: number): void;
}

/** Counts towards the translation of the page that control has just come into. */
const NOTE_ARRIVAL = `
  if (opcodes[pc] < ${BREAKPOINT_OPCODE}) {
    arrivals[pc] = 1;
    y = pc >> ${PAGE_SHIFT};
    patience[y] = patience[y] - 1;
    if (patience[y] <= 0) control[${CONTROL.hotPage}] = y;
  }`;

const STOP_IF_FRAME_LEFT = `if (callDepth[0] < control[${CONTROL.minimumDepth}]) break;`;

/** Most alarms need nothing of the run loop, and then the CPU goes straight on. */
const MEET_DEADLINE = `if (left <= 0) { ${throughBus('catchUp', [])} if (left <= 0) return pc; }`;

const RETI = 0x32;

/** A RETI lands anywhere. Counted as arrivals, those would cut a page into single instructions. */
const RUN_TRANSLATED = `
  x = callTable(labels[pc], left, pc >> ${PAGE_SHIFT});
  pc = x & 0xffff;
  left = control[${CONTROL.clocksLeft}];
  at = control[${CONTROL.lastInstruction}];
  if (x & ${EXIT.stop}) break;
  if (x & ${EXIT.interpret}) {
    if (left > 0) { opcode = code[pc]; continue; }
  } else if (code[at] != ${RETI}) ${NOTE_ARRIVAL}`;

function engineFor(form: InstructionForm, places: InterpreterPlaces): Engine {
  const jump = (): string => `pc = ${targetOf(form)}; ${NOTE_ARRIVAL}`;
  // A branch to the next instruction is only a comparison, and no arrival.
  const branch = (): string => `if (code[pc - 1] != 0) { ${jump()} }`;
  const willMoveSp = (step: string): string =>
    places.willWrite(cellIndex(SP), `${cell(SP)} ${step}`);
  return {
    a: places.byte('register', cellIndex(ACC)),
    b: places.byte('register', cellIndex(B)),
    sp: places.byte('register', cellIndex(SP)),
    stackTop: places.byte('register', cell(SP)),
    carry: flag('CY'),
    auxiliaryCarry: flag('AC'),
    setFlags: (flags) => places.setFlags(flags),
    setCarries: (carries) => `byte = ${carries}; ${places.setFlags(flagsOfCarries('byte'))}`,
    jump,
    branchIf: (condition, alsoWhenTaken = '') =>
      `if (${condition}) { ${alsoWhenTaken} ${branch()} left -= ${TAKEN_BRANCH_CLOCKS}; }`,
    call: () => `
      ${places.willWrite(`(${cell(SP)} + 1) & 255`, 'pc')}
      ${places.willWrite(`(${cell(SP)} + 2) & 255`, 'pc >> 8')}
      ${willMoveSp('+ 2')}
      x = at | (pc << 16); ${jump()} ${pushFrame('x')}
      ${STOP_IF_FRAME_LEFT}`,
    leave: (fromInterrupt) => `
      ${places.willRead(cell(SP))} ${places.willRead(`(${cell(SP)} - 1) & 255`)} ${willMoveSp('- 2')}
      ${POP_FRAME}
      ${fromInterrupt ? throughBus('endInterrupt', []) : NOTE_ARRIVAL}
      ${STOP_IF_FRAME_LEFT}`,
  };
}

function stackCheck({ mnemonic, opcodes: [opcode] }: InstructionForm): string {
  const check = (bytes: string, method = 'stackWillGrow'): string =>
    `if ${passesPeak(bytes)} ${throughBus(method, [bytes])}`;
  const namesSp = `if (code[at + 1] == ${SP.address})`;
  if (opcode === INC_DIRECT) return `${namesSp} ${check('1')}`;
  if (opcode === MOV_DIRECT_A) return `${namesSp} ${check(growthTo(cell(ACC)), 'stackWillMove')}`;
  if (mnemonic === 'ACALL' || mnemonic === 'LCALL') return check('2');
  return mnemonic === 'PUSH' ? check('1') : '';
}

function erasedCheck({ opcodes }: InstructionForm): string {
  if (!opcodes.includes(ERASED)) return '';
  return `if (code[pc + 1] == ${ERASED}) if (${ENTERS_ERASED_RUN}) ${throughBus('enterErased', ['pc'])}`;
}

function caseFor(form: InstructionForm, places: InterpreterPlaces): string {
  const operands = form.operands.map((_, index) => places.of(form, index));
  // The clocks go first, so that an SFR is read or written in the instruction's last clock.
  return `case ${form.opcodes.join(', ')}: {
    ${erasedCheck(form)}
    at = pc; pc += ${form.length}; left -= ${form.clocks};
    ${stackCheck(form)}
    ${SEMANTICS[form.mnemonic](engineFor(form, places), operands).join('\n')}
  }`;
}

/** What an interpreter reports besides running. Each of these makes it slower. */
export interface Instruments {
  readonly watching: boolean;
  readonly counting: boolean;
  readonly profiling: boolean;
}

function runFunction({ watching, counting, profiling }: Instruments): FunctionSource {
  const places = new InterpreterPlaces(watching);
  const observe = `
        ${counting ? COUNT_INSTRUCTION : ''}
        ${profiling ? `if (${PROFILE_MOVED}) ${throughBus('profile', ['pc'])}` : ''}`;
  return {
    name: 'run',
    parameters: ['pc', 'left', 'at'],
    locals: ['opcode', 'x', 'y', 'result', 'address', 'byte', 'shift', ...FRAME_LOCALS],
    body: `
      opcode = opcodes[pc];
      if ((opcode == ${BREAKPOINT_OPCODE}) | ((opcode == ${TRANSLATED_OPCODE}) & (left <= 0))) opcode = code[pc];
      while (1) {
        ${counting || profiling ? `if (opcode < ${BREAKPOINT_OPCODE}) { ${observe} }` : ''}
        switch (opcode) {
          ${INSTRUCTION_FORMS.map((form) => caseFor(form, places)).join('\n')}
          case ${FAULT_OPCODE}: { fetchFault(left, at, pc); return pc; }
          case ${BREAKPOINT_OPCODE}: break;
          case ${TRANSLATED_OPCODE}: { ${RUN_TRANSLATED} }
        }
        ${MEET_DEADLINE}
        opcode = opcodes[pc];
      }
      catchUp(left, at);
      return pc;`,
  };
}

const ENTER_INTERRUPT: FunctionSource = {
  name: 'enterInterrupt',
  parameters: ['x', 'pc', 'vector'],
  locals: FRAME_LOCALS,
  body: `x |= x << 16; ${pushFrame('x', 'vector')}`,
};

/** RAM is plain, and so are the CPU's own registers, which no peripheral looks at. */
function markPlainAddresses(memory: CoreMemory): void {
  const plainRead = memory.bytes('plainRead').fill(1, 0, 0x80);
  for (const { address } of [ACC, B, SP, DPL, DPH]) plainRead[address] = 1;
  const plainWrite = memory.bytes('plainWrite');
  plainWrite.set(plainRead);
  // The parity bit is computed on each read, so what a write stores there is never seen.
  plainWrite[PSW.address] = 1;
  plainWrite[SP.address] = 2;
}

/** One for each set of instruments, compiled when it is first needed. */
const modules = new Map<string, Module>();

/** A machine keeps each of its interpreters, as its table of pages would keep a discarded one. */
export function interpretersFor(
  memory: CoreMemory,
  bus: WasmFunctions,
): (instruments: Instruments) => Interpreter {
  const instances = new Map<string, Interpreter>();
  markPlainAddresses(memory);
  return (instruments) => {
    const key = JSON.stringify(instruments);
    const module =
      modules.get(key) ??
      compile([runFunction(instruments), ENTER_INTERRUPT], signaturesOf(bus), REGIONS);
    modules.set(key, module);
    const instance = instances.get(key) ?? (module(memory, bus) as unknown as Interpreter);
    instances.set(key, instance);
    return instance;
  };
}
