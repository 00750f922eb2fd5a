import type { PinWatcher } from '../../board/pin-watcher';
import { pinName } from '../../board/pins';
import type { Chip } from '../../chip';
import { formatHertz, formatVolts, hex } from '../../format';
import type { Alarm } from '../../kernel/alarms';
import { PulseAlarm, type Pulses } from '../../kernel/pulses';
import type { Peripheral, PeripheralType } from '../../peripheral';
import type { Detail } from '../../status';
import { PORTS } from '../ports/ports';
import { TIMER_2, TIMER_3 } from '../timers/reload-timer';
import { TIMERS_0_1 } from '../timers/timers-0-1';
import { Multiplexer } from './multiplexer';
import { CNVSTR_PIN } from './pins';
import { REFERENCE, type Reference } from './reference';
import {
  ADC0CF,
  ADC0CN,
  ADC0GTH,
  ADC0GTL,
  ADC0H,
  ADC0L,
  ADC0LTH,
  ADC0LTL,
  AMX0N,
  AMX0P,
  START,
} from './registers';
import { meetsWindow, quantise, storeResult } from './result';

const { AD0EN, AD0TM, AD0INT, AD0BUSY, AD0WINT, AD0CM } = ADC0CN.fields;
const { AD0SC, AD0LJST } = ADC0CF.fields;

const FLAGS = AD0INT.mask | AD0WINT.mask;

const TRACKING_SAR_CLOCKS = 3;
const CONVERSION_SAR_CLOCKS = 10;
const MAX_SAR_HERTZ = 3e6;
/** The usual formula, SYSCLK / 3000000 - 1, rounds down and so lands a little above the limit. */
const SAR_MARGIN = 1.05;

/** ADC0 (chapter 5). */
class Adc implements Peripheral {
  private readonly state;
  private readonly reference: Reference;
  private readonly inputs: Multiplexer;
  /** By the value of AD0CM. */
  private readonly timers: (Pulses | undefined)[] = [];
  private readonly timerStart: PulseAlarm;
  private readonly pinStart: PinWatcher;
  private readonly trackingEnd: Alarm;
  private readonly conversionEnd: Alarm;
  private hearsReads = false;

  constructor(private readonly chip: Chip) {
    const { domain, interrupts, sfr } = chip;
    this.state = domain.state({
      code: 0,
      differential: false,
      /** What is wrong with the conversion under way, and with the one in the data registers. */
      sampleProblem: undefined as string | undefined,
      resultProblem: undefined as string | undefined,
    });
    this.reference = chip.use(REFERENCE);
    this.inputs = new Multiplexer(chip, this.reference);
    this.timers[START.timer0] = chip.use(TIMERS_0_1).timer0.overflows;
    this.timers[START.timer1] = chip.use(TIMERS_0_1).timer1.overflows;
    this.timers[START.timer2] = chip.use(TIMER_2).mainOverflows;
    this.timers[START.timer3] = chip.use(TIMER_3).mainOverflows;
    const sources = this.timers.filter((timer) => timer !== undefined);
    this.timerStart = new PulseAlarm(domain, sources, () => this.start());
    this.pinStart = chip.use(PORTS).watcher((high) => {
      if (high) this.start();
    });
    this.trackingEnd = domain.clockAlarm(() => this.hold());
    this.conversionEnd = domain.clockAlarm(() => this.finish());

    sfr.onWrite(ADC0CN, (value) => this.control(value));
    domain.onReplaced(() => this.hearReadsIfSpoilt());
    interrupts.connect('ADC0', { registers: [AD0INT], requested: () => sfr.isSet(AD0INT) });
    interrupts.connect('ADC0 window', {
      registers: [AD0WINT],
      requested: () => sfr.isSet(AD0WINT),
    });
  }

  summary(): string {
    const { sfr } = this.chip;
    if (!sfr.isSet(AD0EN)) return 'off';
    const { reference, inputs } = this;
    const rate = this.timers[sfr.get(AD0CM)]?.hertz();
    return [
      `${inputs.describe()} at ${formatVolts(inputs.volts)}`,
      reference.isMissing ? 'no reference' : `reference ${formatVolts(reference.volts)}`,
      `started by ${sfr.meaning(AD0CM)}${rate ? ` at ${formatHertz(rate)}` : ''}`,
      `SAR clock ${formatHertz(this.chip.timeline.hertz / this.sarPeriod)}`,
      sfr.meaning(AD0LJST),
    ].join(', ');
  }

  details(): Detail[] {
    const { sfr } = this.chip;
    if (!sfr.isSet(AD0EN)) return [];
    const { reference, inputs } = this;
    const result = (sfr.peek(ADC0H.address) << 8) | sfr.peek(ADC0L.address);
    return [
      { label: 'Input', value: `${inputs.describe()} at ${formatVolts(inputs.volts)}` },
      { label: 'Reference', value: reference.isMissing ? 'none' : formatVolts(reference.volts) },
      { label: 'Last result', value: `${result} (${hex(result, 4)})` },
    ];
  }

