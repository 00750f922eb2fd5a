// The few pieces of the WebAssembly binary format that the compiler needs.

export const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  localGet: 0x20,
  localSet: 0x21,
  const: 0x41,
  eqz: 0x45,
};

/** Block types. */
export const NO_RESULT = 0x40;
export const I32 = 0x7f;

/** By the bytes in an element. */
export const LOAD: Record<number, number> = { 1: 0x2d, 2: 0x2f, 4: 0x28 };
export const STORE: Record<number, number> = { 1: 0x3a, 2: 0x3b, 4: 0x36 };

/** Binary operators, all signed, with the precedence that they have in C. */
export const BINARY = new Map(
  Object.entries({
    '|': { precedence: 1, opcode: 0x72 },
    '^': { precedence: 2, opcode: 0x73 },
    '&': { precedence: 3, opcode: 0x71 },
    '==': { precedence: 4, opcode: 0x46 },
    '!=': { precedence: 4, opcode: 0x47 },
    '<': { precedence: 5, opcode: 0x48 },
    '>': { precedence: 5, opcode: 0x4a },
    '<=': { precedence: 5, opcode: 0x4c },
    '>=': { precedence: 5, opcode: 0x4e },
    '<<': { precedence: 6, opcode: 0x74 },
    '>>': { precedence: 6, opcode: 0x75 },
    '+': { precedence: 7, opcode: 0x6a },
    '-': { precedence: 7, opcode: 0x6b },
    '*': { precedence: 8, opcode: 0x6c },
    '/': { precedence: 8, opcode: 0x6d },
    '%': { precedence: 8, opcode: 0x6f },
  }),
);

/** Signed LEB128. For a number that is not negative it is also a valid unsigned one. */
export function appendNumber(bytes: number[], value: number): number[] {
  let rest = value;
  while (rest < -0x40 || rest >= 0x40) {
    bytes.push((rest & 0x7f) | 0x80);
    rest >>= 7;
  }
  bytes.push(rest & 0x7f);
  return bytes;
}

function vector(items: readonly number[][]): number[] {
  return appendNumber([], items.length).concat(...items);
}

function sized(bytes: number[]): number[] {
  return appendNumber([], bytes.length).concat(bytes);
}

function text(value: string): number[] {
  return sized([...value].map((character) => character.charCodeAt(0)));
}

export interface Signature {
  name: string;
  parameters: number;
}

export interface CompiledFunction extends Signature {
  /** Besides the parameters. */
  locals: number;
  code: number[];
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, table: 1, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;

/**
 * A module that imports `host.memory` and `host.<name>`, and exports each of its functions. It
 * imports `host.table` only if it uses it: V8 never frees an instance while a table of its lives.
 */
export function encodeModule(
  imports: readonly Signature[],
  functions: readonly CompiledFunction[],
  usesTable: boolean,
): Uint8Array {
  // Every function takes and returns integers, so type n is simply the one with n parameters.
  const mostParameters = Math.max(...[...imports, ...functions].map((f) => f.parameters));
  const types = Array.from({ length: mostParameters + 1 }, (_, count) => [
    FUNCTION_TYPE,
    ...sized(new Array<number>(count).fill(I32)),
    ...sized([I32]),
  ]);
  const imported = [
    [...text('host'), ...text('memory'), KIND.memory, 0, 1],
    ...(usesTable
      ? [[...text('host'), ...text('table'), KIND.table, FUNCTION_REFERENCE, 0, 0]]
      : []),
    ...imports.map((f) => [...text('host'), ...text(f.name), KIND.function, f.parameters]),
  ];
  const exported = functions.map((f, index) =>
    appendNumber([...text(f.name), KIND.function], imports.length + index),
  );
  const declared = functions.map((f) => [f.parameters]);
  const bodies = functions.map((f) =>
    sized(vector([[...appendNumber([], f.locals), I32]]).concat(f.code)),
  );
  const section = (id: number, items: number[][]): number[] => [id].concat(sized(vector(items)));
  return new Uint8Array(
    HEADER.concat(
      section(SECTION.type, types),
      section(SECTION.import, imported),
      section(SECTION.function, declared),
      section(SECTION.export, exported),
      section(SECTION.code, bodies),
    ),
  );
}
