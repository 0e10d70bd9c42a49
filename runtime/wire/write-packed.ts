import {
  type Bulk,
  bools,
  doubles,
  enums,
  fixed32s,
  fixed64s,
  floats,
  naturals,
  varints64,
  WIDEST,
  zigzags,
} from "./bulk.js";
import { inElement, invalidValue } from "./fault.js";
import type { AnyEnumType } from "./table.js";
import { type Write, writeEnum } from "./write-fields.js";
import {
  writeBool,
  writeDouble,
  writeFixed32,
  writeFixed64,
  writeFloat,
  writeInt32,
  writeInt64,
  writeSfixed32,
  writeSfixed64,
  writeSint32,
  writeSint64,
  writeUint32,
  writeUint64,
} from "./write-scalars.js";
import type { Writer } from "./writer.js";

/** Values per bulk loop, so that the room it reserves stays small. */
const BATCH = 200;

export function writePackedInt32(writer: Writer, tag: number, list: readonly number[]): void {
  if (!writeShortRun(writer, tag, list)) writeRun(writer, tag, list, writeInt32, naturals);
}

export function writePackedUint32(writer: Writer, tag: number, list: readonly number[]): void {
  if (!writeShortRun(writer, tag, list)) writeRun(writer, tag, list, writeUint32, naturals);
}

export function writePackedSint32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeSint32, zigzags);
}

export function writePackedInt64(writer: Writer, tag: number, list: readonly bigint[]): void {
  writeRun(writer, tag, list, writeInt64, varints64, "int");
}

export function writePackedUint64(writer: Writer, tag: number, list: readonly bigint[]): void {
  writeRun(writer, tag, list, writeUint64, varints64, "uint");
}

export function writePackedSint64(writer: Writer, tag: number, list: readonly bigint[]): void {
  writeRun(writer, tag, list, writeSint64, varints64, "sint");
}

export function writePackedFixed32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeFixed32, fixed32s, "uint");
}

export function writePackedSfixed32(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeSfixed32, fixed32s, "int");
}

export function writePackedFixed64(writer: Writer, tag: number, list: readonly bigint[]): void {
  writeRun(writer, tag, list, writeFixed64, fixed64s, "uint");
}

export function writePackedSfixed64(writer: Writer, tag: number, list: readonly bigint[]): void {
  writeRun(writer, tag, list, writeSfixed64, fixed64s, "int");
}

export function writePackedFloat(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeFloat, floats);
}

export function writePackedDouble(writer: Writer, tag: number, list: readonly number[]): void {
  writeRun(writer, tag, list, writeDouble, doubles);
}

export function writePackedBool(writer: Writer, tag: number, list: readonly boolean[]): void {
  writeRun(writer, tag, list, writeBool, bools);
}

export function writePackedEnum(writer: Writer, tag: number, list: readonly unknown[], type: AnyEnumType): void {
  writeRun(writer, tag, list, writeEnum, enums, type);
}

/** The commonest packed field, a short list of numbers of one or two bytes, in one go. Writes all of it, or nothing. */
function writeShortRun(writer: Writer, tag: number, list: readonly unknown[]): boolean {
  if (!Array.isArray(list) || list.length === 0 || list.length > BATCH) return false;
  const { length } = list;
  const start = writer.tag(tag) + 1;
  if (start + 2 * length > writer.buffer.length) return false;
  const { buffer } = writer;
  let pos = start;
  for (let index = 0; index < length; index++) {
    const value = list[index];
    if (typeof value !== "number" || (value & 16383) !== value) return false;
    // As in `naturals`.
    const second = (127 - value) >>> 31;
    buffer[pos] = value | (second << 7);
    buffer[(pos + 1) | 0] = value >> 7;
    pos = (pos + 1 + second) | 0;
  }
  writer.pos = pos;
  writer.close(start, writer.setAside);
  return true;
}

/** `bulk` writes the usual values. `write` takes over where it stops, to write an unusual one or to say what is wrong. */
function writeRun(
  writer: Writer,
  tag: number,
  list: readonly unknown[],
  write: Write,
  bulk: Bulk,
  type?: unknown,
): void {
  if (!Array.isArray(list)) throw invalidValue(tag, list, "an array");
  const { length } = list;
  if (length === 0) return;
  const start = writer.open(tag);
  const { setAside } = writer;
  let index = 0;
  try {
    while (index < length) {
      const to = Math.min(length, index + BATCH);
      writer.reserve((to - index) * WIDEST);
      index = bulk(writer, list, index, to, type as never);
      for (; index < to; index++) write(writer, 0, list[index] as never, type as never);
    }
  } catch (error) {
    throw inElement(error, tag, index);
  }
  writer.close(start, setAside);
}
