// Random 8051 programs that loop for ever, so that the same code runs again and again.
import { findRegister } from '../../emulator';
import { OPCODES } from '../emulator/data/tables';
import { seededRandom } from './random';

/** Spare flash is filled with 0x02, so control that strays there meets `LJMP 0x0202`. */
const LJMP = 0x02;
export const PROGRAM_START = 0x0202;
/** The program crosses the ends of two translated pages. */
export const PROGRAM_END = 0x0900;
const HANDLERS = 0x0100;
const SUBROUTINES = 0x0c00 - 0x60;
const SLOT_BYTES = 0x28;
const SLOTS = 5;
/** Every interrupt handler counts this byte up, and sets bit 0x00. */
const TICKS = 0x30;

const sfr = (name: string) => findRegister(name)!.address;
const CPU_REGISTERS = ['ACC', 'B', 'PSW', 'DPL', 'DPH'].map(sfr);
const LIVE_REGISTERS =
  'P0 P1 TCON TL0 TH0 TL1 SCON0 SBUF0 TMR2CN TMR2L TMR2H IE IP EMI0CN PCA0L PCA0H SP'
    .split(' ')
    .map(sfr);
const BIT_REGISTERS = [...CPU_REGISTERS, ...LIVE_REGISTERS].filter((address) => address % 8 === 0);
const EDGE_VALUES = [0, 1, 0x09, 0x0a, 0x0f, 0x7f, 0x80, 0x99, 0x9a, 0xfa, 0xff];

const word = (address: number) => [address >> 8, address & 0xff];
const set = (name: string, value: number) => [0x75, sfr(name), value];
const back = (bytes: number) => 0x100 - bytes;
const isJump = ({ mnemonic }) => /J|CALL|RET/.test(mnemonic);
const STRAIGHT = OPCODES.filter((row) => !isJump(row));

