// Translation and the skipping of waits may change nothing but the speed.
import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import { BUSY_SECONDS, busyInputs, busyRig } from '../../support/busy-machine';
import { seededRandom } from '../../support/random';
import { PROGRAM_END, randomProgram } from '../../support/random-program';
import { Rig } from '../../support/rig';
import { EVENTS, Twins, twinsOf } from '../../support/twins';

/** For a longer search: `CIP51_SEEDS=2000 npx mocha test/emulator/core/translation.test.ts`. */
const SEEDS = Array.from({ length: Number(process.env.CIP51_SEEDS ?? 24) }, (_, seed) => seed);
const RUNS = 150;

/** Does between runs what a debugger and a person do. */
function debugAtRandom(twins, seed, starts) {
  const { below, pick } = seededRandom(seed + 1e6);
  const give = (input) => twins.each((machine) => machine.input(input));
  let saved = twins.plain.snapshot();
  const actions = [
    () => {
      const address = pick([pick(starts), below(PROGRAM_END), twins.plain.pc + below(12)]);
      twins.each((machine) => machine.breakpoints.add(address));
    },
    () => twins.each((machine) => machine.breakpoints.clear()),
    () => {
      const space = pick(['iram', 'iram', 'sfr', 'xram', 'code']);
      const first = space === 'sfr' ? 0x80 + below(0x78) : below(0xf8);
      const point = { space, first, last: first + below(8), read: below(2) > 0, write: true };
      const points = below(2) ? [point] : [];
      twins.each((machine) => machine.watch(points));
    },
    () => (twins.haltOn = pick([undefined, undefined, ...EVENTS])),
    () => give({ type: 'pin', pin: pick(['P0.0', 'P0.1']), force: pick(['low', 'release']) }),
    () => give({ type: 'uart', uart: 0, bytes: [below(256)] }),
    () => give({ type: 'write', space: 'iram', address: below(256), bytes: [below(256)] }),
    () =>
      give({
        type: 'write',
        space: 'code',
        address: (twins.plain.pc + below(6)) % twins.plain.device.flashBytes,
        bytes: [below(256)],
      }),
    // This also frees a program that has got stuck.
    () => give({ type: 'jump', address: pick(starts) }),
    () => give({ type: 'jump', address: pick(starts) }),
    () => (saved = twins.plain.snapshot()),
    () => twins.each((machine) => machine.restore(saved)),
  ];
  for (let run = 0; run < RUNS; run++) {
    if (below(2) === 0) pick(actions)();
    const { seconds, callDepth } = twins.plain;
    twins.run({
      untilSeconds: seconds + below(pick([30, 1000, 3000, 3000])) * 1e-6,
      leaveBreakpoint: below(8) > 0,
      singleStep: below(10) === 0,
      minimumDepth: below(4) === 0 ? below(callDepth + 1) : 0,
    });
  }
}

describe('random programs, translated and interpreted', () => {
  const played = new Map();
  function play(seed) {
    if (!played.has(seed)) {
      const { image, starts } = randomProgram(seed);
      const twins = twinsOf(image);
      debugAtRandom(twins, seed, starts);
      played.set(seed, { seen: [...twins.seen], translated: twins.stopsInTranslatedPages });
    }
    return played.get(seed);
  }

  for (const seed of SEEDS) {
    it(`give the same stops, events and state (seed ${seed})`, () => void play(seed));
  }

  it('have every opcode, meet every stop and event, and mostly stop in translated pages', () => {
    assert.equal(new Set(SEEDS.flatMap((seed) => [...randomProgram(seed).opcodes])).size, 256);
    const results = SEEDS.map(play);
    assert.deepEqual(
      new Set(results.flatMap(({ seen }) => seen)),
      new Set([...EVENTS, 'time', 'breakpoint', 'step', 'returned', 'halt']),
    );
    const translated = results.reduce((sum, result) => sum + result.translated, 0);
    assert.ok(translated > (SEEDS.length * RUNS) / 2, `only ${translated} stops were`);
  });
});

