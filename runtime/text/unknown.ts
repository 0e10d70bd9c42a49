// Unknown fields, shown by number as protoc shows them.
import { type RawField, rawFields } from "../reflect/unknown.js";
import { isFault } from "../wire/fault.js";
import { readUint64 } from "../wire/read-scalars.js";
import { Reader } from "../wire/reader.js";
import { DELIMITED, END_GROUP, START_GROUP, VARINT } from "../wire/wire-type.js";
import type { Lines } from "./lines.js";
import { quoteBytes } from "./strings.js";

/** Bytes that parse as a message are shown as one, down to this many levels. */
const GUESSED_LEVELS = 10;

export function printUnknown(
  lines: Lines,
  fields: Iterable<RawField>,
  depthLeft: number,
  guesses: number = GUESSED_LEVELS,
): void {
  for (const { number, wireType, value } of fields) {
    const reader = new Reader(value, 0);
    if (wireType === VARINT) {
      lines.add(`${number}: ${readUint64(reader)}`);
    } else if (wireType === DELIMITED) {
      const bytes = value.subarray(reader.span());
      const inner = guesses > 0 && depthLeft > 0 && bytes.length > 0 ? tryFields(bytes, depthLeft - 1) : undefined;
      if (inner) lines.block(`${number}`, () => printUnknown(lines, inner, depthLeft - 1, guesses - 1));
      else lines.add(`${number}: ${quoteBytes(bytes)}`);
    } else if (wireType === START_GROUP) {
      lines.block(`${number}`, () =>
        printUnknown(lines, rawFields(withoutLastTag(value), depthLeft), depthLeft - 1, guesses),
      );
    } else {
      const digits = Array.from(value, (byte) => byte.toString(16).padStart(2, "0"));
      lines.add(`${number}: 0x${digits.reverse().join("")}`);
    }
  }
}

function tryFields(bytes: Uint8Array, depthLeft: number): RawField[] | undefined {
  try {
    return [...rawFields(bytes, depthLeft)];
  } catch (error) {
    if (isFault(error)) return undefined;
    throw error;
  }
}

/** Steps through a group, since the tag that ends it cannot be found from behind. */
function withoutLastTag(group: Uint8Array): Uint8Array {
  const reader = new Reader(group, Number.POSITIVE_INFINITY);
  let end = 0;
  for (; (reader.tag() & 7) !== END_GROUP; end = reader.pos) reader.skip();
  return group.subarray(0, end);
}
