import { type MachineEvents, VECTORS } from '../../../emulator';
import { lazy, lazyByKey } from '../../program/lazy';
import { jumpAt } from '../../program/opcodes';
import { describeCode } from '../places';
import type { Target } from '../target';
import { type Scratch, scratchOf } from './handler-scratch';
import { MemoryFlow } from './memory-flow';
import type { Rehearsal } from './rehearsal';
import type { Finding } from './rules';

/** How the code from some address on stands to a handler's scratch memory. */
interface Exposure {
  /** It is going to read what these hold now. */
  readonly needed: readonly Scratch[];
  /** These it may leave alone, so its callers may need them. */
  readonly passed: ReadonlySet<Scratch>;
}

interface Handler {
  readonly entry: number;
  readonly exposureAt: (address: number) => Exposure;
}

/** Sees a handler overwrite parameters and locals that the interrupted code still needs. */
export class ReentryGuard {
  private readonly flow = lazy(() => new MemoryFlow(this.target.program));
  /** By vector. Nothing for a handler without scratch memory, as most are. */
  private readonly handlers = VECTORS.map(({ number }) => lazy(() => this.analyse(number)));

  constructor(
    private readonly target: Target & { readonly isReplaying: boolean },
    private readonly rehearsal: Rehearsal,
  ) {}

  check({ vector, pc }: MachineEvents['interrupt']): Finding | undefined {
    const handler = this.handlers[vector]();
    if (!handler) return undefined;
    const atRisk = this.atRisk(handler, pc);
    if (atRisk.size === 0) return undefined;

    // A handler may make its call only when that is safe, so the call graph alone proves nothing.
    const cells = [...atRisk.keys()]
      .filter(({ isInBuffer }) => !isInBuffer)
      .map(({ cell }) => cell);
    const spoilt =
      cells.find((cell) => !this.flow().fate(handler.entry, cell).survives) ??
      this.rehearsal.firstWritten(
        [...atRisk.keys()].map(({ cell }) => cell),
        this.target.isReplaying,
      );
    const hit = [...atRisk].find(([{ cell }]) => cell === spoilt);
    return hit && this.describe(handler, ...hit);
  }

  /** With the address of the code that needs each. */
  private atRisk({ exposureAt }: Handler, pc: number): Map<Scratch, number> {
    const { machine } = this.target;
    const { needed, passed } = exposureAt(pc);
    const atRisk = new Map(needed.map((scratch) => [scratch, pc]));
    if (passed.size === 0 || machine.callDepth < 2) return atRisk;

    const inner = [passed];
    for (const { returnAddress, integrity } of machine.callStack().slice(1)) {
      if (integrity !== 'sound') break;
      const caller = exposureAt(returnAddress);
      for (const scratch of caller.needed) {
        if (inner.every((set) => set.has(scratch))) atRisk.set(scratch, returnAddress);
      }
      inner.push(caller.passed);
    }
    return atRisk;
  }

  private analyse(vector: number): Handler | undefined {
    const { program } = this.target;
    const entry = jumpAt(program.image.bytes, VECTORS[vector].address)?.target;
    // Without symbols, a local cannot be told from a variable that is shared on purpose.
    if (entry === undefined || !program.functionAt(entry) || program.areas.length === 0)
      return undefined;
    const scratch = scratchOf(program, this.flow(), entry);
    if (scratch.length === 0) return undefined;
    return { entry, exposureAt: lazyByKey((address: number) => this.expose(scratch, address)) };
  }

  private expose(all: readonly Scratch[], address: number): Exposure {
    const flow = this.flow();
    const routine = this.target.program.labelAt(address)?.address ?? address;
    const steps = [...flow.routineAt(address).values()];
    const isNeeded = ({ cell, users, isOverlaid, isInBuffer }: Scratch): boolean => {
      if (isInBuffer && users.has(routine)) return true;
      // A caller owns a parameter from the moment it has stored it.
      const isStored = steps.some(({ writes }) => writes === cell);
      const callsUser = steps.some(({ instruction }) => users.has(instruction.target ?? -1));
      const isRead = steps.some(({ reads }) => reads === cell);
      const isOwn = users.has(routine) || isOverlaid ? isStored || isRead : isStored && callsUser;
      return isOwn && flow.fate(address, cell).isRead;
    };
    return {
      needed: all.filter(isNeeded),
      passed: new Set(all.filter(({ cell }) => flow.fate(address, cell).survives)),
    };
  }

  private describe(
    { entry }: Handler,
    { users, via, isOverlaid }: Scratch,
    victim: number,
  ): Finding {
    const { program } = this.target;
    const handler = describeCode(program, entry);
    const interrupted = describeCode(program, victim);
    const names = [...users].map((user) => describeCode(program, user));
    const name = names.includes(interrupted) ? interrupted : names[0];
    const isLibrary = program.functionsNamed(name).length === 0;
    const callsIt = [...this.flow().routineAt(victim).values()].some(({ instruction }) =>
      users.has(instruction.target ?? -1),
    );
    const remedy = isLibrary
      ? 'Keep it out of the handler, disable the interrupt around its other uses, or build everything with --stack-auto.'
      : `Declare ${name} __reentrant, or disable the interrupt around its other calls.`;
    const message =
      isOverlaid && name !== interrupted && !callsIt
        ? `${handler} calls ${name}, whose parameters and locals are overlaid with those that the ` +
          `interrupted ${interrupted} is using. ${isLibrary ? remedy : `Put "#pragma nooverlay" before ${name}.`}`
        : `${handler} calls ${name} while the interrupted code is using it. It keeps parameters or ` +
          `locals at fixed addresses, so those of the interrupted call are overwritten. ${remedy}`;
    return { rule: 'reentered-function', address: via, message };
  }
}
