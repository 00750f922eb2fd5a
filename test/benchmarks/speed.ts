// Simulated clocks per second beside ucsim, memory, and the cost of a debugger, as whole processes.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Adapter } from '../support/adapter';
import type { Firmware } from '../support/sdcc';
import { setUnhitBreakpoints } from './debugging';
import { buildLargeProgram } from './large-program';
import { buildBenchmark, median, medianMs, SIMIF, timeCip51, timeUcsim } from './measure';

const CHIP_HERTZ = 48e6;
const MOST_MEGABYTES = 200;
/** Peak memory differs by several per cent between equal runs. */
const MOST_GROWTH = 1.1;
const LEAST_PERCENT_UNDER_DAP = 80;
/** The host's speed drifts, so each pass times ucsim anew and gives its own ratios. */
const PASSES = 5;
const POLL_MS = 100;
const VIEW_REQUESTS = ['status', 'registers', 'peripherals', 'pins', 'usb'];

/** The rounds or simulated seconds of each program. The large one then takes 3 G clocks. */
const SIZES = { compute: 2000, large: 30_000, seconds: 20 };

type Timing = { seconds: number; clocksPerSecond: number };

/** Both have one timing for each pass. */
function speedRow(timings: Timing[], ucsim: Timing[], target?: number) {
  const ratios = timings.map((own, pass) => own.clocksPerSecond / ucsim[pass].clocksPerSecond);
  const clocksPerSecond = median(timings.map((own) => own.clocksPerSecond));
  return {
    seconds: Number(median(timings.map((own) => own.seconds)).toFixed(2)),
    'million clocks/s': Math.round(clocksPerSecond / 1e6),
    'times 48 MHz': Number((clocksPerSecond / CHIP_HERTZ).toFixed(1)),
    'times ucsim': Math.round(median(ratios)),
    range: `${Math.round(Math.min(...ratios))} to ${Math.round(Math.max(...ratios))}`,
    ...(target && { target, met: median(ratios) >= target }),
  };
}

function memoryRow(shortImage: string, longRuns: { megabytes: number }[]) {
  const short = timeCip51(shortImage, { runs: longRuns.length }).megabytes;
  const long = Math.max(...longRuns.map((run) => run.megabytes));
  return {
    'peak MB': Math.round(short),
    'ten times as long': Math.round(long),
    limit: MOST_MEGABYTES,
    met: long < Math.min(MOST_MEGABYTES, short * MOST_GROWTH),
  };
}

/** From the adapter's start to the firmware's own stop, asking what the open views ask. */
async function debugWithViewsOpen(firmware: Firmware) {
  const { image: program, folder: cwd } = firmware;
  const adapter = await Adapter.launch({ program, cwd, simif: SIMIF });
  await setUnhitBreakpoints(adapter, firmware);
  const ended = adapter.event('terminated').then(() => 'ended');
  await adapter.configurationDoneRequest();
  while ((await Promise.race([ended, setTimeout(POLL_MS)])) !== 'ended') {
    const answers = VIEW_REQUESTS.map((name) => adapter.request(`cip51/${name}`));
    // The firmware may stop while these are on their way.
    const answered = Promise.all(answers).catch(({ message }) =>
      assert.match(message, /No program/),
    );
    await Promise.race([ended, answered]);
  }
  return () => adapter.close();
}

async function debuggerTable(firmware: Firmware) {
  const run = timeCip51(firmware.image);
  const seconds = (await medianMs(3, () => debugWithViewsOpen(firmware))) / 1000;
  const percent = (100 * run.seconds) / seconds;
  return {
    'large program under DAP, 100 breakpoints, views polling': {
      seconds: Number(seconds.toFixed(2)),
      '% of the speed of cip51 run': Math.round(percent),
      target: LEAST_PERCENT_UNDER_DAP,
      met: percent >= LEAST_PERCENT_UNDER_DAP,
    },
  };
}

export async function speed(sizes = SIZES) {
  const computeFor = (rounds: number) => buildBenchmark('compute.c', [`-DROUNDS=${rounds}`]).image;
  const lasting = (name: string, seconds: number) =>
    buildBenchmark(name, [`-DSECONDS=${seconds}`]).image;

  const largeFirmware = buildLargeProgram([`-DROUNDS=${sizes.large}`]);
  const images = {
    computeForUcsim: computeFor(sizes.compute / 20),
    compute: computeFor(sizes.compute),
    interrupts: lasting('interrupts.c', sizes.seconds),
    waiting: lasting('waiting.c', sizes.seconds),
    polling: lasting('polling.c', sizes.seconds),
    largeForUcsim: buildLargeProgram([`-DROUNDS=${sizes.large / 100}`, '-DPLAIN_8051']).image,
  };
  const passes = Array.from({ length: PASSES }, () => ({
    compute: timeCip51(images.compute, { runs: 1 }),
    interrupts: timeCip51(images.interrupts, { runs: 1 }),
    ucsim: timeUcsim(images.computeForUcsim),
    waiting: timeCip51(images.waiting, { runs: 1 }),
    polling: timeCip51(images.polling, { runs: 1 }),
    interpreted: timeCip51(images.compute, { runs: 1, translation: 'off' }),
    largeInUcsim: timeUcsim(images.largeForUcsim),
    large: timeCip51(largeFirmware.image, { runs: 1 }),
  }));
  const all = (name: string) => passes.map((pass) => pass[name]);
  const [ucsim, largeInUcsim] = [all('ucsim'), all('largeInUcsim')];

  const speeds = {
    'compute.c in ucsim': speedRow(ucsim, ucsim),
    'compute.c, interpreter alone': speedRow(all('interpreted'), ucsim),
    [`compute.c, ROUNDS=${sizes.compute}`]: speedRow(all('compute'), ucsim, 100),
    'interrupts.c': speedRow(all('interrupts'), ucsim, 50),
    'waiting.c': speedRow(all('waiting'), ucsim, 200),
    'polling.c': speedRow(all('polling'), ucsim),
    'large program in ucsim': speedRow(largeInUcsim, largeInUcsim),
    'large program': speedRow(all('large'), largeInUcsim, 70),
  };
  const shortLarge = buildLargeProgram([`-DROUNDS=${sizes.large / 10}`]).image;
  const memory = {
    'interrupts.c': memoryRow(lasting('interrupts.c', sizes.seconds / 10), all('interrupts')),
    'large program': memoryRow(shortLarge, all('large')),
  };
  return [speeds, memory, await debuggerTable(largeFirmware)];
}
