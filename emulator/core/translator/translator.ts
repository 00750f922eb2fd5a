import type { SfrBus } from '../../kernel/sfr-bus';
import type { CodeMemory } from '../code-memory';
import { CONTROL, type CoreMemory, PAGE_BYTES, PAGE_SHIFT, PAGES, REGIONS } from '../core-memory';
import type { Instruction } from '../decode';
import { ERASED, ERASED_RUN, isErasedRun } from '../erased-code';
import { compile, signaturesOf, type WasmFunctions } from '../wasm/compile';
import type { Watchpoint } from '../watchpoints';
import { BlockMemory } from './block-memory';
import { planPage } from './page-plan';
import { PageSource } from './page-source';
import { CPU_REGISTER_SLOTS, InstructionPlaces, type Watching } from './places';

/** `eager` translates whatever has run at all. It is for tests, which seldom get hot. */
export type Translation = 'hot' | 'eager' | 'off';

/** Interpreted jumps into a page before it is translated. They take about as long as that does. */
const PATIENCE = { hot: 20_000, eager: 1, off: Infinity };
/** A page that is translated again and again waits twice as long each time, up to this. */
const MOST_DOUBLINGS = 8;
const NEVER = 2 ** 31 - 1;

/**
 * Translates the pages of flash where the interpreter spends its time. Each page has at most one
 * translation, which bounds the cache.
 */
export class Translator {
  private readonly patience: Int32Array;
  private readonly arrivals: Uint8Array;
  private readonly labels: Uint16Array;
  /** The addresses of the instructions in each page's translation. */
  private readonly covered: (ReadonlyMap<number, unknown> | undefined)[] = [];
  private readonly timesTranslated = new Array<number>(PAGES).fill(0);
  private watching: Watching;
  private suspended = false;

  constructor(
    private readonly memory: CoreMemory,
    private readonly code: CodeMemory,
    private readonly sfr: SfrBus,
    private readonly bus: WasmFunctions,
    private readonly mode: Translation,
  ) {
    this.patience = memory.words('patience');
    this.arrivals = memory.bytes('arrivals');
    this.labels = memory.halfWords('labels');
    this.watching = { table: memory.bytes('watched'), iram: false, xram: false, code: false };
    this.dropAll();
    // A byte matters to the instruction that it is in, and to whether a run is erased.
    code.byteChanged.listen((address) => {
      for (let start = address; start > address - ERASED_RUN; start--) this.dropIfCovers(start);
    });
    sfr.readHooked.listen(() => this.dropAll());
    code.breakpointAdded.listen((address) => this.dropIfCovers(address));
  }

  /** Whether the interpreter has asked for a page. */
  get hasWork(): boolean {
    return this.memory.control[CONTROL.hotPage] >= 0;
  }

  translateHotPage(): void {
    const page = this.memory.control[CONTROL.hotPage];
    this.memory.control[CONTROL.hotPage] = -1;
    this.timesTranslated[page]++;
    this.drop(page);
    if (this.mode !== 'off' && !this.suspended) this.translate(page);
  }

  /** Translations have the watched addresses built in. `suspended` leaves all to the interpreter. */
  configure(watchpoints: readonly Watchpoint[], suspended: boolean): void {
    const { table } = this.watching;
    const has = (wanted: string): boolean => watchpoints.some(({ space }) => space === wanted);
    this.watching = { table, iram: has('iram'), xram: has('xram'), code: has('code') };
    this.suspended = suspended || CPU_REGISTER_SLOTS.some((slot) => table[slot] !== 0);
    this.timesTranslated.fill(0);
    this.dropAll();
  }

  private translate(page: number): void {
    const { code, memory } = this;
    const read = (address: number): number => code.bytes[address];
    const blockMemory = new BlockMemory();
    const known = new Map<number, InstructionPlaces>();
    const placesOf = (instruction: Instruction): InstructionPlaces => {
      const places =
        known.get(instruction.address) ??
        new InstructionPlaces(instruction, read, blockMemory, this.sfr, this.watching);
      known.set(instruction.address, places);
      return places;
    };
    const addresses = Array.from({ length: PAGE_BYTES }, (_, offset) => page * PAGE_BYTES + offset);
    const plan = planPage(
      page,
      addresses.filter((address) => this.arrivals[address] !== 0),
      {
        flashBytes: code.size,
        read,
        mayTranslate: (address) =>
          address < code.size &&
          !code.breakpoints.has(address) &&
          !(read(address) === ERASED && isErasedRun(code.bytes, address)),
        endsBlock: (instruction) =>
          placesOf(instruction).usesBus || placesOf(instruction).guards.includes('1'),
      },
    );
    if (plan.labels.length === 0) return;

    const functions = [new PageSource(page, plan, blockMemory, placesOf).function()];
    const module = compile(functions, signaturesOf(this.bus), REGIONS);
    memory.pages.set(page, module(memory, this.bus).run);
    this.covered[page] = plan.instructions;
    plan.labels.forEach((address, number) => {
      if (address >> PAGE_SHIFT !== page) return;
      this.labels[address] = number;
      code.markTranslated(address);
    });
  }

  private dropIfCovers(address: number): void {
    this.covered.forEach((instructions, page) => {
      if (instructions?.has(address)) this.drop(page);
    });
  }

  private drop(page: number): void {
    const doublings = Math.min(this.timesTranslated[page], MOST_DOUBLINGS);
    this.patience[page] = Math.min(PATIENCE[this.mode] * 2 ** doublings, NEVER);
    if (!this.covered[page]) return;
    this.covered[page] = undefined;
    this.memory.pages.set(page, null);
    this.code.unmarkTranslated(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
  }

  private dropAll(): void {
    this.memory.control[CONTROL.hotPage] = -1;
    for (let page = 0; page < PAGES; page++) this.drop(page);
  }
}
