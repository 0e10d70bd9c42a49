// Each of these checks a value and writes it after its tag. A tag of 0 writes the value alone, as in a packed run.

import { invalidValue } from "./fault.js";
import { encodeUtf8 } from "./host/index.js";
import { isBytes } from "./platform.js";
import * as shared from "./words.js";
import type { Writer } from "./writer.js";

// Constants of our own, because V8 folds a module's constants into its code, but not its imports.
const asDouble = shared.asDouble;
const asFloat = shared.asFloat;
const asInt64 = shared.asInt64;
const HIGH = shared.HIGH;
const LOW = shared.LOW;
const words = shared.words;

export function writeInt32(writer: Writer, tag: number, value: number): void {
  if (!isInt32(value)) throw invalidValue(tag, value, "an int32");
  writeVarint(writer, tag, value, value >> 31);
}

export function writeUint32(writer: Writer, tag: number, value: number): void {
  if (!isUint32(value)) throw invalidValue(tag, value, "a uint32");
  writeVarint(writer, tag, value | 0, 0);
}

export function writeSint32(writer: Writer, tag: number, value: number): void {
  if (!isInt32(value)) throw invalidValue(tag, value, "an sint32");
  writeVarint(writer, tag, (value << 1) ^ (value >> 31), 0);
}

export function writeBool(writer: Writer, tag: number, value: boolean): void {
  if (typeof value !== "boolean") throw invalidValue(tag, value, "a bool");
  writeVarint(writer, tag, value ? 1 : 0, 0);
}

export function writeInt64(writer: Writer, tag: number, value: bigint): void {
  if (!isInt64(value)) throw invalidValue(tag, value, "an int64 bigint");
  asInt64[0] = value;
  writeVarint(writer, tag, words[LOW]!, words[HIGH]!);
}

export function writeUint64(writer: Writer, tag: number, value: bigint): void {
  if (!isUint64(value)) throw invalidValue(tag, value, "a uint64 bigint");
  asInt64[0] = value;
  writeVarint(writer, tag, words[LOW]!, words[HIGH]!);
}

export function writeSint64(writer: Writer, tag: number, value: bigint): void {
  if (!isInt64(value)) throw invalidValue(tag, value, "an sint64 bigint");
  asInt64[0] = value;
  const low = words[LOW]!;
  const high = words[HIGH]!;
  const sign = high >> 31;
  writeVarint(writer, tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
}

export function writeSfixed32(writer: Writer, tag: number, value: number): void {
  if (!isInt32(value)) throw invalidValue(tag, value, "an sfixed32");
  writeWord(writer, tag, value);
}

export function writeFixed32(writer: Writer, tag: number, value: number): void {
  if (!isUint32(value)) throw invalidValue(tag, value, "a fixed32");
  writeWord(writer, tag, value | 0);
}

export function writeFloat(writer: Writer, tag: number, value: number): void {
  if (!isFloat(value)) throw invalidValue(tag, value, "a float");
  asFloat[0] = value;
  writeWord(writer, tag, words[0]!);
}

export function writeSfixed64(writer: Writer, tag: number, value: bigint): void {
  if (!isInt64(value)) throw invalidValue(tag, value, "an sfixed64 bigint");
  asInt64[0] = value;
  writeWords(writer, tag);
}

export function writeFixed64(writer: Writer, tag: number, value: bigint): void {
  if (!isUint64(value)) throw invalidValue(tag, value, "a fixed64 bigint");
  asInt64[0] = value;
  writeWords(writer, tag);
}

export function writeDouble(writer: Writer, tag: number, value: number): void {
  if (typeof value !== "number") throw invalidValue(tag, value, "a double");
  asDouble[0] = value;
  writeWords(writer, tag);
}

export function writeString(writer: Writer, tag: number, value: string): void {
  if (typeof value !== "string") throw invalidValue(tag, value, "a string");
  const start = writer.open(tag);
  const { setAside } = writer;
  writer.reserve(value.length * 3);
  const written = encodeUtf8(writer.buffer, start, value);
  if (written < 0) throw invalidValue(tag, value, "well-formed Unicode", "utf8");
  writer.pos += written;
  writer.close(start, setAside);
}

export function writeBytes(writer: Writer, tag: number, value: Uint8Array): void {
  if (!isBytes(value)) throw invalidValue(tag, value, "a Uint8Array");
  writeVarint(writer, tag, value.length | 0, 0);
  writer.raw(value);
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

export function isInt64(value: unknown): value is bigint {
  return typeof value === "bigint" && BigInt.asIntN(64, value) === value;
}

export function isUint64(value: unknown): value is bigint {
  return typeof value === "bigint" && BigInt.asUintN(64, value) === value;
}

/** Rounding to 32 bits is what a float is for; turning a finite number into Infinity is not. */
export function isFloat(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(Math.fround(value)) === Number.isFinite(value);
}

/** Whether a float without presence is left out. -0 is not. */
export function isZero(value: number): boolean {
  return Object.is(value, 0);
}

/** Whether `bytes` without presence are left out. A value of the wrong type is not, so that it fails. */
export function isEmpty(value: Uint8Array): boolean {
  return isBytes(value) && value.length === 0;
}

export function writeVarint(writer: Writer, tag: number, lowHalf: number, highHalf: number): void {
  let pos = writer.tag(tag);
  const { buffer } = writer;
  let low = lowHalf;
  for (let high = highHalf; (high | (low >>> 7)) !== 0; high = (high >>> 7) | 0) {
    buffer[pos++] = low | 128;
    low = (low >>> 7) | (high << 25);
  }
  buffer[pos] = low;
  writer.pos = pos + 1;
}

function putWord(buffer: Uint8Array, pos: number, value: number): void {
  buffer[pos] = value;
  buffer[pos + 1] = value >> 8;
  buffer[pos + 2] = value >> 16;
  buffer[pos + 3] = value >> 24;
}

function writeWord(writer: Writer, tag: number, value: number): void {
  const pos = writer.tag(tag);
  putWord(writer.buffer, pos, value);
  writer.pos = pos + 4;
}

function writeWords(writer: Writer, tag: number): void {
  const pos = writer.tag(tag);
  putWord(writer.buffer, pos, words[LOW]!);
  putWord(writer.buffer, pos + 4, words[HIGH]!);
  writer.pos = pos + 8;
}
