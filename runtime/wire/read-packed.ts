// Each function reads one packed run, and returns the list with its values added. A list is made at its full length,
// which costs a pass over the bytes and saves growing it.
import type { Read } from "./read-fields.js";
import { readSfixed32 } from "./read-scalars.js";
import type { Reader } from "./reader.js";
import { asDouble, asFloat, HIGH, LOW, words } from "./words.js";

/** For any type whose values are varints, or else `width` bytes wide. */
export function readPacked<T>(reader: Reader, list: T[], width: number, read: Read, type?: unknown): T[] {
  const { end } = reader;
  reader.enter();
  const run = Array<T>(width === 0 ? countVarints(reader) : countFixed(reader, width));
  let count = 0;
  while (reader.more()) {
    // A closed enum may turn a value down.
    const value = read(reader, type as never, undefined) as T | undefined;
    if (value !== undefined) run[count++] = value;
  }
  if (count < run.length) run.length = count;
  reader.end = end;
  return joined(list, run);
}

export function readPackedInt32(reader: Reader, list: number[]): number[] {
  return joined(list, readVarints(reader, SIGNED));
}

export function readPackedUint32(reader: Reader, list: number[]): number[] {
  return joined(list, readVarints(reader, UNSIGNED));
}

export function readPackedSint32(reader: Reader, list: number[]): number[] {
  const run = readVarints(reader, SIGNED);
  for (let i = 0; i < run.length; i++) run[i] = (run[i]! >>> 1) ^ -(run[i]! & 1);
  return joined(list, run);
}

export function readPackedFloat(reader: Reader, list: number[]): number[] {
  const { end } = reader;
  reader.enter();
  const run = new Array<number>(countFixed(reader, 4));
  for (let i = 0; reader.more(); i++) {
    words[0] = readSfixed32(reader);
    run[i] = asFloat[0]!;
  }
  reader.end = end;
  return joined(list, run);
}

export function readPackedDouble(reader: Reader, list: number[]): number[] {
  const { end } = reader;
  reader.enter();
  const run = new Array<number>(countFixed(reader, 8));
  for (let i = 0; reader.more(); i++) {
    words[LOW] = readSfixed32(reader);
    words[HIGH] = readSfixed32(reader);
    run[i] = asDouble[0]!;
  }
  reader.end = end;
  return joined(list, run);
}

const SIGNED = true;
const UNSIGNED = false;

function readVarints(reader: Reader, signed: boolean): number[] {
  const { input, end } = reader;
  reader.enter();
  const count = countVarints(reader);
  const run = Array<number>(count);
  let pos = reader.pos;
  // Each counted value ends within the run, so no byte here needs a check.
  for (let i = 0; i < count; i++) {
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
  // Bytes that are left over begin a value that does not end.
  reader.pos = pos < reader.end ? reader.end + 1 : pos;
  reader.more();
  reader.end = end;
  return run;
}

function countVarints({ input, pos, end }: Reader): number {
  let continued = 0;
  for (let i = pos; i < end; i++) continued += input[i]! >> 7;
  return end - pos - continued;
}

function countFixed({ pos, end }: Reader, width: number): number {
  return Math.floor((end - pos) / width);
}

function joined<T>(list: T[], run: T[]): T[] {
  if (list.length === 0) return run;
  for (const value of run) list.push(value);
  return list;
}
