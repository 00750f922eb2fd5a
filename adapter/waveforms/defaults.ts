// What to show and decode when the user has not said: what the board and the chip are set up for.
import { type Machine, SPI0CFG } from '../../emulator';
import type { DecoderSettings, SignalDescription } from '../dap/waveform-protocol';

export function describeSignals(machine: Machine): SignalDescription[] {
  const parts = machine.parts();
  const pins = machine.pins().map(({ name, signal }): SignalDescription => {
    const ids = parts.filter((part) => part.pins.includes(name)).map(({ id }) => id);
    return { name, kind: 'pin', role: (signal ? [signal, ...ids] : ids).join(', ') };
  });
  const interrupts = machine
    .interrupts()
    .map(({ name }): SignalDescription => ({ name, kind: 'interrupt', role: 'interrupt' }));
  return [...pins, ...interrupts];
}

export function defaultSignals(machine: Machine): string[] {
  const partPins = new Set(machine.parts().flatMap(({ pins }) => pins));
  return [
    ...machine
      .pins()
      .filter(({ name, signal }) => (signal ? signal !== 'SYSCLK' : partPins.has(name))),
    ...machine.interrupts().filter(({ enabled, count }) => enabled || count > 0),
  ].map(({ name }) => name);
}

type PinsBySignal = ReadonlyMap<string | undefined, string>;

function uartDecoders(machine: Machine, pins: PinsBySignal): DecoderSettings[] {
  const peripherals = machine.peripherals();
  return ['TX0', 'RX0', 'TX1', 'RX1'].flatMap((signal) => {
    const data = pins.get(signal);
    const summary = peripherals.find(({ name }) => name === `UART${signal[2]}`)?.summary ?? '';
    const format = /^([1-9]\d*) baud, (\d)(\w)/.exec(summary);
    if (!data || !format) return [];
    const [, baud, dataBits, parity] = format;
    const extraBit = parity !== 'N' || summary.includes('extra bit');
    return { type: 'uart', data, baud: Number(baud), dataBits: Number(dataBits), extraBit };
  });
}

const { MSTEN, CKPHA, CKPOL } = SPI0CFG.fields;

function spiDecoders(machine: Machine, pins: PinsBySignal): DecoderSettings[] {
  const clock = pins.get('SCK');
  const configuration = machine.peek('sfr', SPI0CFG.address);
  const mode = (configuration & CKPOL.mask ? 2 : 0) + (configuration & CKPHA.mask ? 1 : 0);
  // A master clocks its bytes out whatever NSS does, and often selects with another pin.
  const select = configuration & MSTEN.mask ? undefined : pins.get('NSS');
  return [pins.get('MOSI'), pins.get('MISO')].flatMap((data) =>
    data && clock ? { type: 'spi', data, clock, select, mode } : [],
  );
}

export function defaultDecoders(machine: Machine): DecoderSettings[] {
  const pins = new Map(machine.pins().map(({ signal, name }) => [signal, name]));
  const decoders = [...uartDecoders(machine, pins), ...spiDecoders(machine, pins)];
  const data = pins.get('SDA');
  const clock = pins.get('SCL');
  return data && clock ? [...decoders, { type: 'i2c', data, clock }] : decoders;
}
