import assert from 'node:assert/strict';
import { firmwareRig, Rig } from '../../support/rig';
import { Twins } from '../../support/twins';

const VREF = 2.048;
const ANALOG = { P0MDIN: 0, P1MDIN: 0, P2MDIN: 0, P3MDIN: 0, P4MDIN: 0 };

/** Measures P2.0 against ground, with a SAR clock of four system clocks. */
function adcRig(options = {}) {
  const rig = new Rig({ board: { vref: VREF }, ...options });
  return rig.set({ ...ANALOG, AMX0N: 0x1f, AD0SC: 3, AD0EN: 1 });
}

const result = (rig) => (rig.read('ADC0H') << 8) | rig.read('ADC0L');

function convert(rig) {
  rig.set({ AD0INT: 0, AD0WINT: 0, AD0BUSY: 1 }).clocksUntil(() => rig.get('AD0INT'));
  return result(rig);
}

/** Applies a number of steps between P2.0 and ground, or between P2.0 and P2.1. */
function apply(rig, steps, differential) {
  const volts = (VREF * steps) / (differential ? 512 : 1024);
  rig.force('P2.0', Math.max(volts, 0)).force('P2.1', Math.max(-volts, 0));
  return rig.set({ AMX0N: differential ? 1 : 0x1f });
}