/** `opcodes` are those of the random instructions, and `starts` where the pieces begin. */
export function randomProgram(seed: number) {
  const { below, pick } = seededRandom(seed);
  const image = new Uint8Array(0x10000).fill(LJMP);
  const opcodes = new Set<number>();
  const starts: number[] = [];
  let here = PROGRAM_START;

  const value = () => (below(3) === 0 ? pick(EDGE_VALUES) : below(256));
  const direct = () => pick([below(0x80), below(0x20), pick(CPU_REGISTERS), pick(LIVE_REGISTERS)]);
  const bit = () => (below(2) ? below(0x80) : pick(BIT_REGISTERS) + below(8));
  const subroutine = () => SUBROUTINES + below(SLOTS) * SLOT_BYTES;

  /** A jump goes to `target`, or where its opcode's page bits take it. */
  function instruction({ opcode, operands, bytes }, target = 0) {
    const encodings = {
      direct: () => [direct()],
      bit: () => [bit()],
      '/bit': () => [bit()],
      '#data': () => [value()],
      '#data16': () => [pick([0, 0, 0x0f, 0x10, below(0xf0)]), value()],
      rel: () => [(target - here - bytes) & 0xff],
      addr11: () => [target & 0xff],
      addr16: () => word(target),
    };
    opcodes.add(opcode);
    return [opcode, ...operands.flatMap((operand) => encodings[operand]?.() ?? [])];
  }

  const straight = (most: number) =>
    Array.from({ length: 1 + below(most) }, () => instruction(pick(STRAIGHT))).flat();

  const setUp = () => [
    ...set('SP', 0x80 + below(0x40)),
    ...set('OSCICN', 0x82 + below(2)),
    ...set('XBR0', 0x01),
    ...set('XBR1', 0x40),
    ...set('TMOD', pick([0x20, 0x21, 0x22, 0x23])),
    ...set('CKCON', pick([0x08, 0x1c, 0x18])),
    ...set('TH1', 0xf0 + below(12)),
    ...set('TMR2RLH', 0xf0 + below(15)),
    ...set('TMR2H', 0xff),
    ...set('TMR2CN', 0x04),
    ...set('PCA0CN', 0x40),
    ...set('SCON0', 0x10),
    ...set('TCON', 0x55),
    ...set('IE', 0xa0 | below(0x20)),
  ];

  /** Each wait first starts the timer that ends it. */
  const wakeUp = () => [0x43, sfr('IE'), 0xa0, ...set('TMR2H', 0xfc), ...set('TMR2CN', 0x04)];
  const waits = [
    () => [...wakeUp(), 0x43, sfr('PCON'), 0x01], // Idle
    () => [...wakeUp(), 0xc2, 0x00, 0x30, 0x00, back(3)], // JNB on a bit of RAM
    () => [...wakeUp(), 0xe5, TICKS, 0xb5, TICKS, 2, 0x80, back(5)], // Until a byte changes
    () => [...wakeUp(), 0xc2, 0xaf, 0x30, 0xcf, back(3), 0xd2, 0xaf], // JNB TF2H, with EA off
    () => [...wakeUp(), 0xe5, sfr('TMR2H'), 0xb4, 0xfc, 2, 0x80, back(7)], // On a running count
    () => [...wakeUp(), 0xc2, 0x00, 0x12, ...word(subroutine()), 0x30, 0x00, back(6)],
    () => [...wakeUp(), 0xc2, 0x00, 0xe0, 0x04, 0xf0, 0xe4, 0x30, 0x00, back(7)], // Counts in XRAM
    () => [0xd8 + below(8), back(2)], // DJNZ Rn to itself
    () => [0xd5, pick([below(0x80), direct()]), back(3)],
  ];

  function countedLoop() {
    const body = straight(6);
    const counter = 0x70 + below(8);
    return [0x75, counter, 2 + below(8), ...body, 0xd5, counter, back(body.length + 3)];
  }

  /** It clears bits of the code just ahead, or of code anywhere. */
  const writeFlash = () => [
    ...[0xc2, 0xaf, 0x90, ...word(below(2) ? here + 24 + below(12) : pick(starts) + below(4))],
    ...[0x74, 0xff ^ (1 << below(8)), ...set('VDM0CN', 0x80), ...set('PSCTL', 1)],
    ...[...set('FLKEY', 0xa5), ...set('FLKEY', 0xf1), 0xf0, ...set('PSCTL', 0), 0xd2, 0xaf],
  ];

  /** Forward jumps land on any byte, which is often the middle of an instruction. */
  const anyInstruction = () => instruction(pick(OPCODES), here + 3 + below(12));
  const call = () => [0x12, ...word(subroutine())];
  const jumpTable = () => [0x90, ...word(here + 6), 0x54, 0x03, 0x73, 0x04, 0x04, 0x04];
  const returnToPushed = () =>
    word(here + 9).reduce((rest, byte) => [0x74, byte, 0xc0, 0xe0, ...rest], [0x22]);
  const common = [() => straight(8), anyInstruction, anyInstruction, countedLoop, call];
  const rare = [setUp, jumpTable, returnToPushed, () => set('SBUF0', value()), () => pick(waits)()];

  image.set([LJMP, ...word(PROGRAM_START)]);
  for (let slot = 0; slot < SLOTS; slot++) {
    const acknowledge = [0x53, sfr('TMR2CN'), 0x3f, 0x53, sfr('SCON0'), 0xfc];
    const handler = [...acknowledge, 0x05, TICKS, 0xd2, 0x00, ...straight(3), 0x32];
    image.set(handler, HANDLERS + slot * SLOT_BYTES);
    const nested =
      slot > 0 && below(2) ? [0x12, ...word(SUBROUTINES + below(slot) * SLOT_BYTES)] : [];
    image.set([...straight(6), ...nested, 0x22], SUBROUTINES + slot * SLOT_BYTES);
  }
  for (let vector = 0; vector < 6; vector++) {
    image.set([LJMP, ...word(HANDLERS + below(SLOTS) * SLOT_BYTES)], 3 + vector * 8);
  }
  for (let piece = setUp; here < PROGRAM_END;) {
    starts.push(here);
    const bytes = piece();
    image.set(bytes, here);
    here += bytes.length;
    piece = below(60) === 0 ? writeFlash : pick(below(3) === 0 ? rare : common);
  }
  // The lock byte, and the pages before it.
  image.fill(0xff, 0xf800);
  return { image, opcodes, starts };
}
