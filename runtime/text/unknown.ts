// Unknown fields, shown by number as protoc shows them.
import { isFault } from "../wire/fault.js";
import { readUint64 } from "../wire/read-scalars.js";
import { Reader, readMessage } from "../wire/reader.js";
import { DELIMITED, END_GROUP, START_GROUP, VARINT } from "../wire/wire-type.js";
import type { Lines } from "./lines.js";
import { quoteBytes } from "./strings.js";

/** Bytes that parse as a message are shown as one, down to this many levels. */
const GUESSED_LEVELS = 10;

export function printUnknown(lines: Lines, fields: Uint8Array, depthLeft: number): void {
  printFields(lines, new Reader(fields, depthLeft), GUESSED_LEVELS);
}

function printFields(lines: Lines, reader: Reader, guesses: number): void {
  while (reader.more()) {
    const tag = reader.tag();
    const number = `${tag >>> 3}`;
    const wireType = tag & 7;
    if (wireType === VARINT) {
      lines.add(`${number}: ${readUint64(reader)}`);
    } else if (wireType === DELIMITED) {
      const bytes = reader.input.subarray(reader.span(), reader.pos);
      const depthLeft = reader.depthLeft - 1;
      if (guesses > 0 && depthLeft >= 0 && isMessage(bytes, depthLeft)) {
        lines.block(number, () => printFields(lines, new Reader(bytes, depthLeft), guesses - 1));
      } else {
        lines.add(`${number}: ${quoteBytes(bytes)}`);
      }
    } else if (wireType === START_GROUP) {
      lines.block(number, () => readMessage(reader, { $codec: { read: () => printFields(lines, reader, guesses) } }));
    } else {
      const start = reader.pos;
      reader.skip();
      const digits = Array.from(reader.input.subarray(start, reader.pos), (byte) => byte.toString(16).padStart(2, "0"));
      if (wireType !== END_GROUP) lines.add(`${number}: 0x${digits.reverse().join("")}`);
    }
  }
}

function isMessage(bytes: Uint8Array, depthLeft: number): boolean {
  const reader = new Reader(bytes, depthLeft);
  try {
    while (reader.more()) {
      reader.tag();
      reader.skip();
    }
    return bytes.length > 0;
  } catch (error) {
    if (isFault(error)) return false;
    throw error;
  }
}
