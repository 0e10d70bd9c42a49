// Cuts an encoded message into its fields, without knowing its type.
import { readBytesView } from "../../runtime/wire/read-scalars.js";
import { DEFAULT_MAX_DEPTH, Reader } from "../../runtime/wire/reader.js";
import { END_GROUP, START_GROUP } from "../../runtime/wire/wire-type.js";

/** One occurrence of a field: its wire type, and the bytes after its tag. */
export interface WireRecord {
  readonly wireType: number;
  readonly bytes: Uint8Array;
}

export function readerOf(bytes: Uint8Array): Reader {
  return new Reader(bytes, DEFAULT_MAX_DEPTH);
}

/** The records of an encoded message, by field number. */
export function recordsIn(message: Uint8Array | undefined): Map<number, WireRecord[]> {
  const records = new Map<number, WireRecord[]>();
  if (message === undefined) return records;
  for (const reader = readerOf(message); reader.more(); ) {
    const tag = reader.tag();
    const start = reader.pos;
    reader.skip();
    const earlier = records.get(tag >>> 3) ?? [];
    earlier.push({ wireType: tag & 7, bytes: message.subarray(start, reader.pos) });
    records.set(tag >>> 3, earlier);
  }
  return records;
}

/** The encoded message that these records of one field hold. Several occurrences of a message merge into one. */
export function messageIn(records: readonly WireRecord[]): Uint8Array {
  const parts = records.map(({ wireType, bytes }) =>
    wireType === START_GROUP ? withoutEndTag(bytes) : readBytesView(readerOf(bytes)),
  );
  return parts.length === 1 ? (parts[0] as Uint8Array) : Buffer.concat(parts);
}

function withoutEndTag(group: Uint8Array): Uint8Array {
  const reader = readerOf(group);
  for (let start = 0; ; start = reader.pos) {
    if ((reader.tag() & 7) === END_GROUP) return group.subarray(0, start);
    reader.skip();
  }
}
