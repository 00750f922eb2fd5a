// Compiled code passes most values through R0 to R7, B and the stack, and reading back a byte that
// has just been stored is slow on the host. So a block keeps copies of them in locals.
import { cell } from '../core-memory';
import { B, SP } from '../registers';
import { lvalue, type Place, simplePlace } from '../semantics';

const REGISTERS = 8;
const BANKS_END = 0x20;
const SP_COPY = REGISTERS;
const B_COPY = REGISTERS + 1;

export const COPY_LOCALS = Array.from({ length: B_COPY + 1 }, (_, slot) => `copy${slot}`);

/** A byte by its direct address, or as a register of whichever bank is selected. */
type Name = number | 'banked';

/**
 * Internal RAM, B and SP as one block sees them. Every store also goes to memory, so leaving a block
 * costs nothing. It follows the statements as they are written: ask for them in the order in which
 * they run. A store may run under a condition only after a load of the same byte that does not.
 */
export class BlockMemory {
  /**
   * The block takes Rn and address n for one byte, as SDCC does when it writes `ar2` and reads
   * `r2`. It must then be entered only while bank 0 is selected.
   */
  needsBank0 = false;
  private bankMayHaveChanged = false;
  /** What each local is a copy of. Names that may be one byte share a local, and so displace each other. */
  private copies: (Name | undefined)[] = [];

  readonly sp = this.copied('register', SP_COPY, SP.address, cell(SP));
  readonly b = this.copied('register', B_COPY, B.address, cell(B));

  /** At the start of a block, which control can reach from anywhere. */
  forget(): void {
    this.copies = [];
    this.needsBank0 = false;
    this.bankMayHaveChanged = false;
  }

  /** For a store to PSW. */
  changeBank(): void {
    this.bankMayHaveChanged = true;
    this.forgetRegisters();
  }

  register(number: number): Place {
    return this.copied('Rn', number, 'banked', `r${number}[bank]`);
  }

  direct(address: number): Place {
    const text = `ram[${address}]`;
    if (address >= BANKS_END) return lvalue('direct', text);
    return this.copied('direct', address % REGISTERS, address, text);
  }

  /** The byte at an address that is known only when the code runs. */
  indirect(operand: Place['operand'], address: () => string): Place {
    return simplePlace(
      operand,
      (variable) => `${variable} = ram[${address()}];`,
      (value) => {
        const statement = `ram[${address()}] = ${value};`;
        this.forgetRegisters();
        return statement;
      },
    );
  }

  /** An expression for SP. */
  stackPointer(): string {
    return this.copies[SP_COPY] === undefined ? cell(SP) : COPY_LOCALS[SP_COPY];
  }

  private forgetRegisters(): void {
    this.copies.fill(undefined, 0, REGISTERS);
  }

  private holds(slot: number, name: Name): boolean {
    const held = this.copies[slot];
    if (held === name) return true;
    const isOneByteInBank0 = [held, name].every((each) => each === 'banked' || each === slot);
    if (!isOneByteInBank0 || this.bankMayHaveChanged) return false;
    this.needsBank0 = true;
    return true;
  }

  private copied(operand: Place['operand'], slot: number, name: Name, text: string): Place {
    const copy = COPY_LOCALS[slot];
    return simplePlace(
      operand,
      (variable) => {
        const fetch = this.holds(slot, name) ? '' : `${copy} = ${text};`;
        this.copies[slot] = name;
        return `${fetch} ${variable} = ${copy};`;
      },
      (value) => {
        this.copies[slot] = name;
        return `${copy} = ${value}; ${text} = ${copy};`;
      },
    );
  }
}