describe('the translator, as users have it', () => {
  it('leaves cold code to the interpreter, and translates it once it is hot', () => {
    // INC DPTR and a jump back: five clocks a round at 1.5 MHz.
    const rig = new Rig({ image: Uint8Array.from([0xa3, 0x80, 0xfd]), translation: 'hot' });
    const isTranslated = () => rig.machine.chip.cpu.memory.pages.get(0) !== null;
    rig.runSeconds(0.01);
    assert.equal(isTranslated(), false);
    rig.runSeconds(0.2);
    assert.equal(isTranslated(), true);
  });

  it('frees the code that it has replaced', async () => {
    // ADD A,#n and a jump back, with a new n each time.
    const rig = new Rig({ image: Uint8Array.from([0x24, 0, 0x80, 0xfc]), translation: 'eager' });
    const { machine } = rig;
    const point = { space: 'xram', first: 0, last: 0, read: true, write: true };
    const [pages, interpreters] = [[], []];
    for (let round = 1; round <= 40; round++) {
      machine.input({ type: 'write', space: 'code', address: 1, bytes: [round] });
      machine.watch(round % 2 ? [point] : []);
      rig.runSeconds(1e-3);
      pages.push(new WeakRef(machine.chip.cpu.memory.pages.get(0)));
      interpreters.push(new WeakRef(machine.chip.cpu.interpreter.run));
    }
    // A WeakRef holds on until the turn is over.
    await setImmediate();
    v8.setFlagsFromString('--expose-gc');
    vm.runInNewContext('gc')();
    const living = (refs) => new Set(refs.map((ref) => ref.deref()).filter(Boolean)).size;
    assert.ok(living(pages) < 10, `${living(pages)} of 40 translations live on`);
    assert.equal(living(interpreters), 2);
    // Until here the machine lives too.
    assert.ok(machine.clocks > 0);
  });
});

describe('the comparison', () => {
  it('fails when flash changes behind the translator, whose old code then runs', () => {
    // ADD A,#1, and a jump back.
    const twins = twinsOf(Uint8Array.from([0x24, 0x01, 0x80, 0xfc]));
    twins.run({ untilSeconds: 1e-3 });
    twins.each((machine) => (machine.chip.code.bytes[1] = 2));
    assert.throws(() => twins.run({ untilSeconds: 2e-3 }), assert.AssertionError);
  });
});

describe('loops that look like plain waits, translated and interpreted', () => {
  const loops = {
    'DJNZ on PSW, whose parity bit does not count': [0xd5, 0xd0, 0xfd, 0x04, 0x80, 0xfa],
    'DJNZ on SP, which the stack gauge follows': [0xd5, 0x81, 0xfd, 0x80, 0xfb],
  };
  for (const [name, code] of Object.entries(loops)) {
    it(name, () => {
      const twins = twinsOf(Uint8Array.from(code));
      for (let run = 1; run <= 40; run++) twins.run({ untilSeconds: run * run * 3e-6 });
      assert.ok(twins.stopsInTranslatedPages > 0);
    });
  }
});

