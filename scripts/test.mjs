// `npm test`: installs what is missing, then runs every stage, or those named after `--`.
import fs from 'node:fs';
import path from 'node:path';
import { CAN_RUN_CODE_SERVER, installCodeServer } from './support/code-server-install.mjs';
import { ROOT, packageCommand, readJson, run, runAsCommand } from './support/commands.mjs';
import { installPackages } from './support/packages.mjs';
import { scratchFolder } from './support/scratch.mjs';
import { installTools } from './support/tools.mjs';

const END_TO_END_TESTS = 'test/end-to-end/**/*.test.ts';
const HOST_TESTS = 'test/extension/host/**';
const PACKAGE_TESTS = 'test/packages/**/*.test.ts';
const IN_OTHER_STAGES = [END_TO_END_TESTS, HOST_TESTS, PACKAGE_TESTS];

const MOCHA_TOOLS = ['sdcc', 's51', 'tshark', 'sigrok-cli', 'genhtml', 'srec_cat', 'packihx'];

/** The tests that run firmware, less those that choose the way to run it themselves. */
const FIRMWARE_TESTS = [
  'test/{emulator,examples,benchmarks}/**/*.test.ts',
  'test/adapter/{cli,dap,debugger}/**/*.test.ts',
  'test/adapter/*.test.ts',
  '--ignore',
  'test/emulator/core/{translation,polling,against-ucsim}.test.ts',
];

function runPackage(packageName, command, args) {
  run(process.execPath, [packageCommand(packageName, command), ...args]);
}

function mocha(args, reporter = 'scripts/support/totals-reporter.mjs') {
  runPackage('mocha', 'mocha', ['--reporter', path.join(ROOT, reporter), ...args]);
}

function firmwareStage(translation) {
  return {
    hasTests: true,
    tools: MOCHA_TOOLS,
    run() {
      process.env.CIP51_TRANSLATION = translation;
      try {
        mocha(FIRMWARE_TESTS);
      } finally {
        delete process.env.CIP51_TRANSLATION;
      }
    },
  };
}

/** A stage fails by throwing. One that `hasTests` must also leave its reporter's totals. */
const STAGES = {
  format: { run: () => runPackage('prettier', 'prettier', ['--check', '.']) },
  lint: { run: () => runPackage('eslint', 'eslint', ['--max-warnings', '0', '.']) },
  types: {
    run() {
      for (const project of ['.', 'extension/webview']) {
        runPackage('typescript', 'tsc', ['--noEmit', '--project', project]);
      }
    },
  },
  mocha: {
    hasTests: true,
    tools: MOCHA_TOOLS,
    run: () =>
      mocha(['test/**/*.test.ts', ...IN_OTHER_STAGES.flatMap((tests) => ['--ignore', tests])]),
  },
  // The stage above runs a mix of the two, as users do.
  translated: firmwareStage('eager'),
  interpreted: firmwareStage('off'),
  packages: { hasTests: true, run: () => mocha(['--timeout', '600000', PACKAGE_TESTS]) },
  'extension-host': {
    hasTests: true,
    tools: ['chromium'],
    async run() {
      const { runExtensionHostTests } = await import('./support/extension-host.mjs');
      await runExtensionHostTests();
    },
  },
  'end-to-end': {
    hasTests: true,
    tools: ['chromium'],
    run() {
      if (!CAN_RUN_CODE_SERVER) {
        throw new Error('This stage needs Linux or WSL. Name the others after `npm test --`.');
      }
      // Here rather than in the first test, whose time limit a slow download would use up.
      installCodeServer();
      mocha(
        ['--exit', '--timeout', '600000', '--retries', '2', END_TO_END_TESTS],
        'test/end-to-end/retry-reporter.mjs',
      );
    },
  },
};

/** A check such as lint, or a stage that breaks outside its tests, counts as one failure. */
async function runStage(name) {
  console.log(`\n== ${name}`);
  const stage = STAGES[name];
  const totalsFile = path.join(scratchFolder(), 'totals.json');
  process.env.CIP51_TEST_TOTALS = totalsFile;
  let broke = false;
  try {
    await stage.run();
    if (stage.hasTests && !fs.existsSync(totalsFile)) throw new Error('The tests did not finish.');
  } catch (error) {
    console.error(error.message);
    broke = true;
  }
  const { passed, failed } = fs.existsSync(totalsFile)
    ? readJson(totalsFile)
    : { passed: 0, failed: 0 };
  const ranNothing = stage.hasTests && passed === 0;
  return { name, passed, failed: broke || ranNothing ? Math.max(failed, 1) : failed };
}

function chosenStages() {
  const all = Object.keys(STAGES);
  const names = process.argv.slice(2);
  const unknown = names.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no stage "${unknown}". The stages: ${all.join(', ')}.`);
  return names.length > 0 ? names : all;
}

runAsCommand(import.meta.url, async () => {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new Error(`ESLint and mocha need Node 20.19 or later, and this is ${process.version}.`);
  }
  const names = chosenStages();
  installPackages();
  installTools([...new Set(names.flatMap((name) => STAGES[name].tools ?? []))]);
  const { build } = await import('./build.mjs');
  await build();

  const results = [];
  for (const name of names) results.push(await runStage(name));

  const failures = results.filter(({ failed }) => failed > 0).map(({ name }) => name);
  if (failures.length > 0) console.log(`\nFailed stages: ${failures.join(', ')}`);
  const sum = (key) => results.reduce((total, result) => total + result[key], 0);
  console.log(`\n${sum('passed')} passed, ${sum('failed')} failed`);
  process.exitCode = failures.length > 0 ? 1 : 0;
});
