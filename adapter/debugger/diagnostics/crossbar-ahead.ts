import { XBR1 } from '../../../emulator';
import * as op from '../../program/opcodes';
import type { Target } from '../target';
import type { MemoryFlow } from './memory-flow';

const { XBARE } = XBR1.fields;
const ORL_DIRECT_IMMEDIATE = 0x43;

function enablesCrossbar(code: Uint8Array, address: number): boolean {
  const [opcode, target, value] = code.subarray(address);
  const setsBits = opcode === op.MOV_DIRECT_IMMEDIATE || opcode === ORL_DIRECT_IMMEDIATE;
  return setsBits && target === XBR1.address && (value & XBARE.mask) !== 0;
}

/** Whether the code that is still to run sets XBARE, so that set-up is slow but not over. */
export function isCrossbarAhead({ machine, program }: Target, flow: MemoryFlow): boolean {
  const returns = machine.callStack().map(({ returnAddress }) => returnAddress);
  const starts = new Set([machine.pc, ...returns]);
  for (const start of starts) {
    for (const { instruction } of flow.stepsFrom(start).values()) {
      const { address, target } = instruction;
      if (enablesCrossbar(program.image.bytes, address)) return true;
      if (instruction.flow === 'call' && target !== undefined) starts.add(target);
    }
  }
  return false;
}
