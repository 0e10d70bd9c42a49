import { spend } from "./budget.js";
import { copyBytes, decodeUtf8 } from "./host/index.js";
import { failAt, type Reader } from "./reader.js";
import { isTemporary } from "./temporary.js";
import { utf8ToTextLossy } from "./utf8.js";
import * as shared from "./words.js";

// Constants of our own, because V8 folds a module's constants into its code, but not its imports.
const asDouble = shared.asDouble;
const asFloat = shared.asFloat;
const asInt64 = shared.asInt64;
const asUint64 = shared.asUint64;
const HIGH = shared.HIGH;
const LOW = shared.LOW;
const words = shared.words;

export function readInt32(reader: Reader): number {
  const byte = reader.input[reader.pos]!;
  if (!(byte < 128)) return reader.varint();
  reader.pos++;
  return byte;
}

export function readUint32(reader: Reader): number {
  return readInt32(reader) >>> 0;
}

export function readSint32(reader: Reader): number {
  const zigzag = readInt32(reader);
  return (zigzag >>> 1) ^ -(zigzag & 1);
}

export function readBool(reader: Reader): boolean {
  return (reader.varint() | reader.high) !== 0;
}

export function readInt64(reader: Reader): bigint {
  words[LOW] = reader.varint();
  words[HIGH] = reader.high;
  return asInt64[0]!;
}

export function readUint64(reader: Reader): bigint {
  words[LOW] = reader.varint();
  words[HIGH] = reader.high;
  return asUint64[0]!;
}

export function readSint64(reader: Reader): bigint {
  const low = reader.varint();
  const { high } = reader;
  const sign = -(low & 1);
  words[LOW] = ((low >>> 1) | (high << 31)) ^ sign;
  words[HIGH] = (high >>> 1) ^ sign;
  return asInt64[0]!;
}

export function readSfixed32(reader: Reader): number {
  const { input, pos } = reader;
  reader.pos = pos + 4;
  return input[pos]! | (input[pos + 1]! << 8) | (input[pos + 2]! << 16) | (input[pos + 3]! << 24);
}

export function readFixed32(reader: Reader): number {
  return readSfixed32(reader) >>> 0;
}

export function readFloat(reader: Reader): number {
  words[0] = readSfixed32(reader);
  return asFloat[0]!;
}

export function readSfixed64(reader: Reader): bigint {
  readWords(reader);
  return asInt64[0]!;
}

export function readFixed64(reader: Reader): bigint {
  readWords(reader);
  return asUint64[0]!;
}

export function readDouble(reader: Reader): number {
  readWords(reader);
  return asDouble[0]!;
}

export function readString(reader: Reader): string {
  const start = reader.span();
  return (
    decodeUtf8(reader.input, start, reader.pos, reader) ?? failAt(reader, start, "invalid UTF-8", { code: "utf8" })
  );
}

/** A string whose schema asks for no UTF-8 validation. */
export function readLooseString(reader: Reader): string {
  const { input } = reader;
  const start = reader.span();
  return decodeUtf8(input, start, reader.pos, reader) ?? utf8ToTextLossy(input.subarray(start, reader.pos));
}

export function readBytes(reader: Reader, _type?: unknown, earlier?: unknown): Uint8Array<ArrayBuffer> {
  countElement(reader, earlier);
  return copyBytes(reader.input, reader.span(), reader.pos);
}

/** The value of an absent `bytes` field. Each is new, so that transferring one harms no other message. */
export function noBytes(): Uint8Array<ArrayBuffer> {
  return new Uint8Array(0);
}

export function readBytesView(reader: Reader, _type?: unknown, earlier?: unknown): Uint8Array {
  countElement(reader, earlier);
  const { input } = reader;
  const start = reader.span();
  // The runtime's own bytes are not shared: merged input, and the zeros that stand for an entry's missing value.
  if (start === reader.pos || reader.origin || isTemporary(input)) return copyBytes(input, start, reader.pos);
  return new Uint8Array(input.buffer, input.byteOffset + start, reader.pos - start);
}

/** For `maxValues`. Singular fields were counted with their message, and only elements come with an `earlier`. */
function countElement({ budget }: Reader, earlier: unknown): void {
  if (budget !== undefined && earlier !== undefined) spend(budget, 1);
}

function readWords(reader: Reader): void {
  words[LOW] = readSfixed32(reader);
  words[HIGH] = readSfixed32(reader);
}