  /** In system clocks. */
  private get sarPeriod(): number {
    return this.chip.sfr.get(AD0SC) + 1;
  }

  private control(value: number): void {
    const { chip } = this;
    const { sfr } = chip;
    const flipped = value ^ sfr.get(ADC0CN);
    // Acknowledging a result is the usual write, and starts and stops nothing.
    if ((flipped & ~FLAGS) === 0) return sfr.store(ADC0CN, value);
    const wasBusy = sfr.isSet(AD0BUSY);
    const enabled = (value & AD0EN.mask) !== 0;
    sfr.store(ADC0CN, (value & ~AD0BUSY.mask) | (wasBusy && enabled ? AD0BUSY.mask : 0));
    if (!enabled) {
      this.trackingEnd.cancel();
      this.conversionEnd.cancel();
    }
    const mode = sfr.get(AD0CM);
    const usesPin = enabled && mode === START.cnvstr;
    this.pinStart.watch(usesPin ? CNVSTR_PIN[chip.device.packagePins] : undefined);
    this.awaitTimer();

    // Changing another bit during a conversion writes AD0BUSY back as 1, which asks for nothing.
    if (wasBusy || !(value & AD0BUSY.mask) || mode !== START.software) return;
    if (enabled) this.start();
    else chip.notice('adc-setup', 'AD0BUSY starts nothing while ADC0 is off. Set AD0EN first.');
  }

  /** A start during a conversion is lost, so there is no alarm for one. */
  private awaitTimer(): void {
    const { sfr } = this.chip;
    const ready = sfr.isSet(AD0EN) && !sfr.isSet(AD0BUSY);
    const timer = ready ? this.timers[sfr.get(AD0CM)] : undefined;
    if (!timer) this.timerStart.cancel();
    else if (timer !== this.timerStart.source) this.timerStart.after(timer, 1);
  }

  private start(): void {
    const { sfr, timeline } = this.chip;
    if (sfr.isSet(AD0BUSY)) return;
    sfr.set(AD0BUSY, true);
    if (sfr.isSet(AD0TM) && sfr.get(AD0CM) !== START.cnvstr) {
      this.trackingEnd.set(timeline.clocks + TRACKING_SAR_CLOCKS * this.sarPeriod);
    } else {
      this.hold();
    }
  }

  private hold(): void {
    const { state, inputs } = this;
    state.differential = inputs.isDifferential;
    state.code = quantise(inputs.volts, this.reference.volts, state.differential);
    state.sampleProblem = this.problem();
    this.conversionEnd.set(this.chip.timeline.clocks + CONVERSION_SAR_CLOCKS * this.sarPeriod);
  }

  private finish(): void {
    const { state } = this;
    const { sfr } = this.chip;
    storeResult(sfr, state.code);
    state.resultProblem = state.sampleProblem;
    this.hearReadsIfSpoilt();
    sfr.set(AD0BUSY, false);
    sfr.set(AD0INT, true);
    if (meetsWindow(sfr, state.differential)) {
      sfr.set(AD0WINT, true);
      this.reportProblem();
    }
    this.awaitTimer();
  }

  private problem(): string | undefined {
    const { hertz } = this.chip.timeline;
    if (hertz / this.sarPeriod > MAX_SAR_HERTZ * SAR_MARGIN) {
      return (
        `The SAR clock of ADC0 is ${formatHertz(hertz / this.sarPeriod)}, above its limit of ` +
        `3 MHz, so a real chip's result would be off. ` +
        `Set AD0SC in ADC0CF to ${Math.ceil(hertz / MAX_SAR_HERTZ) - 1} or more.`
      );
    }
    if (this.reference.isMissing) {
      return (
        `ADC0 has no reference: there is no voltage on VREF (${pinName(this.reference.pin)}). ` +
        'In REF0CN set REFBE for the internal 2.44 V or REFSL for VDD, or give the board a "vref".'
      );
    }
    return this.inputs.problem();
  }

  /** Hearing reads slows them, so it begins with the first result that has a problem. */
  private hearReadsIfSpoilt(): void {
    if (this.state.resultProblem === undefined || this.hearsReads) return;
    this.hearsReads = true;
    for (const data of [ADC0L, ADC0H]) this.chip.sfr.afterRead(data, () => this.reportProblem());
  }

  /** Only a result that is used counts: a timer may start conversions while set-up goes on. */
  private reportProblem(): void {
    const { state } = this;
    if (state.resultProblem === undefined) return;
    this.chip.notice('adc-setup', state.resultProblem);
    state.resultProblem = undefined;
  }
}

export const ADC0: PeripheralType = {
  name: 'ADC0',
  presentOn: (device) => device.hasAdc,
  registers: [ADC0CN, ADC0CF, AMX0P, AMX0N, ADC0L, ADC0H, ADC0GTL, ADC0GTH, ADC0LTL, ADC0LTH],
  create: (chip) => new Adc(chip),
};