describe('registers named in two ways within a block, translated and interpreted', () => {
  const blocks = {
    'Rn and its direct address': [0x0a, 0x05, 0x02, 0x2a, 0x05, 0x0a, 0x2a, 0xfa, 0x25, 0x02],
    'arN and then Rn, as SDCC writes it': [0x04, 0xf5, 0x02, 0x2a, 0xfb, 0x25, 0x03],
    'the same after a change of bank': [0xb2, 0xd4, 0x04, 0xf5, 0x02, 0x2a],
    'Rn and a pointer to it': [0x78, 0x02, 0x0a, 0x06, 0x2a, 0x78, 0x0a, 0x06, 0x2a],
    'Rn and a push onto it': [0x75, 0x81, 0x01, 0x0a, 0xc0, 0xe0, 0x2a, 0x04],
    'Rn before and after a change of bank': [0x0a, 0xb2, 0xd3, 0x2a, 0xfa, 0xb2, 0xd3, 0x2a],
    'B and a division by zero': [0x04, 0xc5, 0xf0, 0x84, 0x25, 0xf0, 0x54, 0x03],
  };
  for (const [name, block] of Object.entries(blocks)) {
    it(name, () => {
      // Each round ends with CPL RS0, so that it runs in banks 0 and 1 in turn.
      const twins = twinsOf(Uint8Array.from([...block, 0xb2, 0xd3, 0x02, 0x00, 0x00]));
      for (let run = 1; run <= 10; run++) twins.run({ untilSeconds: run * 3e-4 });
      assert.ok(twins.stopsInTranslatedPages > 0);
    });
  }
});

describe('a loop that is interrupted everywhere', () => {
  it('gets no entry point where an interrupt returns to it', () => {
    const image = new Uint8Array(0x90);
    // Timer 0 interrupts every 256 clocks, and its handler is a RETI.
    image.set([0x75, 0x89, 0x02, 0x75, 0x8e, 0x04, 0x80, 0x18]);
    image.set([0x02, 0x00, 0x30], 0x0b);
    image.set([0xd2, 0x8c, 0x75, 0xa8, 0x82, 0x80, 0x19], 0x20);
    image.set([0x32], 0x30);
    image.fill(0x04, 0x40, 0x80).set([0x80, 0xbe], 0x80);
    const twins = twinsOf(image);
    twins.run({ untilSeconds: 0.05 });
    const { chip } = twins.machines[1];
    assert.ok(chip.interrupts.status()[1].count > 250);
    const entries = chip.cpu.memory.bytes('arrivals').subarray(0x40, 0x82);
    assert.deepEqual(
      [...entries.keys()].filter((offset) => entries[offset]),
      [0],
    );
  });
});

describe('code at the end of the address space, translated and interpreted', () => {
  it('may be called by a branch that is seldom taken', () => {
    // INC A, JNC back, and LCALL 0xFFFF.
    const twins = twinsOf(Uint8Array.from([0x04, 0x50, 0xfd, 0x12, 0xff, 0xff, 0x80, 0xf8]));
    for (let run = 1; run <= 3; run++) twins.run({ untilSeconds: run * 1e-3 });
    assert.ok(twins.stopsInTranslatedPages > 0);
  });
});

describe('a call that drops frames, translated and interpreted', () => {
  it('ends a run that watches the depth at the same place', () => {
    const image = new Uint8Array(0x40);
    image.set([0x12, 0x00, 0x10]); // LCALL
    image.set([0x12, 0x00, 0x20], 0x10); // LCALL
    image.set([0x75, 0x81, 0x07, 0x12, 0x00, 0x30], 0x20); // MOV SP,#7 as longjmp does, and LCALL
    image.set([0x04, 0x80, 0xfd], 0x30); // INC A for ever
    const twins = twinsOf(image);
    twins.each((machine) => machine.breakpoints.add(0x20));
    assert.equal(twins.run({ untilSeconds: 1 }), 'breakpoint');
    const limits = { untilSeconds: 1, minimumDepth: 2, leaveBreakpoint: true };
    assert.equal(twins.run(limits), 'returned');
  });
});

describe('a busy machine, translated and interpreted', () => {
  for (const seed of [1, 2]) {
    it(`gives the same events and state (seed ${seed})`, () => {
      const twins = new Twins(busyRig);
      for (const { seconds, input } of busyInputs(seed)) {
        twins.run({ untilSeconds: seconds });
        twins.each((machine) => machine.input(input));
      }
      twins.run({ untilSeconds: BUSY_SECONDS });
      assert.ok(twins.stopsInTranslatedPages > 30);
    });
  }
});
