import { inElement, misfit } from "./fault.js";
import { asDouble, asFloat, HIGH, LOW, words } from "./words.js";
import type { Write } from "./write-fields.js";
import { isFloat, putWord, writeDouble, writeFloat, writeInt32, writeSint32, writeUint32 } from "./write-scalars.js";
import type { Writer } from "./writer.js";

/** Writes values from `from` on for as long as they are of the usual kind, and returns where it stopped. */
type Bulk = (writer: Writer, list: readonly unknown[], from: number, to: number) => number;

/** Values per bulk loop, so that the room it reserves stays small. */
const BATCH = 120;
const WIDEST = 8;

export function writePacked(writer: Writer, tag: number, list: readonly unknown[], write: Write, type?: unknown): void {
  writeRun(writer, tag, list, write, type, undefined);
}

export function writePackedInt32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeInt32, undefined, naturals);
}

export function writePackedUint32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeUint32, undefined, naturals);
}

export function writePackedSint32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeSint32, undefined, zigzags);
}

export function writePackedFloat(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeFloat, undefined, floats);
}

export function writePackedDouble(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeDouble, undefined, doubles);
}

function writeRun(
  writer: Writer,
  tag: number,
  list: readonly unknown[],
  write: Write,
  type: unknown,
  bulk: Bulk | undefined,
): void {
  if (!Array.isArray(list)) throw misfit(tag, list, "an array");
  const { length } = list;
  if (length === 0) return;
  const start = writer.open(tag);
  const { setAside } = writer;
  let index = 0;
  try {
    while (index < length) {
      const to = Math.min(length, index + BATCH);
      if (bulk !== undefined) {
        writer.reserve((to - index) * WIDEST);
        index = bulk(writer, list, index, to);
      }
      for (; index < to; index++) write(writer, 0, list[index] as never, type as never);
    }
  } catch (error) {
    throw inElement(error, tag, index);
  }
  writer.close(start, setAside);
}

/** The integers from 0 to 2^31 - 1, which int32 and uint32 write alike. */
function naturals(writer: Writer, list: readonly unknown[], from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++) {
    const value = list[index];
    if (typeof value !== "number" || (value & 0x7fffffff) !== value) break;
    let rest = value | 0;
    for (; rest > 127; rest >>= 7) buffer[pos++] = rest | 128;
    buffer[pos++] = rest;
  }
  writer.pos = pos;
  return index;
}

function zigzags(writer: Writer, list: readonly unknown[], from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++) {
    const value = list[index];
    if (typeof value !== "number" || (value | 0) !== value) break;
    let rest = (value << 1) ^ (value >> 31);
    for (; (rest & ~127) !== 0; rest >>>= 7) buffer[pos++] = rest | 128;
    buffer[pos++] = rest;
  }
  writer.pos = pos;
  return index;
}

function floats(writer: Writer, list: readonly unknown[], from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++, pos += 4) {
    const value = list[index];
    if (!isFloat(value)) break;
    asFloat[0] = value;
    putWord(buffer, pos, words[0]!);
  }
  writer.pos = pos;
  return index;
}

function doubles(writer: Writer, list: readonly unknown[], from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++, pos += 8) {
    const value = list[index];
    if (typeof value !== "number") break;
    asDouble[0] = value;
    putWord(buffer, pos, words[LOW]!);
    putWord(buffer, pos + 4, words[HIGH]!);
  }
  writer.pos = pos;
  return index;
}
