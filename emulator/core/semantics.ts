// What each instruction does, written once over abstract places in the language of wasm/compile.ts.
// An engine supplies the places and gets the statements. `x`, `y` and `result` are its scratch.
import type { Mnemonic, Operand } from './instructions';

/** An operand or a register, as statements that move its value to and from an expression. */
export interface Place {
  readonly operand: Operand | 'register';
  load(variable: string): string;
  /** The load of a read-modify-write instruction, which sees a port's latch and not its pins. */
  loadToModify(variable: string): string;
  /** The value must already fit the place. */
  store(value: string): string;
}

function refuseStore(): never {
  throw new Error('No instruction stores to such an operand.');
}

/** A place that reads the same however it is used. */
export function simplePlace(
  operand: Place['operand'],
  load: Place['load'],
  store: Place['store'] = refuseStore,
): Place {
  return { operand, load, loadToModify: load, store };
}

/** A place that is a variable, or an element of an array. */
export function lvalue(operand: Place['operand'], text: string): Place {
  return simplePlace(
    operand,
    (variable) => `${variable} = ${text};`,
    (value) => `${text} = ${value};`,
  );
}

export function constantPlace(operand: Operand, value: string | number): Place {
  return simplePlace(operand, (variable) => `${variable} = ${value};`);
}

/** Expressions that give 0 or 1. */
export type Flags = Partial<Record<'CY' | 'AC' | 'OV', string>>;

export function flagsOfCarries(carries: string): Required<Flags> {
  return {
    CY: `((${carries}) >> 8) & 1`,
    AC: `((${carries}) >> 4) & 1`,
    OV: `(((${carries}) >> 7) ^ ((${carries}) >> 8)) & 1`,
  };
}

export interface Engine {
  readonly a: Place;
  readonly b: Place;
  readonly sp: Place;
  /** The byte of RAM that SP points to. */
  readonly stackTop: Place;
  /** Expressions that give 0 or 1. */
  readonly carry: string;
  readonly auxiliaryCarry: string;
  setFlags(flags: Flags): string;
  /** Sets CY, AC and OV from a value whose bit n is the carry or borrow into bit n of a sum. */
  setCarries(carries: string): string;
  /** These go to the instruction's own target. */
  jump(): string;
  branchIf(condition: string, alsoWhenTaken?: string): string;
  call(): string;
  leave(fromInterrupt: boolean): string;
}

type Semantics = (engine: Engine, operands: readonly Place[]) => string[];

function maskOf({ operand }: Place): number {
  if (operand === 'C' || operand === 'bit') return 1;
  return operand === 'DPTR' ? 0xffff : 0xff;
}

/** Replaces the first operand by an expression of it (`x`) and of the second operand (`y`). */
function modify(expression: string): Semantics {
  return (_, [target, ...sources]) => [
    ...sources.map((source) => source.load('y')),
    target.loadToModify('x'),
    target.store(`(${expression}) & ${maskOf(target)}`),
  ];
}

function addOrSubtract(sign: '+' | '-', withCarry: boolean): Semantics {
  return (engine, [a, source]) => [
    source.load('y'),
    a.load('x'),
    `result = x ${sign} y${withCarry ? ` ${sign} ${engine.carry}` : ''};`,
    engine.setCarries('x ^ y ^ result'),
    a.store('result & 255'),
  ];
}

function branchOn(condition: string): Semantics {
  return (engine, [tested]) => [tested.load('x'), engine.branchIf(condition)];
}

function moveStackPointer({ sp }: Engine, step: string): string[] {
  return [sp.load('y'), sp.store(`(y ${step}) & 255`)];
}

const move: Semantics = (_, [target, source]) => [source.load('x'), target.store('x')];
const jump: Semantics = (engine) => [engine.jump()];
const call: Semantics = (engine) => [engine.call()];

