// Text and memory with what every engine has. Browser bundles get this in place of `index.ts`: see "browser" in
// package.json.
import { isWellFormed } from "../platform.js";
import { utf8ToText, writeUtf8 } from "../utf8.js";

export { Writer as MessageWriter } from "../writer.js";

/** Up to this many bytes, a loop here beats the fixed cost of a call into the platform. */
const SHORT = 32;

/** One array of each length, so that a single `fromCharCode` makes a flat string. */
const charCodes: number[][] = [];

/** Gives `undefined` for invalid UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, _source?: unknown): string | undefined {
  const length = end - start;
  if (length <= SHORT) {
    charCodes[length] ??= [];
    const codes = charCodes[length];
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= codes[i] = bytes[start + i]!;
    if (seen < 128) return String.fromCharCode.apply(null, codes);
  }
  return utf8ToText(bytes.subarray(start, end));
}

/** Returns the number of bytes written, or -1 if the text has a lone surrogate. */
export function encodeUtf8(bytes: Uint8Array, start: number, text: string): number {
  const { length } = text;
  let code = length > SHORT ? 128 : 0;
  for (let i = 0; i < length && code < 128; i++) bytes[start + i] = code = text.charCodeAt(i);
  return code < 128 ? length : isWellFormed(text) ? writeUtf8(bytes.subarray(start), text) : -1;
}

/** An array that owns exactly its memory. The caller fills it completely. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(length);
}

/** A copy that owns exactly its memory. */
export function copyBytes(bytes: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> {
  // Not `slice`, which on a Buffer copies nothing.
  return new Uint8Array(bytes.subarray(start, end));
}
