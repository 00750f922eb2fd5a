import assert from 'node:assert/strict';
import { firmwareRig, Rig } from '../../support/rig';

const BIT = 104;
const LOOPBACK = { parts: [{ type: 'wire', pins: ['P0.4', 'P0.5'] }] };

function uartRig(options = {}) {
  const timer = { IFCN: 3, T1M: 1, TMOD: 0x20, TH1: 0xcc, TL1: 0xcc, TR1: 1 };
  return new Rig(options).set({ ...timer, URT0E: 1, XBARE: 1, REN0: 1 });
}

function driveFrame(rig, levels, bitClocks = BIT) {
  for (const level of levels)
    rig.force('P0.5', level === '1' ? 'high' : 'low').runClocks(bitClocks);
  rig.force('P0.5', 'high').runClocks(2 * bitClocks);
}

const SET_UP = `
  OSCICN = 0x83; CKCON = 0x08; TMOD = 0x20; TH1 = TL1 = 0xcc; TR1 = 1;
  SCON0 = 0x10; P0MDOUT = 0x10; XBR0 = 0x01; XBR1 = 0x40;`;

describe('UART0', () => {
  it('sends a start bit and the data lowest first, and sets TI0 as the stop bit begins', () => {
    const rig = uartRig().set({ SBUF0: 0x4b });
    assert.ok(rig.clocksUntil(() => !rig.isHigh('P0.4')) <= BIT);
    let levels = '';
    for (let bit = 0; bit < 9; bit++) {
      levels += Number(rig.runClocks(BIT - 1).isHigh('P0.4'));
      assert.equal(rig.get('TI0'), 0);
      rig.runClocks(1);
    }
    assert.deepEqual([levels, rig.get('TI0'), rig.isHigh('P0.4')], ['011010010', 1, true]);
    assert.equal(rig.uart[0], 'K');
    assert.equal(rig.summary('UART0'), '115385 baud, 8N1, TX P0.4, RX P0.5');
  });

  it('gives every byte its levels, its TI0 and its console output at the right times', () => {
    const rig = uartRig();
    for (let byte = 0; byte < 0x100; byte++) {
      rig.set({ TI0: 0, SBUF0: byte }).clocksUntil(() => !rig.isHigh('P0.4'));
      let levels = 0;
      for (let bit = 0; bit < 9; bit++) {
        assert.deepEqual([rig.get('TI0'), rig.uart[0].length], [0, byte]);
        levels |= Number(rig.runClocks(BIT / 2).isHigh('P0.4')) << bit;
        rig.runClocks(BIT / 2);
      }
      assert.deepEqual(
        [levels, rig.get('TI0'), rig.uart[0].charCodeAt(byte)],
        [byte << 1, 1, byte],
      );
    }
  });

  it('shows listeners the rise of the stop bit, nine bits after the start', () => {
    const rig = uartRig();
    const edges = [];
    rig.machine.tracePin('P0.4', ({ level }) => edges.push({ level, at: rig.machine.clocks }));
    rig.set({ SBUF0: 0x00 }).runSeconds(1e-3);
    const [, start, stop, ...others] = edges;
    assert.deepEqual(
      [start.level, stop.level, stop.at - start.at, others],
      ['low', 'high', 9 * BIT, []],
    );
  });

  it('has a console that shows what is on the pin, and takes no glitch for a start bit', () => {
    const rig = uartRig().set({ P0MDOUT: 0 });
    const pullLow = (clocks) => rig.force('P0.4', 'low').runClocks(clocks).force('P0.4', 'release');
    pullLow(BIT / 4).runClocks(BIT);
    pullLow(3 * BIT).runClocks(12 * BIT);
    assert.equal(rig.uart[0], '\xfc');
  });

  it('has a console that follows a pin which is forced in mid-frame', () => {
    const rig = uartRig().set({ SBUF0: 0x55 });
    rig.clocksUntil(() => !rig.isHigh('P0.4'));
    rig.runClocks(3 * BIT).force('P0.4', 'low');
    rig.runClocks(3 * BIT).force('P0.4', 'release');
    assert.equal(rig.runClocks(6 * BIT).uart[0], '\x41');
  });

  it('stretches the rest of a frame when SYSCLK is halved, which garbles it', () => {
    const rig = uartRig().set({ SBUF0: 0x55 });
    rig.clocksUntil(() => !rig.isHigh('P0.4'));
    rig.runClocks(5 * BIT).set({ IFCN: 2 });
    // Data bits 4 and 5 are each sampled twice. Then bit 7 falls, as if to start another frame.
    assert.equal(rig.runClocks(14 * BIT).uart[0], '\x35\xff');
  });

  it('shows a faster terminal a frame for each fall that comes after its stop bit', () => {
    const board = { parts: [{ type: 'terminal', baud: (2 * 12e6) / BIT }] };
    const rig = uartRig({ board }).set({ SBUF0: 0xdf });
    assert.equal(rig.runClocks(14 * BIT).uart[0], '\xfe\xfe');
  });

  it('sends nothing that can be read from an open-drain pin with no pull-up', () => {
    const rig = uartRig()
      .set({ WEAKPUD: 1 })
      .runClocks(12 * BIT);
    assert.equal(rig.uart[0], '\0');
    assert.equal(rig.set({ SBUF0: 0x55 }).runClocks(12 * BIT).uart[0], '\0');
  });

  it('lets the activity meter see every edge of a frame', () => {
    const rig = uartRig();
    rig.machine.measurePins(true);
    // On the wire 0 10001000 1: two periods of four bits, each high for one.
    rig.set({ SBUF0: 0x11 }).runClocks(12 * BIT);
    const { hertz, duty } = rig.pin('P0.4').activity!;
    assert.deepEqual([Math.round(hertz), duty.toFixed(6)], [28846, '0.250000']);
  });

  it('sets RI0 in the middle of the stop bit', () => {
    const rig = uartRig({ board: LOOPBACK }).set({ SBUF0: 0xa5 });
    rig.clocksUntil(() => rig.get('TI0'));
    assert.equal(
      rig.clocksUntil(() => rig.get('RI0')),
      BIT / 2,
    );
    assert.deepEqual([rig.read('SBUF0'), rig.get('RB80')], [0xa5, 1]);
  });

  it('bears a rate that is 3% off, and garbles one that is 12% off', () => {
    const received = [BIT - 3, BIT + 3, BIT + 12].map((bitClocks) => {
      const rig = uartRig();
      driveFrame(rig, '0101010101', bitClocks);
      return rig.get('SBUF0') === 0x55;
    });
    assert.deepEqual(received, [true, true, false]);
  });

  it('ignores a glitch, and everything while REN0 is clear', () => {
    const rig = uartRig()
      .force('P0.5', 'low')
      .runClocks(10)
      .force('P0.5', 'high')
      .runClocks(12 * BIT);
    driveFrame(rig.set({ REN0: 0 }), '0101010101');
    assert.equal(rig.get('RI0'), 0);
  });

  it('loses a byte that ends while RI0 is set, and says so', () => {
    const rig = uartRig().type('ab');
    rig.runSeconds(0.005);
    assert.deepEqual([rig.get('SBUF0'), rig.rules], [0x61, ['uart-overrun']]);
  });

  it('carries a ninth bit, and with MCE0 takes only frames where it is 1', () => {
    const rig = uartRig({ board: LOOPBACK }).set({ S0MODE: 1, MCE0: 1 });
    const send = (TB80, SBUF0) => {
      rig.set({ RI0: 0, TB80, SBUF0 }).runClocks(13 * BIT);
      return ['RI0', 'RB80', 'SBUF0'].map((name) => rig.get(name));
    };
    assert.deepEqual(send(0, 0x11), [0, 0, 0]);
    assert.deepEqual(send(1, 0x22), [1, 1, 0x22]);
    rig.set({ MCE0: 0 });
    assert.deepEqual(send(0, 0x33), [1, 0, 0x33]);
  });

  it('with MCE0 in 8-bit mode drops a frame whose stop bit is low', () => {
    const rig = uartRig().set({ MCE0: 1 });
    driveFrame(rig, '0101010100');
    assert.equal(rig.get('RI0'), 0);
  });

  it('never finishes without Timer 1, and reaches no console without the crossbar', () => {
    assert.equal(
      uartRig()
        .set({ TR1: 0, SBUF0: 1 })
        .runClocks(20 * BIT)
        .get('TI0'),
      0,
    );
    const rig = uartRig()
      .set({ URT0E: 0, SBUF0: 1 })
      .runClocks(20 * BIT);
    assert.deepEqual([rig.get('TI0'), rig.uart[0]], [1, '']);
  });

  it('echoes for polling firmware, whose input was typed before it started', () => {
    const rig = firmwareRig(`
      WATCHDOG_OFF
      void main(void) { ${SET_UP}
        for (;;) { while (!RI0) {} RI0 = 0; SBUF0 = SBUF0 ^ 0x20; while (!TI0) {} TI0 = 0; }
      }`).type('abcXYZ'.repeat(50));
    rig.runSeconds(0.05);
    assert.deepEqual([rig.uart[0], rig.rules], ['ABCxyz'.repeat(50), []]);
  });

  it('sends back to back from an interrupt handler, and the last byte arrives before a stop', () => {
    const rig = firmwareRig(`
      WATCHDOG_OFF
      const __code char *next = "0123456789";
      void serial(void) __interrupt(4) { TI0 = 0; if (*next) SBUF0 = *next++; else stop(); }
      void main(void) { ${SET_UP} IE = 0x90; TI0 = 1; for (;;) {} }`);
    const times = [];
    rig.machine.on('uart', () => times.push(rig.machine.clocks));
    rig.finish();
    assert.deepEqual([rig.uart[0], times[9] - times[0]], ['0123456789', 90 * BIT]);
  });
});
