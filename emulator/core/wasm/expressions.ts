import { appendNumber, BINARY, I32, LOAD, OP, type Signature } from './encoding';
import type { Tokens } from './tokens';

export const CALL_TABLE = 'callTable';

/** An array in the module's memory. */
export interface Region {
  readonly offset: number;
  readonly elementBytes: number;
}

/** What the names in a function's text stand for. */
export interface Scope {
  readonly locals: readonly string[];
  readonly regions: Readonly<Record<string, Region | undefined>>;
  /** Imports first, in the order of their indices. */
  readonly functions: readonly Signature[];
}

/** Turns expressions into code that leaves their value on the stack. */
export class ExpressionCompiler {
  readonly code: number[] = [];

  constructor(
    protected readonly tokens: Tokens,
    protected readonly scope: Scope,
  ) {}

  protected emit(opcode: number, operand: number): void {
    this.code.push(opcode);
    appendNumber(this.code, operand);
  }

  protected emitOperator(operator: string): void {
    const binary = BINARY.get(operator);
    if (!binary) throw this.tokens.error('an operator');
    this.code.push(binary.opcode);
  }

  protected expression(): void {
    this.binary(1);
    if (!this.tokens.skip('?')) return;
    this.code.push(OP.if, I32);
    this.expression();
    this.tokens.expect(':');
    this.code.push(OP.else);
    this.expression();
    this.code.push(OP.end);
  }

  /** Compiles `[index]` into an offset in bytes. */
  protected subscript({ elementBytes }: Region): void {
    this.tokens.expect('[');
    this.expression();
    this.tokens.expect(']');
    if (elementBytes === 1) return;
    this.emit(OP.const, Math.log2(elementBytes));
    this.emitOperator('<<');
  }

  protected access(opcodes: Record<number, number>, region: Region): void {
    this.emit(opcodes[region.elementBytes], Math.log2(region.elementBytes));
    appendNumber(this.code, region.offset);
  }

  /** `callTable(…, index)` calls the function at that index of the module's table. */
  protected call(name: string): void {
    const { tokens } = this;
    let count = 0;
    tokens.expect('(');
    for (; !tokens.skip(')'); count++) {
      this.expression();
      tokens.skip(',');
    }
    if (name === CALL_TABLE) {
      this.emit(OP.callIndirect, count - 1);
      this.code.push(0);
      return;
    }
    const index = this.scope.functions.findIndex((candidate) => candidate.name === name);
    if (index < 0) throw tokens.error(`a function ${name}`);
    this.emit(OP.call, index);
  }

  protected localIndex(name: string): number {
    const index = this.scope.locals.indexOf(name);
    if (index < 0) throw this.tokens.error(`a variable ${name}`);
    return index;
  }

  private binary(lowestPrecedence: number): void {
    this.operand();
    for (;;) {
      const operator = BINARY.get(this.tokens.peek());
      if (!operator || operator.precedence < lowestPrecedence) return;
      this.tokens.take();
      this.binary(operator.precedence + 1);
      this.code.push(operator.opcode);
    }
  }

  private operand(): void {
    const { tokens } = this;
    const token = tokens.take();
    const region = this.scope.regions[token];
    if (token === '(') {
      this.expression();
      tokens.expect(')');
    } else if (token === '~' || token === '-') {
      this.operand();
      this.emit(OP.const, -1);
      this.emitOperator(token === '~' ? '^' : '*');
    } else if (token[0] >= '0' && token[0] <= '9') {
      this.emit(OP.const, Number(token) | 0);
    } else if (region) {
      this.subscript(region);
      this.access(LOAD, region);
    } else if (tokens.peek() === '(') {
      this.call(token);
    } else {
      this.emit(OP.localGet, this.localIndex(token));
    }
  }
}
