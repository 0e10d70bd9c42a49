// The fields in `$unknown`, taken apart and put together.
import { invalidValue } from "../wire/fault.js";
import { isBytes } from "../wire/platform.js";
import { Reader } from "../wire/reader.js";
import type { Layout, Message } from "./layout.js";
import { at } from "./place.js";

/** One encoded field. */
export interface RawField {
  readonly number: number;
  readonly wireType: number;
  /** The whole field, with its tag. */
  readonly bytes: Uint8Array;
  /** What follows the tag. */
  readonly value: Uint8Array;
}

/** `$unknown` counts only where the type keeps unknown fields, as in `encode`. */
export function unknownOf(layout: Layout, message: Message): Uint8Array | undefined {
  const { $unknown } = message;
  if ($unknown === undefined || layout.type.$codec.unknownFields !== "keep") return undefined;
  if (!isBytes($unknown)) throw at(invalidValue(0, $unknown, "a Uint8Array"), ".$unknown");
  return $unknown;
}

export function* rawFields(bytes: Uint8Array, maxDepth: number): Generator<RawField> {
  const reader = new Reader(bytes, maxDepth);
  while (reader.more()) {
    const start = reader.pos;
    const tag = reader.tag();
    const afterTag = reader.pos;
    reader.skip();
    const { pos } = reader;
    yield {
      number: tag >>> 3,
      wireType: tag & 7,
      bytes: bytes.subarray(start, pos),
      value: bytes.subarray(afterTag, pos),
    };
  }
}

/** Joins byte arrays into a new one. */
export function concat(parts: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** The bytes of an unsigned 32-bit varint. */
export function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest > 127; rest >>>= 7) bytes.push((rest & 127) | 128);
  bytes.push(rest);
  return bytes;
}
