// Packed runs of 32-bit varints. Each function reads one run, and returns the list with its values added. A list is
// made at its full length, which costs a pass over the bytes and saves growing it. `Array(n)` without `new` keeps V8
// from deciding that all these lists are long-lived.
import { tableOf } from "./enum.js";
import type { Read } from "./read-fields.js";
import type { Reader } from "./reader.js";
import { cutOffAt, joined } from "./runs.js";
import type { AnyEnumType } from "./table.js";

/** For any type, one value at a time. */
export function readPacked<T>(reader: Reader, list: T[], read: Read, type?: unknown): T[] {
  const { end } = reader;
  reader.enter();
  while (reader.more()) {
    // A closed enum gives `undefined` for a number that it does not know.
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

function readVarints32(reader: Reader, signed: boolean): number[] {
  const { input, end } = reader;
  const run = Array<number>(enterVarints(reader));
  let pos = reader.pos;
  for (let i = 0; i < run.length; i++) {
    // One or two bytes without a branch: in real lists, the processor cannot foresee which it is.
    const first = input[pos]!;
    const continues = first >> 7;
    const last = input[(pos + continues) | 0]!;
    if (last < 128) {
      run[i] = (first & 127) | ((last & (0 - continues)) << 7);
      pos = (pos + 1 + continues) | 0;
    } else {
      reader.pos = pos;
      run[i] = signed ? reader.varint() : reader.varint() >>> 0;
      pos = reader.pos;
    }
  }
  reader.pos = pos;
  return leave(reader, end, run);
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
  if (reader.pos < reader.end) cutOffAt(reader, reader.end);
  reader.end = outerEnd;
  return run;
}
