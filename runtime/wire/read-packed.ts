// Each function reads one packed run, and returns the list with its values added. A list is made at its full length,
// which costs a pass over the bytes and saves growing it. Each type has its own loop, so that the engine sees one kind
// of array in it. `Array(n)` without `new` keeps V8 from deciding that all such lists are long-lived.
import { tableOf } from "./enum.js";
import type { Read } from "./read-fields.js";
import type { Reader } from "./reader.js";
import type { AnyEnumType } from "./table.js";
import { EIGHT_BYTES, HIGH as HIGH_WORD } from "./words.js";

// Views of our own, because V8 folds a module's constants into its loops, but not its imports.
const words = /* @__PURE__ */ new Int32Array(EIGHT_BYTES);
const asInt64 = /* @__PURE__ */ new BigInt64Array(EIGHT_BYTES);
const asUint64 = /* @__PURE__ */ new BigUint64Array(EIGHT_BYTES);
const HIGH = HIGH_WORD;

/** For any type, one value at a time. */
export function readPacked<T>(reader: Reader, list: T[], read: Read, type?: unknown): T[] {
  const { end } = reader;
  reader.enter();
  while (reader.more()) {
    // A closed enum may turn a value down.
    const value = read(reader, type as never, undefined) as T | undefined;
    if (value !== undefined) list.push(value);
  }
  reader.end = end;
  return list;
}

export function readPackedInt32(reader: Reader, list: number[]): number[] {
  return joined(list, readVarints32(reader, true));
}

export function readPackedUint32(reader: Reader, list: number[]): number[] {
  return joined(list, readVarints32(reader, false));
}

export function readPackedSint32(reader: Reader, list: number[]): number[] {
  const run = readVarints32(reader, true);
  for (let i = 0; i < run.length; i++) run[i] = (run[i]! >>> 1) ^ -(run[i]! & 1);
  return joined(list, run);
}

/** An open enum. */
export function readPackedEnum<T>(reader: Reader, list: T[], type: AnyEnumType): T[] {
  const { names } = tableOf(type);
  const numbers = readVarints32(reader, true);
  const run = Array<T>(numbers.length);
  for (let i = 0; i < run.length; i++) run[i] = (names[numbers[i]!] ?? numbers[i]) as T;
  return joined(list, run);
}

export function readPackedBool(reader: Reader, list: boolean[]): boolean[] {
  const { input, end } = reader;
  const run = Array<boolean>(enterVarints(reader));
  const start = reader.pos;
  if (run.length === reader.end - start) {
    for (let i = 0; i < run.length; i++) run[i] = input[start + i] !== 0;
    reader.pos = reader.end;
  } else {
    for (let i = 0; i < run.length; i++) run[i] = (reader.varint() | reader.high) !== 0;
  }
  return joined(list, leave(reader, end, run));
}

export function readPackedInt64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readVarints64(reader, "int"));
}

export function readPackedUint64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readVarints64(reader, "uint"));
}

export function readPackedSint64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readVarints64(reader, "sint"));
}

export function readPackedFloat(reader: Reader, list: number[]): number[] {
  const start = spanFixed(reader, 4);
  const view = reader.view!;
  const run = new Array<number>((reader.pos - start) >> 2);
  for (let i = 0; i < run.length; i++) run[i] = view.getFloat32(start + 4 * i, true);
  return joined(list, run);
}

export function readPackedDouble(reader: Reader, list: number[]): number[] {
  const start = spanFixed(reader, 8);
  const view = reader.view!;
  const run = new Array<number>((reader.pos - start) >> 3);
  for (let i = 0; i < run.length; i++) run[i] = view.getFloat64(start + 8 * i, true);
  return joined(list, run);
}

export function readPackedFixed32(reader: Reader, list: number[]): number[] {
  return joined(list, readFixed32s(reader, false));
}

export function readPackedSfixed32(reader: Reader, list: number[]): number[] {
  return joined(list, readFixed32s(reader, true));
}

export function readPackedFixed64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readFixed64s(reader, false));
}

export function readPackedSfixed64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readFixed64s(reader, true));
}

function readVarints32(reader: Reader, signed: boolean): number[] {
  const { input, end } = reader;
  const run = Array<number>(enterVarints(reader));
  let pos = reader.pos;
  for (let i = 0; i < run.length; i++) {
    let value = input[pos++]!;
    if (value > 127) {
      const second = input[pos++]!;
      if (second < 128) {
        value = (value & 127) | (second << 7);
      } else {
        reader.pos = pos - 2;
        value = signed ? reader.varint() : reader.varint() >>> 0;
        pos = reader.pos;
      }
    }
    run[i] = value;
  }
  reader.pos = pos;
  return leave(reader, end, run);
}

function readVarints64(reader: Reader, kind: "int" | "uint" | "sint"): bigint[] {
  const { end } = reader;
  const run = Array<bigint>(enterVarints(reader));
  for (let i = 0; i < run.length; i++) {
    const low = reader.varint();
    const { high } = reader;
    const sign = -(low & 1);
    words[1 - HIGH] = kind === "sint" ? ((low >>> 1) | (high << 31)) ^ sign : low;
    words[HIGH] = kind === "sint" ? (high >>> 1) ^ sign : high;
    run[i] = kind === "uint" ? asUint64[0]! : asInt64[0]!;
  }
  return leave(reader, end, run);
}

function readFixed32s(reader: Reader, signed: boolean): number[] {
  const start = spanFixed(reader, 4);
  const view = reader.view!;
  const run = new Array<number>((reader.pos - start) >> 2);
  for (let i = 0; i < run.length; i++)
    run[i] = signed ? view.getInt32(start + 4 * i, true) : view.getUint32(start + 4 * i, true);
  return run;
}

function readFixed64s(reader: Reader, signed: boolean): bigint[] {
  const start = spanFixed(reader, 8);
  const view = reader.view!;
  const run = Array<bigint>((reader.pos - start) >> 3);
  for (let i = 0; i < run.length; i++) {
    words[1 - HIGH] = view.getInt32(start + 8 * i, true);
    words[HIGH] = view.getInt32(start + 8 * i + 4, true);
    run[i] = signed ? asInt64[0]! : asUint64[0]!;
  }
  return run;
}

/** Returns how many varints end within the run. That many can be read without a look at the bounds. */
function enterVarints(reader: Reader): number {
  reader.enter();
  const { input, pos, end } = reader;
  let continued = 0;
  for (let i = pos; i < end; i++) continued += input[i]! >> 7;
  return end - pos - continued;
}

function leave<T>(reader: Reader, outerEnd: number, run: T): T {
  // Bytes that are left over begin a value that does not end.
  if (reader.pos < reader.end) cutOff(reader, reader.end);
  reader.end = outerEnd;
  return run;
}

/** Steps over a run of values of one width, and returns where it starts. Afterwards the reader has a `view`. */
function spanFixed(reader: Reader, width: number): number {
  const { input } = reader;
  const start = reader.span();
  if ((reader.pos - start) % width !== 0) cutOff(reader, reader.pos);
  reader.view ??= new DataView(input.buffer, input.byteOffset, input.length);
  return start;
}

function cutOff(reader: Reader, at: number): void {
  reader.end = at;
  reader.pos = at + 1;
  reader.more();
}

function joined<T>(list: T[], run: T[]): T[] {
  if (list.length === 0) return run;
  for (const value of run) list.push(value);
  return list;
}
