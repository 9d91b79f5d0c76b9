/** Writes the little of WebAssembly's binary format that the translator needs. Every value is a 32-bit integer. */

/** Bytes, in lists within lists. */
export type Code = number | readonly Code[];
/** A constant, or the code that leaves a value on the stack. */
export type Value = number | readonly Code[];

const I32 = 0x7f;
const NO_RESULT = 0x40;
const END = 0x0b;

/** Signed LEB128. It also spells an unsigned number correctly, at worst with a byte to spare. */
function leb(value: number): Code {
  if (value >= -64 && value < 64) return value & 0x7f;
  const bytes: number[] = [];
  for (value |= 0; value < -64 || value >= 64; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
  return bytes;
}

const push = (value: Value): Code => (typeof value === "number" ? [0x41, leb(value)] : value);
const binary =
  (opcode: number) =>
  (a: Value, b: Value): Value => [push(a), push(b), opcode];

export const [equal, differs, less, below, notBelow] = [0x46, 0x47, 0x48, 0x49, 0x4f].map(binary);
export const [add, subtract, multiply, and, or, xor] = [0x6a, 0x6b, 0x6c, 0x71, 0x72, 0x73].map(binary);
export const [shiftLeft, shiftSigned, shiftRight, rotateRight] = [0x74, 0x75, 0x76, 0x78].map(binary);
export const divide = binary(0x6e);
export const isZero = (value: Value): Value => [push(value), 0x45];

/** The opcodes that read and write memory. */
export const LOAD = { word: 0x28, signedByte: 0x2c, byte: 0x2d, signedHalf: 0x2e, half: 0x2f };
export const STORE = { word: 0x36, byte: 0x3a, half: 0x3b };

export const load = (address: Value, offset = 0, opcode = LOAD.word): Value => [
  push(address),
  opcode,
  0,
  leb(offset),
];
export const store = (address: Value, value: Value, offset = 0, opcode = STORE.word): Code => [
  push(address),
  push(value),
  opcode,
  0,
  leb(offset),
];

export const local = (index: number): Value => [0x20, index];
export const setLocal = (index: number, value: Value): Code => [push(value), 0x21, index];
export const when = (condition: Value, ...body: Code[]): Code => [
  push(condition),
  0x04,
  NO_RESULT,
  body,
  END,
];
export const returning = (value: Value): Code => [push(value), 0x0f];
/** Repeats `body` until it returns. */
export const forever = (...body: Code[]): Code => [0x03, NO_RESULT, body, 0x0c, 0, END];
export const call = (index: number, ...values: Value[]): Value => [values.map(push), 0x10, leb(index)];
export const discard = (value: Value): Code => [push(value), 0x1a];
/** Calls the function at that place in the table, which must have no parameters. */
export const callInTable = (place: Value): Value => [push(place), 0x11, 0, 0];

/** It returns a value. Its parameters are its first locals, and it has four more. */
export interface WasmFunction {
  readonly parameters: 0 | 1 | 2;
  readonly body: Code;
}

/** A list that begins with this is written after its length in bytes. */
const SIZED = -1;
const sized = (code: Code): Code => [SIZED, code];
/** LEB128 may be padded, so a length can have its room before it is known. */
const LENGTH_BYTES = 4;
let output = new Uint8Array(1 << 20);

/** Writes to `output` from `start`, and returns where it has ended. */
function write(code: readonly Code[], start: number): number {
  const isSized = code[0] === SIZED;
  let end = isSized ? start + LENGTH_BYTES : start;
  for (let index = isSized ? 1 : 0; index < code.length; index++) {
    const part = code[index];
    if (typeof part === "number") output[end++] = part;
    else end = write(part, end);
  }
  for (let index = 0; isSized && index < LENGTH_BYTES; index++)
    output[start + index] =
      (((end - start - LENGTH_BYTES) >> (7 * index)) & 0x7f) | (index < LENGTH_BYTES - 1 ? 0x80 : 0);
  return end;
}

function flatten(code: readonly Code[]): Uint8Array {
  const length = write(code, 0);
  if (length <= output.length) return output.subarray(0, length);
  output = new Uint8Array(2 * length);
  return flatten(code);
}

const list = (items: readonly Code[]): Code => [leb(items.length), items];
const text = (value: string): Code => sized([...Buffer.from(value)]);

/** What is used of Node's own WebAssembly, which its types leave out. */
interface Engine {
  Memory: new (limits: { initial: number }) => WasmMemory;
  Table: new (type: { element: "anyfunc"; initial: number }) => WasmTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<number, Compiled> };
}

export type Compiled = (...values: number[]) => number;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

export interface WasmTable {
  set(place: number, compiled: Compiled): void;
}

const engine = (globalThis as unknown as { WebAssembly: Engine }).WebAssembly;
const PAGE_BYTES = 65536;

export const createMemory = (bytes: number): WasmMemory => new engine.Memory({ initial: bytes / PAGE_BYTES });
export const createTable = (places: number): WasmTable =>
  new engine.Table({ element: "anyfunc", initial: places });

/** Makes functions that work on `memory`, and that call each other by their index in the list. */
export function compile(
  functions: readonly WasmFunction[],
  memory: WasmMemory,
  table?: WasmTable,
): Compiled[] {
  const types = [0, 1, 2].map((count) => [0x60, list(Array(count).fill(I32)), list([I32])]);
  const imports = [[text("host"), text("memory"), 2, 0, 0]];
  if (table) imports.push([text("host"), text("table"), 1, 0x70, 0, 0]);
  const bytes = flatten([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    [1, sized(list(types))],
    [2, sized(list(imports))],
    [3, sized(list(functions.map(({ parameters }) => parameters)))],
    [7, sized(list(functions.map((_, index) => [text(String(index)), 0, leb(index)])))],
    // Each body ends in a return, so the opcode 0, "unreachable", stands for its result.
    [10, sized(list(functions.map(({ body }) => sized([list([[4, I32]]), body, 0, END]))))],
  ]);
  const { exports } = new engine.Instance(new engine.Module(bytes), {
    host: { memory, table },
  });
  return functions.map((_, index) => exports[index]);
}
