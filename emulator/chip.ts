import type { Board } from './board/board';
import { CodeMemory } from './core/code-memory';
import { CoreMemory, SFR_OFFSET } from './core/core-memory';
import { Cpu } from './core/cpu';
import { InterruptController } from './core/interrupts';
import { CPU_REGISTERS } from './core/registers';
import { ResetControl } from './core/reset-control';
import type { Translation } from './core/translator/translator';
import { INTERRUPT_REGISTERS } from './core/vectors';
import { XramSpace } from './core/xram-space';
import type { Device } from './devices';
import type { EventSignals, Notice, ResetSource } from './events';
import { hex } from './format';
import { Domain } from './kernel/domain';
import type { Register } from './kernel/registers';
import { SfrBus } from './kernel/sfr-bus';
import type { StateStore } from './kernel/state';
import type { Timeline } from './kernel/timeline';
import type { Peripheral, PeripheralType } from './peripheral';
import type { PeripheralStatus } from './status';

export interface ChipSetup {
  device: Device;
  image: Uint8Array;
  /** False leaves the watchdog off after every reset. */
  watchdog: boolean;
  translation: Translation;
  peripherals: readonly PeripheralType[];
  board: Board;
  store: StateStore;
  /** The domain that resets leave alone. */
  retained: Domain;
  events: EventSignals;
}

/** The microcontroller: the core with its peripherals, and all that a peripheral may reach. */
export class Chip {
  readonly device: Device;
  readonly board: Board;
  readonly timeline: Timeline;
  /** State and alarms that every reset clears. */
  readonly domain: Domain;
  /** State and alarms that outlast a reset. */
  readonly retained: Domain;
  readonly events: EventSignals;
  readonly startsWithWatchdog: boolean;
  /** Internal RAM, followed by the stored bytes of the SFRs. */
  readonly ram: Uint8Array;
  readonly sfr: SfrBus;
  readonly code: CodeMemory;
  readonly xram: XramSpace;
  readonly interrupts: InterruptController;
  readonly resets: ResetControl;
  readonly cpu: Cpu;
  /** The SFRs that this part number has. */
  readonly registers: readonly Register[];
  private readonly store: StateStore;
  private readonly types: readonly PeripheralType[];
  private readonly peripherals = new Map<PeripheralType, Peripheral>();

  constructor(setup: ChipSetup) {
    const { device, retained, store } = setup;
    this.device = device;
    this.board = setup.board;
    this.store = store;
    this.retained = retained;
    this.timeline = retained.timeline;
    this.domain = new Domain(store, this.timeline, true);
    this.events = setup.events;
    this.startsWithWatchdog = setup.watchdog;
    this.types = setup.peripherals.filter((type) => type.presentOn?.(device) ?? true);
    this.registers = [CPU_REGISTERS, INTERRUPT_REGISTERS, ...this.types].flatMap(
      ({ registers }) => registers,
    );

    const memory = new CoreMemory();
    this.ram = memory.bytes('ram');
    retained.state({ ram: this.ram });
    this.sfr = new SfrBus(this.ram.subarray(SFR_OFFSET), (address) => this.noSuchSfr(address));
    for (const register of this.registers) this.sfr.install(register);
    this.code = new CodeMemory(retained, memory, device.flashBytes, setup.image);
    this.xram = new XramSpace(retained, memory, device.xramBytes, (address, wrapped) =>
      this.xramWrapped(address, wrapped),
    );
    this.interrupts = new InterruptController(this.domain, retained, this.sfr);
    this.resets = new ResetControl(this, (source) => this.clear(source));
    this.cpu = new Cpu(this, memory, setup.translation);
    for (const type of this.types) this.use(type);
  }

  /** Another peripheral. It is created on first use, and so it is reset before its user. */
  use<Instance extends Peripheral>(type: PeripheralType<Instance>): Instance {
    if (!this.peripherals.has(type)) this.peripherals.set(type, type.create(this));
    return this.peripherals.get(type) as Instance;
  }

  powerOn(): void {
    this.clear('power-on');
  }

  /** Tells the user of a mistake in the firmware, or of something that is not modelled. */
  notice(
    rule: string,
    message: string,
    places: Partial<Pick<Notice, 'pc' | 'related' | 'awaitsCrossbar'>> = {},
  ): void {
    // What the peripherals do while the chip is held in reset is about to be cleared again.
    if (this.resets.active) return;
    this.events.notice.emit({ rule, message, pc: this.cpu.instructionAddress, ...places });
  }

  status(): PeripheralStatus[] {
    return [
      { name: CPU_REGISTERS.name, summary: this.cpu.summary(), details: [] },
      { name: INTERRUPT_REGISTERS.name, summary: this.interrupts.summary(), details: [] },
      ...this.types.map((type) => {
        const peripheral = this.use(type);
        return {
          name: type.name,
          summary: peripheral.summary(),
          details: peripheral.details?.() ?? [],
        };
      }),
    ];
  }

  private clear(source: ResetSource): void {
    this.sfr.reset();
    this.store.reset();
    // No listener should hear of a pin until every peripheral is ready to answer for it.
    this.board.wiring.changeTogether(() => {
      for (const peripheral of this.peripherals.values()) peripheral.reset?.(source);
    });
    this.interrupts.reset();
  }

  private xramWrapped(address: number, wrapped: number): void {
    const { name, xramBytes } = this.device;
    this.notice(
      'xram-wrap',
      `MOVX used ${hex(address, 4)}, but the ${name} has ${xramBytes} bytes of XRAM, so it reached ` +
        `${hex(wrapped, 4)}. Check the pointer, and link with --xram-size ${xramBytes}.`,
    );
  }

  private noSuchSfr(address: number): void {
    this.notice(
      'reserved-register',
      `The ${this.device.name} has no SFR at ${hex(address, 2)}. ` +
        'Here it reads 0 and ignores writes; on the chip the effect is undefined.',
    );
  }
}
