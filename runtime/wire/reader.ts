import { type Budget, costOf, spend } from "./budget.js";
import type { ErrorCode } from "./errors.js";
import { type Fault, fault, inField } from "./fault.js";
import type { Codec } from "./table.js";
import { DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP, VARINT } from "./wire-type.js";
import { Writer } from "./writer.js";

export const DEFAULT_MAX_DEPTH = 100;

export interface Readable {
  readonly $codec: Pick<Codec<unknown>, "read" | "unknownFields" | "cost">;
}

/**
 * A place in encoded bytes, and what every message needs there: tags, lengths, nesting and unknown fields.
 * Values are read by free functions, so that a bundle holds only those that its schemas use. Read functions from
 * another installed runtime may receive this reader, so never remove or change a member.
 *
 * Reading a number checks no bounds. A read past `end` leaves `pos` past it, and `more` fails then, which every loop
 * asks before it hands out a value.
 */
export class Reader {
  // Declared and not initialised, so that the engine never sees `undefined` in them.
  declare readonly input: Uint8Array;
  declare pos: number;
  declare end: number;
  declare lastTag: number;
  /** The high half of the last `varint`. */
  declare high: number;
  declare depthLeft: number;
  declare readonly budget: Budget | undefined;
  /** The tag that ends the group being read; 0 outside a group. */
  declare groupEnd: number;
  /** A stack of the unknown fields of the messages being read. */
  declare unknown: Writer | undefined;
  /** Made by the cache of strings. */
  declare identity: object | undefined;
  /** Maps an offset to that in the caller's bytes. Set only when `input` was rewritten to merge messages. */
  declare origin: ((offset: number) => number) | undefined;

  constructor(input: Uint8Array, maxDepth: number, budget?: Budget) {
    this.input = input;
    this.end = input.length;
    this.depthLeft = maxDepth;
    this.budget = budget;
    this.pos = this.lastTag = this.groupEnd = this.high = 0;
    this.unknown = this.identity = this.origin = undefined;
  }

  /** Whether the message has more fields. Fails if the last value went past the end. */
  more(): boolean {
    return this.pos < this.end || (this.pos > this.end && cutOff(this));
  }

  tag(): number {
    const byte = this.input[this.pos]!;
    if (byte < 128) this.pos++;
    this.lastTag = byte < 128 ? byte : readLongTag(this);
    return this.lastTag;
  }

  /** Returns the low half of a varint. */
  varint(): number {
    const { input } = this;
    let pos = this.pos;
    let low = 0;
    let high = 0;
    let shift = 0;
    let byte: number;
    do {
      byte = input[pos++]!;
      low |= (byte & 127) << shift;
      shift += 7;
    } while (byte > 127 && shift < 35);
    if (shift === 35) {
      for (high = (byte & 127) >> 4; byte > 127; shift += 7) {
        if (shift > 63) throw malformed(this, "invalid varint");
        byte = input[pos++]!;
        // A shift counts modulo 32.
        high |= (byte & 127) << shift;
      }
    }
    this.pos = pos;
    this.high = high;
    return low;
  }

  /** Reads a length and steps over that many bytes. Returns where they start. */
  span(): number {
    let length = this.input[this.pos]!;
    if (length < 128) this.pos++;
    else length = this.varint() | (this.high === 0 ? 0 : -1);
    const start = this.pos;
    if (length < 0 || length > this.end - start) cutOff(this);
    this.pos = start + length;
    return start;
  }

  /** Reads a length, and makes `end` the end of those bytes. */
  enter(): void {
    const start = this.span();
    this.end = this.pos;
    this.pos = start;
  }

  /** Reads fields up to `end`. */
  body(codec: Readable["$codec"]): unknown {
    if (this.budget !== undefined) spend(this.budget, costOf(codec));
    const mark = this.unknown?.pos ?? 0;
    const message = codec.read(this);
    const { unknown } = this;
    if (unknown !== undefined && unknown.pos > mark) {
      if (codec.unknownFields === "keep") (message as { $unknown?: Uint8Array }).$unknown = unknown.copyOut(mark);
      unknown.pos = mark;
    }
    return message;
  }

  /** Steps over the value of the last tag. The end of the current group arrives here too, and ends its loop. */
  skip(): void {
    const tag = this.lastTag;
    const wireType = tag < 8 ? -1 : tag & 7;
    if (wireType === VARINT) this.varint();
    else if (wireType === FIXED64) this.pos += 8;
    else if (wireType === DELIMITED) this.span();
    else if (wireType === START_GROUP) readMessage(this, SKIPPED);
    else if (wireType === FIXED32) this.pos += 4;
    else if (wireType === END_GROUP && tag === this.groupEnd) {
      this.groupEnd = 0;
      this.end = this.pos;
    } else throw malformed(this, "invalid tag");
    this.more();
  }

  /** Keeps a field that the message does not know. */
  keep(): void {
    const { lastTag, pos } = this;
    this.skip();
    if ((lastTag & 7) !== END_GROUP) stash(this, lastTag, pos);
  }
}

/**
 * Reads a message or a group. If the field has an `earlier` value, the two must merge: this then throws a provisional
 * fault, and `decode` starts over on input that `mergeOccurrences` has rewritten.
 */
export function readMessage<T>(reader: Reader, type: Readable, earlier?: unknown): T {
  const { lastTag, end, groupEnd } = reader;
  if (earlier) throw fault(lastTag, "merge", { provisional: true });
  if (!(--reader.depthLeft >= 0)) throw malformed(reader, "nested deeper than maxDepth", "maxDepth");
  const isGroup = (lastTag & 7) === START_GROUP;
  if (!isGroup) reader.enter();
  reader.groupEnd = isGroup ? lastTag + 1 : 0;
  try {
    const message = reader.body(type.$codec);
    if (reader.groupEnd !== 0) throw fault(0, "the group has no end", { code: "truncated" });
    reader.depthLeft++;
    reader.end = end;
    reader.groupEnd = groupEnd;
    return message as T;
  } catch (error) {
    throw inField(error, lastTag);
  }
}

/** Adds a tag, and what was read from `start` on, to the unknown fields. */
export function stash(reader: Reader, tag: number, start: number): void {
  reader.unknown ??= new Writer();
  const { unknown } = reader;
  unknown.pos = unknown.tag(tag);
  unknown.copy(reader.input.subarray(start, reader.pos));
}

function readLongTag(reader: Reader): number {
  const start = reader.pos;
  reader.lastTag = 0;
  const tag = reader.varint() >>> 0;
  if (reader.high !== 0 || reader.pos - start > 5) throw malformed(reader, "invalid tag");
  return tag;
}

/** Where the reader is in the caller's input. After a value that is cut off, `pos` may lie past the end. */
export function offsetOf({ pos, end, origin }: Reader): number {
  const offset = Math.min(pos, end);
  return origin?.(offset) ?? offset;
}

/** Fails on the value of the last tag. Going back to its `start` makes that the error's position. */
export function failAt(reader: Reader, start: number, reason: string, details: Partial<Fault>): never {
  reader.pos = start;
  throw fault(reader.lastTag, reason, details);
}

function malformed(reader: Reader, reason: string, code: ErrorCode = "malformed"): Fault {
  return fault(reader.lastTag, `${reason}, at byte ${offsetOf(reader)}`, { code });
}

function cutOff(reader: Reader): never {
  throw malformed(reader, "the value is cut off", "truncated");
}

const SKIPPED: Readable = {
  $codec: {
    read(reader) {
      while (reader.more()) {
        reader.tag();
        reader.skip();
      }
    },
  },
};
