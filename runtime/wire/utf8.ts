import { host } from "./platform.js";

/** Up to this many bytes, a loop here beats the fixed cost of a call into the platform. */
const SHORT_READ = 32;

const { utf8Slice, utf8Write } = host.Buffer?.prototype ?? {};
const encoder = new host.TextEncoder();
const strictDecoder = new host.TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const looseDecoder = new host.TextDecoder("utf-8", { fatal: false, ignoreBOM: true });

/** One array of each length, so that a single `fromCharCode` makes a flat string. */
const charCodes = Array.from({ length: SHORT_READ + 1 }, (_, length) => Array.from({ length }, () => 0));

/** Gives `undefined` for invalid UTF-8, or with `loose` a text that has U+FFFD in its place. */
export function readUtf8(bytes: Uint8Array, start: number, end: number, loose: boolean): string | undefined {
  const length = end - start;
  if (length <= SHORT_READ) {
    const codes = charCodes[length]!;
    let seen = 0;
    for (let i = 0; i < length; i++) seen |= codes[i] = bytes[start + i]!;
    if (seen < 128) return String.fromCharCode.apply(null, codes);
  }
  if (utf8Slice) {
    const text = utf8Slice.call(bytes, start, end);
    if (loose || !text.includes("\ufffd")) return text;
  }
  try {
    // A copy, since browsers refuse to decode shared memory.
    return (loose ? looseDecoder : strictDecoder).decode(new Uint8Array(bytes.subarray(start, end)));
  } catch {
    return undefined;
  }
}

/** Returns the number of bytes written. A lone surrogate becomes U+FFFD: ask `isWellFormed` too. */
export function writeUtf8(bytes: Uint8Array, start: number, text: string): number {
  if (utf8Write) return utf8Write.call(bytes, text, start, Math.min(bytes.length - start, text.length * 3));
  return encoder.encodeInto(text, bytes.subarray(start)).written;
}

export function utf8Length(text: string): number {
  return host.Buffer ? host.Buffer.byteLength(text) : encoder.encode(text).length;
}

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !/\p{Cs}/u.test(text);
}
