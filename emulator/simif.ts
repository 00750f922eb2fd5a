// The simulator interface of ucsim: a byte of memory that takes commands and gives answers. It is
// no part of the chip, and lets test programs print and stop the same way in both simulators.
import type { Chip } from './chip';
import { defineRegister } from './kernel/registers';

export interface SimifOptions {
  space: 'xram' | 'sfr';
  address: number;
  /** The contents of the input file. */
  input?: Uint8Array;
}

const INTERFACE_VERSION = 1;
const SIMULATOR_VERSION = 'cip51';
const END_OF_FILE = 0;

/** The kinds of answer, numbered as the `I` command reports them. */
const ANSWER_KINDS = { byte: 1, array: 2, string: 3, none: 4 };

interface Command {
  takesParameter?: true;
  answer: keyof typeof ANSWER_KINDS;
  help: string;
  run(parameter: number): number[] | undefined | void;
}

function codesOf(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

function arrayAnswer(bytes: number[]): number[] {
  return [bytes.length, ...bytes];
}

function stringAnswer(text: string): number[] {
  return [...arrayAnswer(codesOf(text)), 0];
}

class SimulatorInterface {
  private readonly state;
  private readonly commands: Record<string, Command | undefined> = {
    _: { answer: 'byte', help: 'Answers ! to show that it is there', run: () => codesOf('!') },
    i: {
      answer: 'array',
      help: 'Lists the commands',
      run: () => arrayAnswer(codesOf(Object.keys(this.commands).join(''))),
    },
    v: { answer: 'byte', help: 'Version of the interface', run: () => [INTERFACE_VERSION] },
    V: {
      answer: 'string',
      help: 'Name of the simulator',
      run: () => stringAnswer(SIMULATOR_VERSION),
    },
    '@': { answer: 'none', help: 'Drops any unread answer', run: () => [] },
    I: {
      takesParameter: true,
      answer: 'array',
      help: "A command's number of parameters and kind of answer",
      run: (code) => {
        const command = this.commandFor(code);
        const info = command && [command.takesParameter ? 1 : 0, ANSWER_KINDS[command.answer]];
        return arrayAnswer(info ?? []);
      },
    },
    h: {
      takesParameter: true,
      answer: 'string',
      help: 'Describes a command',
      run: (code) => stringAnswer(this.commandFor(code)?.help ?? ''),
    },
    s: { answer: 'byte', help: 'Ends the run', run: () => this.stop() },
    p: {
      takesParameter: true,
      answer: 'none',
      help: 'Prints a character',
      run: (byte) => this.print([byte]),
    },
    x: {
      takesParameter: true,
      answer: 'none',
      help: 'Prints a byte as two hexadecimal digits',
      run: (byte) => this.print(codesOf(byte.toString(16).padStart(2, '0'))),
    },
    f: {
      answer: 'byte',
      help: 'Whether the input file has more to read',
      run: () => [this.state.inputPosition < this.input.length ? 1 : 0],
    },
    r: { answer: 'byte', help: 'Reads a byte of the input file', run: () => [this.readInput()] },
    w: {
      takesParameter: true,
      answer: 'none',
      help: 'Writes a byte to the output file',
      run: (byte) => this.chip.events['simif-write'].emit({ byte }),
    },
  };

  constructor(
    private readonly chip: Chip,
    private readonly input: Uint8Array,
    private readonly stop: () => void,
  ) {
    this.state = chip.retained.state({
      /** The command that is waiting for its parameter, or -1. */
      command: -1,
      answer: [] as number[],
      lastWritten: 0,
      inputPosition: 0,
    });
  }

  peek(): number {
    // With no answer waiting, ucsim gives the complement so that it cannot pass for plain RAM.
    return this.state.answer[0] ?? this.state.lastWritten ^ 0xff;
  }

  read(): number {
    return this.state.answer.shift() ?? this.peek();
  }

  write(byte: number): void {
    const { state } = this;
    const waiting = this.commandFor(state.command);
    const command = waiting ?? this.commandFor(byte);
    const needsParameter = !waiting && command?.takesParameter;
    state.lastWritten = byte;
    state.command = needsParameter ? byte : -1;
    state.answer = (needsParameter ? undefined : command?.run(byte)) ?? [];
  }

  private commandFor(code: number): Command | undefined {
    return code < 0 ? undefined : this.commands[String.fromCharCode(code)];
  }

  private print(bytes: readonly number[]): void {
    for (const byte of bytes) this.chip.events['simif-print'].emit({ byte });
  }

  private readInput(): number {
    const { state, input } = this;
    return state.inputPosition < input.length ? input[state.inputPosition++] : END_OF_FILE;
  }
}

export function attachSimif(chip: Chip, options: SimifOptions, stop: () => void): void {
  const { space, address, input = new Uint8Array() } = options;
  const simif = new SimulatorInterface(chip, input, stop);
  if (space === 'xram') {
    const range = { first: address, last: address };
    chip.xram.attach('simif', {
      range: () => range,
      peek: () => simif.peek(),
      read: () => simif.read(),
      write: (_, value) => simif.write(value),
    });
    return;
  }
  const register = defineRegister({ name: 'simif', address, reset: 0, description: 'simif' });
  chip.sfr.replace(register);
  chip.sfr.provide(register, () => simif.peek());
  chip.sfr.afterRead(register, () => simif.read());
  chip.sfr.onWrite(register, (value) => simif.write(value));
}
