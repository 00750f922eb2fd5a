import assert from 'node:assert/strict';
import { runCli } from '../support/cli';
import { buildBenchmark } from './measure';

async function outputOf(name, flags = []) {
  const { image } = buildBenchmark(name, flags);
  const { status, stdout, stderr } = await runCli(['run', image, '--simif', 'xram[0xffff]']);
  assert.deepEqual([status, stderr], [0, '']);
  return stdout;
}

describe('the benchmark programs', () => {
  it('compute.c prints the sum that its source gives', async () => {
    assert.equal(await outputOf('compute.c'), '4fa3abe3\n');
  });

  it('interrupts.c takes 20,000 samples in a second, while UART0 streams', async () => {
    assert.match(
      (await outputOf('interrupts.c', ['-DSECONDS=1'])).replaceAll('.', ''),
      /^00004e20\n$/,
    );
  });

  it('polling.c makes a hundred delays in a second', async () => {
    assert.equal(await outputOf('polling.c', ['-DSECONDS=1']), '00000064\n');
  });

  it('waiting.c counts a thousand ticks in a second', async () => {
    assert.equal(await outputOf('waiting.c', ['-DSECONDS=1']), '000003e8\n');
  });
});