describe('ADC0', () => {
  it("gives the codes of the data sheet's two tables, and clips beyond them", () => {
    const rig = adcRig();
    for (const [differential, steps, right, left] of [
      [false, 1200, 0x03ff, 0xffc0],
      [false, 1023, 0x03ff, 0xffc0],
      [false, 512, 0x0200, 0x8000],
      [false, 256, 0x0100, 0x4000],
      [false, 0, 0, 0],
      [true, 511, 0x01ff, 0x7fc0],
      [true, 256, 0x0100, 0x4000],
      [true, 0, 0, 0],
      [true, -256, 0xff00, 0xc000],
      [true, -512, 0xfe00, 0x8000],
      [true, -600, 0xfe00, 0x8000],
    ]) {
      apply(rig, steps, differential);
      const codes = [0, 1].map((AD0LJST) => convert(rig.set({ AD0LJST })));
      assert.deepEqual(codes, [right, left], `${steps} steps`);
    }
    assert.deepEqual(rig.rules, []);
  });

  for (const [device, pins] of Object.entries({
    f340: '2.0 2.1 2.2 2.3 2.5 2.6 3.0 3.1 3.4 3.5 3.7 4.0 4.3 4.4 4.5 4.6 - 0.3 0.4 1.1 1.2',
    f342: '1.0 1.1 1.2 1.3 1.4 1.5 1.6 1.7 2.0 2.1 2.2 2.3 2.4 2.5 2.6 2.7 3.0 0.0 0.1 0.4 0.5',
  })) {
    it(`reaches each input pin of the ${device} from both sides`, () => {
      const rig = adcRig({ device });
      pins.split(' ').forEach((pin, choice) => {
        if (pin === '-') return;
        rig.force(`P${pin}`, 1.5);
        assert.equal(convert(rig.set({ AMX0P: choice, AMX0N: 0x1f })), 750, pin);
        assert.equal(convert(rig.set({ AMX0P: 0x1f, AMX0N: choice })), 450, pin);
        rig.force(`P${pin}`, 'release');
      });
    });
  }

  it('follows the window examples of Figures 5.6 to 5.9', () => {
    for (const [differential, AD0LJST, low, high, steps] of [
      [false, 0, 0x0040, 0x0080, [63, 64, 65, 127, 128, 129]],
      [false, 1, 0x1000, 0x2000, [63, 64, 65, 127, 128, 129]],
      [true, 0, 0xffff, 0x0040, [-2, -1, 0, 63, 64, 65]],
      [true, 1, 0xffc0, 0x1000, [-2, -1, 0, 63, 64, 65]],
    ]) {
      const rig = adcRig().set({ AD0LJST });
      const flags = (greater, less) => {
        rig.set({ ADC0GTH: greater >> 8, ADC0GTL: greater & 0xff });
        rig.set({ ADC0LTH: less >> 8, ADC0LTL: less & 0xff });
        return steps.map((step) => {
          convert(apply(rig, step, differential));
          return rig.get('AD0WINT');
        });
      };
      assert.deepEqual(flags(low, high), [0, 0, 1, 1, 0, 0]);
      assert.deepEqual(flags(high, low), [1, 0, 0, 0, 0, 1]);
      assert.deepEqual(flags(0xffff, 0), [0, 0, 0, 0, 0, 0]);
    }
  });

  it('takes 10 SAR clocks, or 13 with tracking, and holds the input meanwhile', () => {
    for (const [AD0TM, clocks, code] of [
      [0, 40, 500],
      [1, 52, 750],
    ]) {
      const rig = adcRig().force('P2.0', 1).set({ AD0TM, AD0BUSY: 1 });
      rig.runClocks(11).force('P2.0', 1.5).runClocks(2).force('P2.0', 2).set({ AD0BUSY: 0 });
      assert.equal(13 + rig.clocksUntil(() => !rig.get('AD0BUSY')), clocks);
      assert.deepEqual([rig.get('AD0INT'), result(rig)], [1, code]);
    }
  });

  it('starts at each overflow of the chosen timer, and not by AD0BUSY', () => {
    for (const [AD0CM, timer] of [
      [1, { TMOD: 0x02, TH0: 156, TL0: 156, TR0: 1 }],
      [3, { TMOD: 0x20, TH1: 156, TL1: 156, TR1: 1 }],
      [2, { TMR2RLH: 255, TMR2RLL: 156, TMR2H: 255, TMR2L: 156, TR2: 1 }],
      [5, { TMR3RLH: 255, TMR3RLL: 156, TMR3H: 255, TMR3L: 156, TR3: 1 }],
      [2, { TMR2RLL: 156, TMR2L: 156, T2SPLIT: 1 }],
    ]) {
      const rig = adcRig().set({ CKCON: 0xfc, AD0CM, AD0BUSY: 1, ...timer });
      const next = () => rig.set({ AD0INT: 0 }).clocksUntil(() => rig.get('AD0INT'));
      assert.deepEqual([next(), next(), next()], [140, 100, 100]);
    }
  });

  it('starts as CNVSTR rises, with no tracking clocks', () => {
    for (const [device, pin] of [
      ['f340', 'P1.4'],
      ['f342', 'P0.6'],
    ]) {
      const rig = new Rig({ device }).set({ AD0SC: 3, ADC0CN: 0xc4 }).force(pin, 'low');
      assert.equal(rig.runClocks(100).get('ADC0CN'), 0xc4);
      assert.equal(
        rig.force(pin, 'high').clocksUntil(() => rig.get('AD0INT')),
        40,
      );
    }
  });

  it('drops a conversion when it is turned off', () => {
    const rig = adcRig().set({ AD0BUSY: 1 }).runClocks(5).set({ AD0EN: 0 }).runClocks(100);
    assert.deepEqual([rig.get('ADC0CN'), rig.rules], [0, []]);
  });

  it('takes its reference from VDD, the internal buffer or the VREF pin', () => {
    const rig = adcRig({ board: { vdd: 3 } }).force('P2.0', 1.22);
    assert.equal(convert(rig.set({ REF0CN: 0x08 })), 416);
    assert.equal(convert(rig.set({ REF0CN: 0x03 })), 512);
    assert.equal(rig.pin('P1.5').volts, 2.44);
    assert.equal(convert(rig.set({ AMX0N: 0x1e })), 0xff00);
    assert.equal(convert(rig.set({ REF0CN: 0, AMX0N: 0x1f }).force('P1.5', 2)), 625);
    assert.deepEqual(rig.rules, []);
    assert.equal(
      rig.summary('ADC0'),
      'P2.0 at 1.22 V, reference 2 V, started by AD0BUSY, SAR clock 375 kHz, right-justified',
    );
  });

  it('measures 776 mV + 2.86 mV for each degree', () => {
    const rig = adcRig().set({ TEMPE: 1, AMX0P: 0x1e });
    const codes = [0, 100, -40].map((temperature) => convert(rig.environment({ temperature })));
    assert.deepEqual(codes, [388, 531, 331]);
  });

  it('explains a result that cannot be trusted', () => {
    for (const [mistake, message, options] of [
      [{ IFCN: 3, AD0SC: 2 }, /4 MHz.*AD0SC in ADC0CF to 3 or more/],
      [{}, /no reference.*P1\.5/, { board: {} }],
      [{ P1MDIN: 0xff }, /no reference/, { board: {} }],
      [{ P2MDIN: 1 }, /measured P2\.0.*bit 0 of P2MDIN/],
      [{ P2MDIN: 2, AMX0N: 1 }, /against P2\.1.*0x1F to AMX0N/],
      [{ AMX0P: 0x1e }, /TEMPE/],
      [{ AMX0P: 0x10 }, /AMX0P = 0x10 selects no input/],
    ]) {
      const rig = adcRig(options).set(mistake);
      convert(rig);
      assert.deepEqual([rig.rules, rig.notices.length], [['adc-setup'], 1]);
      assert.match(rig.notices[0].message, message);
    }
    assert.deepEqual(new Rig().set({ AD0BUSY: 1 }).rules, ['adc-setup']);
  });

  it('explains a bad result to a hot loop that had good ones, and in a restored snapshot', () => {
    // MOV A,ADC0L and four NOPs, for ever.
    const image = Uint8Array.from([0xe5, 0xbd, 0, 0, 0, 0, 0x80, 0xf8]);
    const twins = new Twins((translation) => adcRig({ image, translation }).set({ AD0BUSY: 1 }));
    twins.run({ untilSeconds: 1e-3 });
    assert.deepEqual([twins.seen.has('notice'), twins.stopsInTranslatedPages], [false, 1]);
    for (const rig of twins.rigs) rig.set({ AMX0P: 0x1e, AD0BUSY: 1 });
    twins.run({ untilSeconds: 2e-3 });
    assert.deepEqual(twins.rigs[1].rules, ['adc-setup']);

    const unread = adcRig().set({ AMX0P: 0x1e, AD0BUSY: 1 }).runClocks(1000);
    const other = adcRig();
    other.machine.restore(unread.machine.snapshot());
    other.read('ADC0H');
    assert.deepEqual([unread.rules, other.rules], [[], ['adc-setup']]);
  });

  it('serves polled firmware, and then a window interrupt from Timer 2', () => {
    const rig = firmwareRig(
      `WATCHDOG_OFF
      volatile uint16_t seen;
      void window(void) __interrupt(9) { AD0WINT = 0; seen = ADC0; }
      void main(void) {
        OSCICN = 0x83; P2MDIN = 0xdf; REF0CN = 0x03;
        AMX0P = 4; AMX0N = 0x1f; ADC0CF = 3 << 3; AD0EN = 1;
        AD0BUSY = 1; while (!AD0INT) {}
        printf("%u ", ADC0);
        ADC0GT = 800; TMR2RL = TMR2 = -100; TR2 = 1; ADC0CN = 0x82; EIE1 = 0x04; EA = 1;
        while (!seen) {}
        printf("%u", seen); stop();
      }`,
      { board: { parts: [{ type: 'voltage', id: 'pot', pin: 'P2.5', volts: 1.22 }] } },
    );
    rig.runSeconds(0.02);
    assert.equal(rig.printed, '512 ');
    assert.equal(rig.force('P2.5', 'high').finish(), '512 1023');
    assert.deepEqual(rig.rules, []);
  });
});
