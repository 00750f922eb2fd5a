// Finds the console that standard input is meant for, on a board with both UART0 and a USB host.
import { type Machine, SCON0, type UsbStatus, XBR0 } from '../../emulator';
import type { ConsolePort } from '../debugger/consoles';
import type { Debugger } from '../debugger/debugger';

/** In simulated time, so that the choice falls at the same moment of every run. */
const LOOK_SECONDS = 1e-3;

/** A host opens a serial port within this time of configuring its device. */
const OPENING_SECONDS = 0.1;

const NOT_COMING: readonly UsbStatus['state'][] = ['unplugged', 'detached', 'failed'];

const { REN0 } = SCON0.fields;
const { URT0E } = XBR0.fields;

function uart0Listens(machine: Machine): boolean {
  return [REN0, URT0E].every(({ address, mask }) => (machine.peek('sfr', address) & mask) !== 0);
}

/**
 * Calls `chosen` with the port that comes up first. Once the device has attached, UART0 has to wait
 * until it is known that no serial port will come of it.
 */
export function chooseInputPort(launched: Debugger, chosen: (port: ConsolePort) => void): void {
  const { machine } = launched;
  let configuredAt = Infinity;
  // A port opens only by control transfers, which spares most looks the cost of the host's status.
  let hadControlTransfer = false;
  const stopListening = machine.on('usb-transfer', ({ type }) => {
    hadControlTransfer ||= type === 'control';
  });

  function choice(): ConsolePort | undefined {
    const listens = uart0Listens(machine);
    const status = listens || hadControlTransfer ? machine.usb?.status() : undefined;
    hadControlTransfer = false;
    if (!status) return undefined;
    if (status.hasSerialPort) return 'usb';
    if (status.state === 'configured') configuredAt = Math.min(configuredAt, machine.seconds);
    const overdue = machine.seconds > configuredAt + OPENING_SECONDS;
    return listens && (overdue || NOT_COMING.includes(status.state)) ? 'uart0' : undefined;
  }

  function look(): void {
    const port = choice();
    if (port === undefined) return launched.callAt(machine.seconds + LOOK_SECONDS, look);
    stopListening();
    chosen(port);
  }
  look();
}
