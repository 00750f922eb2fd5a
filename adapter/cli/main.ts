import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { BuildFailure } from '../build/single-file';
import { Session } from '../dap/session';
import { InputError } from '../input-error';
import { buildProject, describeBuildCommand } from './build';
import { EXIT_STATUS } from './exit-status';
import { INTERRUPTIONS } from './interruptions';
import { runProgram } from './run';
import { describeRunCommand } from './run-options';

function serveDap(): void {
  const session = new Session();
  for (const signal of INTERRUPTIONS) process.once(signal, () => session.shutdown());
  session.start(process.stdin, process.stdout);
}

async function main(): Promise<void> {
  const cip51 = new Command('cip51')
    .description('Runs and debugs firmware on an emulated Silicon Labs C8051F34x.')
    .version(version)
    .exitOverride();
  describeRunCommand(cip51.command('run')).action(async (program, flags) => {
    process.exitCode = await runProgram(program, flags);
  });
  describeBuildCommand(cip51.command('build')).action((sources, flags) => {
    process.exitCode = buildProject(sources, flags);
  });
  cip51
    .command('dap')
    .description('speak the Debug Adapter Protocol on standard input and output')
    .action(serveDap);

  try {
    // VS Code starts this through `node -e` or Electron, where Commander would guess wrongly.
    await cip51.parseAsync(process.argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has said what there is to say.
      process.exitCode = error.exitCode === 0 ? EXIT_STATUS.passed : EXIT_STATUS.badInput;
    } else if (error instanceof InputError) {
      console.error(`error: ${error instanceof BuildFailure ? error.summary : error.message}`);
      process.exitCode = EXIT_STATUS.badInput;
    } else {
      throw error;
    }
  }
}

void main();
