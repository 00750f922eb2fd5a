// Simulated clocks per second beside ucsim, memory, and the cost of a debugger, as whole processes.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Adapter } from '../support/adapter';
import type { Firmware } from '../support/sdcc';
import { setUnhitBreakpoints } from './debugging';
import { buildLargeProgram } from './large-program';
import { buildBenchmark, medianMs, SIMIF, timeCip51, timeUcsim } from './measure';

const CHIP_HERTZ = 48e6;
const MOST_MEGABYTES = 200;
const LEAST_PERCENT_UNDER_DAP = 80;
const POLL_MS = 100;
const VIEW_REQUESTS = ['status', 'registers', 'peripherals', 'pins', 'usb'];

/** The rounds or simulated seconds of each program. The large one then takes 3 G clocks. */
const SIZES = { compute: 2000, large: 30_000, seconds: 20 };

type Timing = { seconds: number; clocksPerSecond: number };

function speedRow({ seconds, clocksPerSecond }: Timing, ucsim: Timing, target?: number) {
  const times = clocksPerSecond / ucsim.clocksPerSecond;
  return {
    seconds: Number(seconds.toFixed(2)),
    'million clocks/s': Math.round(clocksPerSecond / 1e6),
    'times 48 MHz': Number((clocksPerSecond / CHIP_HERTZ).toFixed(1)),
    'times ucsim': Math.round(times),
    ...(target && { target, met: times >= target }),
  };
}

function memoryRow(shortImage: string, long: { megabytes: number }) {
  return {
    'peak MB': Math.round(timeCip51(shortImage, { runs: 1 }).megabytes),
    'ten times as long': Math.round(long.megabytes),
    limit: MOST_MEGABYTES,
    met: long.megabytes < MOST_MEGABYTES,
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

async function debuggerTable(firmware: Firmware, run: Timing) {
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

  const ucsim = timeUcsim(computeFor(sizes.compute / 20));
  const computeImage = computeFor(sizes.compute);
  const compute = timeCip51(computeImage);
  const interpreted = timeCip51(computeImage, { runs: 1, translation: 'off' });
  const interrupts = timeCip51(lasting('interrupts.c', sizes.seconds));
  const waiting = timeCip51(lasting('waiting.c', sizes.seconds));
  const polling = timeCip51(lasting('polling.c', sizes.seconds));

  const largeInUcsim = timeUcsim(
    buildLargeProgram([`-DROUNDS=${sizes.large / 100}`, '-DPLAIN_8051']).image,
  );
  const largeFirmware = buildLargeProgram([`-DROUNDS=${sizes.large}`]);
  const large = timeCip51(largeFirmware.image);

  const speeds = {
    'compute.c in ucsim': speedRow(ucsim, ucsim),
    'compute.c, interpreter alone': speedRow(interpreted, ucsim),
    [`compute.c, ROUNDS=${sizes.compute}`]: speedRow(compute, ucsim, 100),
    'interrupts.c': speedRow(interrupts, ucsim, 50),
    'waiting.c': speedRow(waiting, ucsim, 200),
    'polling.c': speedRow(polling, ucsim),
    'large program in ucsim': speedRow(largeInUcsim, largeInUcsim),
    'large program': speedRow(large, largeInUcsim, 70),
  };
  const memory = {
    'interrupts.c': memoryRow(lasting('interrupts.c', sizes.seconds / 10), interrupts),
    'large program': memoryRow(buildLargeProgram([`-DROUNDS=${sizes.large / 10}`]).image, large),
  };
  return [speeds, memory, await debuggerTable(largeFirmware, large)];
}
