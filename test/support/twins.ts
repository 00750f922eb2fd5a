import assert from 'node:assert/strict';
import { PAGE_SHIFT } from '../../emulator/core/core-memory';
import { Rig } from './rig';

export const EVENTS = ['uart', 'reset', 'flash', 'access', 'interrupt', 'notice'];

/** An interpreted machine and a translated one, which are treated alike and compared. */
export class Twins {
  /** The kinds of stop and event so far. */
  readonly seen = new Set();
  stopsInTranslatedPages = 0;
  haltOn = undefined;
  readonly rigs;
  readonly machines;
  private readonly logs = [[], []];

  constructor(makeRig) {
    this.rigs = ['off', 'eager'].map((translation) => makeRig(translation));
    this.machines = this.rigs.map((rig) => rig.machine);
    this.each((machine, index) => {
      for (const name of EVENTS) {
        machine.on(name, (event) => {
          this.seen.add(name);
          this.logs[index].push({ name, clocks: machine.clocks, ...event });
          if (name === this.haltOn) machine.halt();
        });
      }
    });
  }

  get plain() {
    return this.machines[0];
  }

  each(action) {
    return this.machines.map(action);
  }

  run(limits) {
    const [expected, actual] = this.each((machine, index) => {
      const reason = machine.run(limits);
      const { pc, clocks, instructionAddress } = machine;
      return { reason, pc, clocks, instructionAddress, events: this.logs[index].splice(0) };
    });
    assert.deepEqual(actual, expected);
    assert.deepEqual(this.machines[1].snapshot(), this.plain.snapshot());
    const { pages } = this.machines[1].chip.cpu.memory;
    if (pages.get(expected.pc >> PAGE_SHIFT)) this.stopsInTranslatedPages++;
    this.seen.add(expected.reason);
    return expected.reason;
  }
}

export function twinsOf(image, board?) {
  return new Twins((translation) => new Rig({ image, board, translation }));
}
