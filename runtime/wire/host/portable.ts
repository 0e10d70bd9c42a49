// Text and memory with what every engine has. Browser bundles get this in place of `index.ts`: see "browser" in
// package.json.
import { host } from "../platform.js";
import type { Reader } from "../reader.js";
import type { Codec } from "../table.js";
import type { Writer } from "../writer.js";

/** Up to this many bytes, a loop here beats the fixed cost of a call into the platform. */
const SHORT = 32;

const encoder = new host.TextEncoder();
const decoders = [true, false].map((fatal) => new host.TextDecoder("utf-8", { fatal, ignoreBOM: true }));

/** One array of each length, so that a single `fromCharCode` makes a flat string. */
const charCodes: number[][] = [];

/** Gives `undefined` for invalid UTF-8, or with `loose` a text that has U+FFFD in its place. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, loose: boolean): string | undefined {
  const length = end - start;
  if (length <= SHORT) {
    charCodes[length] ??= [];
    const codes = charCodes[length];
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= codes[i] = bytes[start + i]!;
    if (seen < 128) return String.fromCharCode.apply(null, codes);
  }
  try {
    // A copy, since browsers refuse to decode shared memory.
    return decoders[+loose]!.decode(new Uint8Array(bytes.subarray(start, end)));
  } catch {
    return undefined;
  }
}

/** Returns the number of bytes written. A lone surrogate becomes U+FFFD: ask `isWellFormed` too. */
export function encodeUtf8(bytes: Uint8Array, start: number, text: string): number {
  const { length } = text;
  let code = length > SHORT ? 128 : 0;
  for (let i = 0; i < length && code < 128; i++) bytes[start + i] = code = text.charCodeAt(i);
  return code < 128 ? length : encoder.encodeInto(text, bytes.subarray(start)).written;
}

/** Memory that the caller fills completely. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(length);
}

export function copyBytes({ input }: Reader, start: number, end: number): Uint8Array {
  // Not `slice`, which on a Buffer copies nothing.
  return new Uint8Array(input.subarray(start, end));
}

export function noBytes(): Uint8Array {
  return new Uint8Array(0);
}

/** Writes a whole message, and returns bytes that the writer will not touch again. */
export function produce(writer: Writer, codec: Codec<unknown>, message: unknown): Uint8Array<ArrayBuffer> {
  writer.body(0, message, codec);
  return writer.copyOut(0);
}
