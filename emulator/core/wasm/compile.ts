// Compiles a small C-like language to WebAssembly. Its only type is the 32-bit integer, and its
// arrays are regions of one memory. The CPU is written in it and not in JavaScript because V8
// throws away an optimised JavaScript function each time that a new opcode runs for the first time.
import { encodeModule, type Signature } from './encoding';
import { CALL_TABLE, type Scope } from './expressions';
import { StatementCompiler } from './statements';
import { Tokens } from './tokens';

export interface FunctionSource {
  name: string;
  parameters: readonly string[];
  locals: readonly string[];
  body: string;
}

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

type WasmFunction = (...values: number[]) => number | void;
export type WasmFunctions = Record<string, WasmFunction>;

export interface WasmTable {
  set(index: number, exported: WasmFunction | null): void;
}

/** Every JavaScript host has this, but only the DOM's type library declares it. */
const { WebAssembly } = globalThis as unknown as {
  WebAssembly: {
    Memory: new (limits: { initial: number; maximum: number }) => WasmMemory;
    Table: new (limits: { element: 'anyfunc'; initial: number }) => WasmTable;
    Module: new (bytes: Uint8Array) => object;
    Instance: new (module: object, imports: object) => { exports: WasmFunctions };
  };
};

const PAGE_BYTES = 0x10000;

export function createMemory(bytes: number): WasmMemory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

export function createTable(length: number): WasmTable {
  return new WebAssembly.Table({ element: 'anyfunc', initial: length });
}

export function signaturesOf(functions: WasmFunctions): Signature[] {
  return Object.entries(functions).map(([name, { length }]) => ({ name, parameters: length }));
}

/** Compiled once, and then bound to the memory and the imports of each machine. */
export type Module = (
  shared: { wasm: WasmMemory; pages: WasmTable },
  imports: WasmFunctions,
) => WasmFunctions;

export function compile(
  sources: readonly FunctionSource[],
  imports: readonly Signature[],
  regions: Scope['regions'],
): Module {
  const signatures = sources.map(({ name, parameters }) => ({
    name,
    parameters: parameters.length,
  }));
  const functions = [...imports, ...signatures];
  const compiled = sources.map(({ parameters, locals, body }, index) => {
    const scope = { locals: [...parameters, ...locals], regions, functions };
    const code = new StatementCompiler(new Tokens(body), scope).body();
    return { ...signatures[index], locals: locals.length, code };
  });
  const usesTable = sources.some(({ body }) => body.includes(CALL_TABLE));
  const module = new WebAssembly.Module(encodeModule(imports, compiled, usesTable));
  return ({ wasm: memory, pages: table }, host) =>
    new WebAssembly.Instance(module, { host: { ...host, memory, table } }).exports;
}
