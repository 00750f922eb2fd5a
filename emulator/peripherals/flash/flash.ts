import type { Chip } from '../../chip';
import { ERASED } from '../../core/erased-code';
import { hex } from '../../format';
import type { Peripheral, PeripheralType } from '../../peripheral';
import type { Detail } from '../../status';
import { PFE0CN } from '../prefetch';
import { VDM0CN } from '../resets/registers';
import { FlashLock, PAGE_BYTES, pageStart } from './lock';
import { FLKEY, PSCTL } from './registers';

const { PSEE, PSWE } = PSCTL.fields;
const { FLKS } = FLKEY.fields;
const { FLBWE } = PFE0CN.fields;
const { VDMEN } = VDM0CN.fields;

// The typical times of Table 12.1
const WRITE_SECONDS = 55e-6;
const ERASE_SECONDS = 15e-3;

/** By the value of FLKS, the key that comes next. */
const KEYS = [0xa5, 0xf1];
const LOCKED = 0;
const UNLOCKED = 2;
const DISABLED = 3;

const EVERY_ADDRESS = { first: 0, last: 0xffff };

/** Writing and erasing flash, and its security (chapter 12). */
export class Flash implements Peripheral {
  private readonly state;
  private readonly lockAddress: number;

  constructor(private readonly chip: Chip) {
    const { code, domain, sfr, xram } = chip;
    this.lockAddress = code.size - 1;
    /** `lockByte` is as it was at reset. `evenByte` waits for the other half of its block. */
    this.state = domain.state({ lockByte: ERASED, evenByte: ERASED });

    sfr.onWrite(FLKEY, (key) => {
      const step = sfr.get(FLKS);
      sfr.set(FLKS, key === KEYS[step] ? step + 1 : DISABLED);
    });
    sfr.afterChange([PSCTL], () => xram.remap());
    xram.attach('flash', {
      range: (access) => (access === 'write' && sfr.isSet(PSWE) ? EVERY_ADDRESS : undefined),
      peek: (address) => code.bytes[address],
      write: (address, value) => this.movx(address, value),
    });
    domain.onReplaced(() => this.guardReads());
  }

  /** The lock that is in force from the next reset on, and so the one that a programmer meets. */
  get storedLock(): FlashLock {
    const { code } = this.chip;
    return new FlashLock(code.size, code.bytes[this.lockAddress]);
  }

  /** Writing can only clear bits. */
  program(address: number, bytes: readonly number[]): void {
    const { code } = this.chip;
    bytes.forEach((byte, index) => code.write(address + index, code.bytes[address + index] & byte));
    this.chip.events.flash.emit({ address, length: bytes.length });
  }

  erase(address: number, length: number): void {
    for (let index = 0; index < length; index++) this.chip.code.write(address + index, ERASED);
    this.chip.events.flash.emit({ address, length });
  }

  reset(): void {
    this.state.lockByte = this.storedLock.byte;
    this.guardReads();
  }

  summary(): string {
    const { sfr } = this.chip;
    const writing = sfr.isSet(PSEE) ? 'MOVX erases pages' : 'MOVX writes to flash';
    const movx = sfr.isSet(PSWE) ? writing : 'writes off';
    return `${movx}, key: ${sfr.meaning(FLKS)}, lock byte protects ${this.lock.describe()}`;
  }

  details(): Detail[] {
    return [
      { label: 'Key', value: this.chip.sfr.meaning(FLKS) },
      { label: 'Locked', value: this.lock.describe() },
    ];
  }

  private get lock(): FlashLock {
    return new FlashLock(this.chip.code.size, this.state.lockByte);
  }

  private guardReads(): void {
    const { lock } = this;
    const guard = (address: number): void => {
      if (lock.hides(address) && !lock.covers(this.chip.cpu.instructionAddress)) {
        this.fail('flash-locked', `MOVC read ${hex(address, 4)}`, this.lockedPageRule());
      }
    };
    this.chip.code.guardReads(lock.locksAnything ? guard : undefined);
  }

  private movx(address: number, value: number): void {
    const { cpu, sfr } = this.chip;
    const erasing = sfr.isSet(PSEE);
    const attempt = `MOVX tried to ${erasing ? 'erase' : 'write'} flash at ${hex(address, 4)}`;
    // An address beyond flash resets the chip with or without the keys (section 11.7).
    if (address <= this.lockAddress && !this.useKeys(attempt)) return;
    const fault = this.fault(address);
    const lockRule = this.brokenLockRule(address, value, erasing);
    if (fault) {
      this.fail('flash-error', attempt, fault);
    } else if (lockRule) {
      this.fail('flash-locked', attempt, lockRule);
    } else if (erasing) {
      this.erase(pageStart(address), PAGE_BYTES);
      cpu.stall(ERASE_SECONDS);
    } else {
      this.write(address, value);
    }
  }

  private write(address: number, value: number): void {
    const { chip, state } = this;
    if (!chip.sfr.isSet(FLBWE)) {
      this.program(address, [value]);
    } else if (address % 2 === 0) {
      state.evenByte = value;
      return;
    } else {
      this.program(address - 1, [state.evenByte, value]);
    }
    state.evenByte = ERASED;
    chip.cpu.stall(WRITE_SECONDS);
  }

  /** Says whether the keys were given. They serve for one operation. */
  private useKeys(attempt: string): boolean {
    const { chip } = this;
    const step = chip.sfr.get(FLKS);
    chip.sfr.set(FLKS, step === UNLOCKED ? LOCKED : DISABLED);
    if (step === UNLOCKED) return true;
    const cause = step === DISABLED ? 'after a wrong or missing key' : 'without both keys';
    chip.notice(
      'flash-locked',
      `${attempt} ${cause}. Nothing changed, and flash stays locked until the next reset. ` +
        'Write 0xA5, then 0xF1, to FLKEY before each operation. If the write was meant for XRAM, ' +
        'clear PSWE first, and keep interrupts off while it is set.',
    );
    return false;
  }

  private fault(address: number): string | undefined {
    const { chip, lockAddress } = this;
    if (address > lockAddress) {
      return `the flash of the ${chip.device.name} ends at ${hex(lockAddress, 4)}`;
    }
    if (!chip.sfr.isSet(VDMEN)) return 'the supply monitor is off: set VDMEN in VDM0CN first';
    return undefined;
  }

  private brokenLockRule(address: number, value: number, erasing: boolean): string | undefined {
    const { chip, lock, lockAddress } = this;
    if (erasing && pageStart(address) === pageStart(lockAddress)) {
      return 'firmware can never erase the page that holds the lock byte: use a lower page';
    }
    if (lock.covers(address) && !lock.covers(chip.cpu.instructionAddress)) {
      return this.lockedPageRule();
    }
    const stored = this.storedLock;
    if (address === lockAddress && stored.locksAnything && (stored.byte & value) !== stored.byte) {
      return 'that is the lock byte, which only a device erase can change once it is set';
    }
    return undefined;
  }

  private lockedPageRule(): string {
    const { lock } = this;
    return (
      `the lock byte ${hex(lock.byte, 2)} locks ${lock.describe()}, ` +
      'and code in an unlocked page may not touch a locked one'
    );
  }

  private fail(rule: 'flash-error' | 'flash-locked', attempt: string, cause: string): void {
    this.chip.notice(rule, `${attempt}, but ${cause}. That resets the chip.`);
    this.chip.resets.request('flash-error');
  }
}

export const FLASH: PeripheralType<Flash> = {
  name: 'Flash',
  registers: [PSCTL, FLKEY],
  create: (chip) => new Flash(chip),
};
