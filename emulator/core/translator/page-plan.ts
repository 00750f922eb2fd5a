import { PAGE_SHIFT } from '../core-memory';
import { type Instruction, instructionAt } from '../decode';

/**
 * Going from one page to another costs as much as a short routine does, so a page gets its own
 * copy of the short routines that it calls. These limits are in instructions.
 */
const LONGEST_COPIED_ROUTINE = 64;
const MOST_COPIED = 400;

/** Which bytes are the instructions of a page's translation, and where control can come in. */
export interface PagePlan {
  readonly instructions: ReadonlyMap<number, Instruction>;
  /** In address order. Each is the address of one of `instructions`. */
  readonly labels: readonly number[];
}

export interface PlanSource {
  readonly flashBytes: number;
  read(address: number): number;
  /** False for what the interpreter must fetch itself: a breakpoint, or the end of flash. */
  mayTranslate(address: number): boolean;
  /** Whether the instruction may move the deadline or be left to the interpreter. */
  endsBlock(instruction: Instruction): boolean;
}

/** SDCC compares with a CJNE to the next instruction, which sets the carry and goes nowhere. */
export function branchesToNext({ flow, target, address, length }: Instruction): boolean {
  return flow === 'branch' && target === address + length;
}

function goesOn({ flow }: Instruction): boolean {
  return flow === 'next' || flow === 'branch' || flow === 'call';
}

/** The addresses of a routine's instructions, if it is short and calls nothing. */
function shortRoutineAt(entry: number, source: PlanSource): ReadonlySet<number> | undefined {
  const addresses = new Set([entry]);
  for (const address of addresses) {
    if (address >= source.flashBytes) return undefined;
    const instruction = instructionAt(source.read, address);
    const { flow, target, length } = instruction;
    if (flow === 'call' || flow === 'computed' || addresses.size > LONGEST_COPIED_ROUTINE) {
      return undefined;
    }
    if (target !== undefined) addresses.add(target);
    if (goesOn(instruction)) addresses.add(address + length);
  }
  return addresses;
}

/** Follows control from the places where the interpreter has been seen to arrive. */
export function planPage(page: number, arrivals: readonly number[], source: PlanSource): PagePlan {
  const instructions = new Map<number, Instruction>();
  const labels = new Set(arrivals);
  const copied = new Set<number>();
  const belongs = (address: number): boolean =>
    (address >> PAGE_SHIFT === page || copied.has(address)) && source.mayTranslate(address);

  // A Set's iterator also visits what is added meanwhile.
  for (const label of labels) {
    let address = label;
    while (belongs(address) && !instructions.has(address)) {
      const instruction = instructionAt(source.read, address);
      const { flow, target, length } = instruction;
      instructions.set(address, instruction);
      address += length;
      if (target !== undefined && !branchesToNext(instruction)) {
        const mayCopy = flow === 'call' && !labels.has(target) && copied.size < MOST_COPIED;
        if (mayCopy && !belongs(target))
          shortRoutineAt(target, source)?.forEach((at) => copied.add(at));
        labels.add(target);
      }
      if (!goesOn(instruction)) break;
      // A loop's rounds should not wait for the clocks of the code that follows it.
      const loops = flow === 'branch' && target !== undefined && target < address;
      if (flow === 'call' || loops || source.endsBlock(instruction) || instructions.has(address)) {
        labels.add(address);
      }
    }
  }
  const translated = [...labels].filter((label) => instructions.has(label));
  return { instructions, labels: translated.sort((a, b) => a - b) };
}
