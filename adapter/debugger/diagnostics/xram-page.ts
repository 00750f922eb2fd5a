// Without _XPAGE, SDCC's start-up code puts the page for MOVX @Ri in P2. This chip takes it from EMI0CN.
import { EMI0CF, hex, type Machine } from '../../../emulator';
import { EMI0CN } from '../../program/opcodes';
import type { Finding } from './rules';
import { findPattern, type Pattern, type StartUp } from './start-up';

const P2 = 0xa0;
const MODES = { mask: 0x0c, splitWithoutBankSelect: 0x04, offChip: 0x0c };

/** The hook may wait for a crystal, but not for this long. */
const LONGEST_HOOK_SECONDS = 1;

const ANY = undefined;
/** Each loop's set-up has the length in bytes 1 and 4, and ends with MOV Ri,#low; MOV P2,#page. */
const LOOPS: Readonly<Record<string, Pattern>> = {
  'the initial values of __xdata variables': [
    0x79,
    ANY,
    0xe9,
    0x44,
    ANY,
    0x60,
    ANY,
    0x7a,
    ANY,
    0x90,
    ANY,
    ANY,
    0x78,
    ANY,
    0x75,
    P2,
    ANY,
  ],
  'the __pdata variables': [0x78, ANY, 0xe8, 0x44, ANY, 0x60, ANY, 0x79, ANY, 0x75, P2, ANY],
};

/** Whether MOVX @Ri, as the chip is set up now, misses a page that P2 names. */
function misses(machine: Machine, page: number): boolean {
  const pages = machine.device.xramBytes >> 8;
  const selected = machine.peek('sfr', EMI0CN);
  const mode = machine.peek('sfr', EMI0CF.address) & MODES.mask;
  // Off chip without bank select, the port latches do give the upper address.
  if (mode === MODES.offChip || (mode === MODES.splitWithoutBankSelect && selected >= pages))
    return false;
  return mode === 0 ? page % pages !== selected % pages : page !== selected;
}

/** The hook may set EMI0CN or skip the loops, so a spare chip runs as far as each loop to see. */
export function checkXramPage(
  code: Uint8Array,
  startUp: StartUp,
  spareMachine: () => Machine,
): Finding | undefined {
  for (const [what, pattern] of Object.entries(LOOPS)) {
    const address = findPattern(code, pattern, startUp);
    if (address === undefined) continue;
    const end = address + pattern.length;
    const first = (code[end - 1] << 8) | code[end - 4];
    const length = (code[address + 4] << 8) | code[address + 1];
    const last = first + length - 1;
    if (length === 0 || last <= 0xff) continue;

    const machine = spareMachine();
    machine.breakpoints.add(address);
    machine.breakpoints.add(startUp.exit);
    machine.run({ untilSeconds: LONGEST_HOOK_SECONDS });
    if (machine.pc !== address) continue;
    if (!misses(machine, first >> 8) && !misses(machine, last >> 8)) continue;
    const message =
      `The start-up code selects the page for ${what} (${hex(first, 4)} to ${hex(last, 4)}) with P2, ` +
      'but this chip takes it from EMI0CN, so they go to the wrong page. ' +
      'Add "__sfr __at(0xAA) _XPAGE;" to one file.';
    return { rule: 'xram-page', address, message };
  }
  return undefined;
}
