import { consoleName } from '../../board/board';
import type { Chip } from '../../chip';
import type { Bits, Register } from '../../kernel/registers';
import { isUsable, reachesPin, reportUnrouted, RoutingCheck } from '../ports/checks/routing';
import type { Connection } from '../ports/crossbar';
import type { Ports } from '../ports/ports';

/** Beyond this the last bits of a frame are sampled in their neighbours. */
const TOLERANCE = 0.04;
const BITS_PER_FRAME = 10;

export interface UartFacts {
  uart: 0 | 1;
  data: Register;
  receiverEnable: Bits;
  /** The register that is written to choose the rate. */
  reload: Register;
  baud(): number;
}

function disagree(baud: number, otherBaud: number): boolean {
  return baud > 0 && otherBaud > 0 && Math.abs(baud / otherBaud - 1) > TOLERANCE;
}

/** Reports a UART whose bytes reach no pin, or meet another rate at the far end. */
export class LineCheck {
  private readonly state;
  private readonly tx;
  private readonly rx;
  private readonly output: Connection;
  private readonly terminalBaud: number | undefined;

  constructor(
    private readonly chip: Chip,
    private readonly ports: Ports,
    private readonly facts: UartFacts,
  ) {
    const { board, domain, sfr } = chip;
    const { uart, data, receiverEnable, reload } = facts;
    this.tx = `TX${uart}` as const;
    this.rx = `RX${uart}` as const;
    this.output = ports.crossbar.connect(this.tx);
    const terminalBaud = board.terminalRate(uart);
    this.terminalBaud = terminalBaud;
    this.state = domain.state({ sentBy: 0, rateSetBy: 0, frameEnds: 0 });
    const startBit = domain.timeAlarm(() => {
      if (reachesPin(chip, ports, this.tx)) return;
      reportUnrouted(chip, ports, this.tx, `UART${uart} sent a byte`, this.state.sentBy);
    });
    sfr.afterWrite([data], () => {
      if (isUsable(chip, ports, this.output.pin)) return this.checkListeners();
      const baud = facts.baud();
      if (baud === 0) return;
      // The crossbar is in time if it comes before the start bit, which is at most a bit away.
      this.state.sentBy = chip.cpu.instructionAddress;
      if (!startBit.armed) startBit.set(chip.timeline.seconds + 1 / baud);
    });
    new RoutingCheck(chip, ports, {
      signal: this.rx,
      activity: `Bytes wait for the receiver of UART${uart}`,
      startedBy: [receiverEnable],
      isSetUp: () => sfr.isSet(receiverEnable),
      matters: () => (board.consoleOf(uart)?.backlog ?? 0) > 0,
    });

    if (terminalBaud === undefined) return;
    sfr.afterWrite([reload], () => (this.state.rateSetBy = chip.cpu.instructionAddress));
    const input = ports.input(this.rx, (high) => {
      if (!high) this.checkArrival(terminalBaud);
    });
    sfr.afterChange([receiverEnable], () => input.listen(sfr.isSet(receiverEnable)));
  }

  private checkListeners(): void {
    const { board } = this.chip;
    const { terminalBaud } = this;
    const { uart } = this.facts;
    if (terminalBaud !== undefined) this.compare('the terminal', terminalBaud);

    const other = board.serialPortOf(1 - uart);
    const from = this.output.pin;
    const to = other?.isReceiving() ? other.rxPin() : undefined;
    if (!other || from === undefined || to === undefined) return;
    if (board.wiring.driversOf(to).includes(this.ports.cells[from])) {
      this.compare(`UART${1 - uart}, which is wired to it,`, other.format().baud);
    }
  }

  private checkArrival(terminalBaud: number): void {
    const { chip, facts, state } = this;
    const pin = this.ports.crossbar.pinOf(this.rx);
    if (pin === undefined || !disagree(facts.baud(), terminalBaud)) return;
    const { seconds } = chip.timeline;
    const isFromTerminal = chip.board.wiring
      .driversOf(pin)
      .some((driver) => driver.name === consoleName(facts.uart) && driver.drive() === 'low');
    if (!isFromTerminal || seconds < state.frameEnds) return;
    state.frameEnds = seconds + (BITS_PER_FRAME - 0.5) / terminalBaud;
    this.compare('the terminal', terminalBaud, state.rateSetBy);
  }

  private compare(other: string, otherBaud: number, pc = this.chip.cpu.instructionAddress): void {
    const { uart, reload } = this.facts;
    const baud = this.facts.baud();
    if (!disagree(baud, otherBaud)) return;
    this.chip.notice(
      'baud-mismatch',
      `UART${uart} runs at ${Math.round(baud)} baud and ${other} at ${Math.round(otherBaud)} ` +
        `baud, so bytes arrive garbled. Check SYSCLK, the prescaler and ${reload.name}.`,
      { pc },
    );
  }
}