export const SEMANTICS: Record<Mnemonic, Semantics> = {
  ADD: addOrSubtract('+', false),
  ADDC: addOrSubtract('+', true),
  SUBB: addOrSubtract('-', true),
  INC: modify('x + 1'),
  DEC: modify('x - 1'),
  MUL: (engine) => [
    engine.a.load('x'),
    engine.b.load('y'),
    'result = x * y;',
    engine.a.store('result & 255'),
    engine.b.store('result >> 8'),
    engine.setFlags({ CY: '0', OV: 'result > 255' }),
  ],
  // The results of dividing by zero are undefined. Here A and B stay as they were.
  DIV: (engine) => [
    engine.a.load('x'),
    engine.b.load('y'),
    `if (y != 0) { ${engine.a.store('x / y')} ${engine.b.store('x % y')} }`,
    engine.setFlags({ CY: '0', OV: 'y == 0' }),
  ],
  DA: (engine, [a]) => [
    a.load('x'),
    `if (((x & 15) > 9) | ${engine.auxiliaryCarry}) x += 6;`,
    `if ((x > 0x9f) | ${engine.carry}) x += 0x60;`,
    engine.setFlags({ CY: `${engine.carry} | (x >> 8)` }),
    a.store('x & 255'),
  ],
  ANL: modify('x & y'),
  ORL: modify('x | y'),
  XRL: modify('x ^ y'),
  CLR: (_, [target]) => [target.store('0')],
  SETB: (_, [target]) => [target.store('1')],
  CPL: modify('~x'),
  RL: modify('(x << 1) | (x >> 7)'),
  RR: modify('(x >> 1) | (x << 7)'),
  SWAP: modify('(x << 4) | (x >> 4)'),
  RLC: (engine, [a]) => [
    a.load('x'),
    a.store(`((x << 1) | ${engine.carry}) & 255`),
    engine.setFlags({ CY: 'x >> 7' }),
  ],
  RRC: (engine, [a]) => [
    a.load('x'),
    a.store(`(x >> 1) | (${engine.carry} << 7)`),
    engine.setFlags({ CY: 'x & 1' }),
  ],
  MOV: move,
  MOVC: move,
  MOVX: move,
  // SP moves before the operand is touched, which matters when the operand is SP itself.
  PUSH: (engine, [source]) => [
    ...moveStackPointer(engine, '+ 1'),
    source.load('x'),
    engine.stackTop.store('x'),
  ],
  POP: (engine, [target]) => [
    engine.stackTop.load('x'),
    ...moveStackPointer(engine, '- 1'),
    target.store('x'),
  ],
  XCH: (_, [a, other]) => [other.load('y'), a.load('x'), other.store('x'), a.store('y')],
  XCHD: (_, [a, other]) => [
    other.load('y'),
    a.load('x'),
    other.store('(y & 0xf0) | (x & 15)'),
    a.store('(x & 0xf0) | (y & 15)'),
  ],
  JC: (engine) => [engine.branchIf(`${engine.carry} != 0`)],
  JNC: (engine) => [engine.branchIf(`${engine.carry} == 0`)],
  JB: branchOn('x != 0'),
  JNB: branchOn('x == 0'),
  JBC: (engine, [bit]) => [bit.loadToModify('x'), engine.branchIf('x != 0', bit.store('0'))],
  JZ: (engine) => [engine.a.load('x'), engine.branchIf('x == 0')],
  JNZ: (engine) => [engine.a.load('x'), engine.branchIf('x != 0')],
  CJNE: (engine, [left, right]) => [
    right.load('y'),
    left.load('x'),
    engine.setFlags({ CY: '((x - y) >> 8) & 1' }),
    engine.branchIf('x != y'),
  ],
  DJNZ: (engine, [counter]) => [
    counter.loadToModify('x'),
    counter.store('(x - 1) & 255'),
    engine.branchIf('x != 1'),
  ],
  ACALL: call,
  LCALL: call,
  RET: (engine) => [engine.leave(false)],
  RETI: (engine) => [engine.leave(true)],
  AJMP: jump,
  LJMP: jump,
  SJMP: jump,
  JMP: jump,
  NOP: () => [],
};
