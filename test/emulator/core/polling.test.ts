// Loops that poll a running timer see the counts that the interpreter sees, with few of its reads.
import assert from 'node:assert/strict';
import { findRegister } from '../../../emulator';
import { twinsOf } from '../../support/twins';

const sfr = (name: string) => findRegister(name)!.address;
const BOARD = { crystal: 11_059_200 };
const CRYSTAL_ON = { OSCXCN: 0x67 };

const TIMERS = {
  'Timer 0 with 13 bits': { low: 'TL0', high: 'TH0', setUp: { TL0: 0xa3, TH0: 0xf0, TCON: 0x10 } },
  'Timer 0 with 16 bits': { low: 'TL0', high: 'TH0', setUp: { TMOD: 0x01, TH0: 0xfd, TCON: 0x10 } },
  'Timer 1 with reload': { low: 'TL1', high: 'TH1', setUp: { TMOD: 0x20, TH1: 0x9c, TCON: 0x40 } },
  'Timer 0 split': { low: 'TL0', high: 'TH0', setUp: { TMOD: 0x03, TH0: 0x55, TCON: 0x50 } },
  'Timer 2 with 16 bits': {
    low: 'TMR2L',
    high: 'TMR2H',
    setUp: { TMR2RLL: 0x85, TMR2RLH: 0xfd, TMR2H: 0xfb, TMR2CN: 0x04 },
  },
  'Timer 3 split, from the crystal': {
    low: 'TMR3L',
    high: 'TMR3H',
    setUp: { TMR3RLL: 0x40, TMR3RLH: 0xe0, TMR3CN: 0x0d },
  },
};
const CKCON = { 'SYSCLK/12': 0x00, 'SYSCLK/48': 0x02, 'the crystal/8': 0x03, SYSCLK: 0x7c };

function program(setUp: Record<string, number>, loop: number[]) {
  const writes = Object.entries(setUp).flatMap(([name, value]) => [0x75, sfr(name), value]);
  return Uint8Array.from([...writes, ...loop, 0x80, 0xfe - loop.length]);
}

/** Mixes every value that it reads into R2, so that one wrong count shows for good. */
const sumBoth = (low: string, high: string) =>
  [low, high].flatMap((name) => [0xea, 0x23, 0x25, sfr(name), 0xfa]);

/** Waits for a byte to change, and then mixes the low byte into R2, which shows when it did. */
const awaitChange = (awaited: string, low: string) => [
  ...[0xe5, sfr(awaited), 0xb5, sfr(awaited), 0x02, 0x80, 0xfb],
  ...[0xea, 0x23, 0x25, sfr(low), 0xfa],
];

/** How often the interpreted and the translated machine ask for a register, in a run. */
function readsOf(name: string, twins, untilSeconds: number) {
  const reads = [0, 0];
  twins.each(({ chip }, index) => {
    const peek = chip.sfr.peek.bind(chip.sfr);
    chip.sfr.peek = (address, ...rest) => {
      if (address === sfr(name)) reads[index]++;
      return peek(address, ...rest);
    };
  });
  twins.run({ untilSeconds });
  return reads;
}

describe('a loop that polls a timer, translated and interpreted', () => {
  for (const [timer, { low, high, setUp }] of Object.entries(TIMERS)) {
    it(`sees the same counts of ${timer}, from every clock`, () => {
      const loops = [sumBoth(low, high), awaitChange(high, low), awaitChange(low, low)];
      for (const clock of Object.values(CKCON)) {
        for (const loop of loops) {
          const twins = twinsOf(program({ ...CRYSTAL_ON, CKCON: clock, ...setUp }, loop), BOARD);
          for (let run = 1; run <= 6; run++) twins.run({ untilSeconds: run * run * 3e-3 });
          assert.ok(twins.stopsInTranslatedPages > 0);
        }
      }
    });
  }

  it('sees the same counts of the PCA, whose low byte latches its high byte', () => {
    const read = (name: string) => [0xea, 0x23, 0x25, sfr(name), 0xfa];
    const pause = [0x7b, 20, 0xdb, 0xfe];
    const loops = [
      sumBoth('PCA0L', 'PCA0H'),
      [...read('PCA0L'), ...pause, ...read('PCA0H'), ...read('PCA0H'), ...read('TL0')],
      [...read('PCA0H'), ...read('PCA0L'), ...read('PCA0L'), 0xf5, sfr('P1'), ...pause],
      awaitChange('PCA0H', 'PCA0L'),
      awaitChange('PCA0L', 'PCA0H'),
    ];
    // SYSCLK/12, SYSCLK/4, Timer 0's overflows, SYSCLK and the crystal.
    for (const timeBase of [0, 1, 2, 4, 5]) {
      const timer0 = { TMOD: 0x02, TH0: 0xfd, TCON: 0x10 };
      const setUp = { ...CRYSTAL_ON, ...timer0, PCA0MD: timeBase << 1, PCA0H: 0xfc, PCA0CN: 0x40 };
      for (const loop of loops) {
        const twins = twinsOf(program(setUp, loop), BOARD);
        for (let run = 1; run <= 12; run++) twins.run({ untilSeconds: run * run * 7e-4 });
        assert.ok(twins.stopsInTranslatedPages > 0);
      }
    }
  });

  it('sees its own writes to the timer', () => {
    const loop = [...sumBoth('TL0', 'TH0'), 0x8a, sfr('TL0'), ...sumBoth('TL0', 'TH0'), 0xb2, 0x8c];
    const twins = twinsOf(program({ TMOD: 0x01, CKCON: CKCON.SYSCLK, TCON: 0x10 }, loop));
    twins.run({ untilSeconds: 0.02 });
    assert.ok(twins.stopsInTranslatedPages > 0);
  });

  it('asks the timer about once for each carry out of the byte', () => {
    const image = program({ TMOD: 0x01, TCON: 0x10 }, sumBoth('TL0', 'TH0'));
    // A second at 1.5 MHz has 488 carries, and 107,000 rounds of 14 clocks.
    const [interpreted, translated] = readsOf('TL0', twinsOf(image), 1);
    assert.ok(interpreted > 100_000, `${interpreted} reads`);
    assert.ok(translated < 2000, `${translated} reads`);
  });

  it('skips to the next change of a slow byte, even where nothing is translated', () => {
    const setUp = { TMOD: 0x01, CKCON: CKCON['SYSCLK/48'], TCON: 0x10 };
    const twins = twinsOf(program(setUp, awaitChange('TH0', 'TL0')));
    // A data breakpoint on B leaves all code to the interpreter.
    const b = { space: 'sfr', first: sfr('B'), last: sfr('B'), read: true, write: true };
    twins.each((machine) => machine.watch([b]));
    // TH0 changes 122 times in the second.
    const [interpreted, skipping] = readsOf('TH0', twins, 1);
    assert.equal(twins.stopsInTranslatedPages, 0);
    assert.ok(interpreted > 200_000, `${interpreted} reads`);
    assert.ok(skipping < 122 * 50, `${skipping} reads`);
  });
});
