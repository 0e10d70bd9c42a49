import { LOW } from "../words.js";
import { node } from "./node.js";
import * as portable from "./portable.js";
import { LONGEST_SHORT, shortAscii } from "./short-ascii.js";
import { cachedAscii, LONGEST_CACHED, type Source } from "./string-cache.js";

const { utf8Slice, ucs2Slice } = node.Buffer?.prototype ?? {};

/** How many UTF-16 units `decodeDense` gathers before it makes a string of them. */
const CHUNK = 8192;
const units = new Uint16Array(CHUNK + 1);
const unitBytes = new Uint8Array(units.buffer);

/** Gives `undefined` for invalid UTF-8. With a `source`, whose input `bytes` is, short strings come from a cache. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, source?: Source): string | undefined {
  const length = end - start;
  if (length === 0) return "";
  if (source && length <= LONGEST_CACHED) return cachedAscii(source, start, length) ?? decodeAny(bytes, start, end);
  return (length <= LONGEST_SHORT ? shortAscii(bytes, start, length) : undefined) ?? decodeAny(bytes, start, end);
}

function decodeAny(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (utf8Slice !== undefined) {
    const text = isDense(bytes, start, end) ? decodeDense(bytes, start, end) : utf8Slice.call(bytes, start, end);
    // Node puts U+FFFD for what is invalid, but a valid text may hold it too.
    if (text !== undefined && !text.includes("\ufffd")) return text;
  }
  return portable.decodeUtf8(bytes, start, end);
}

/** Whether a sample finds mostly other bytes than ASCII. On such text V8 takes three times as long as a loop here. */
function isDense(bytes: Uint8Array, start: number, end: number): boolean {
  const step = (end - start) >>> 2;
  const high = (bytes[start + step]! >> 7) + (bytes[start + 2 * step]! >> 7) + (bytes[start + 3 * step]! >> 7);
  // `ucs2Slice` reads little-endian units.
  return high > 1 && LOW === 0 && ucs2Slice !== undefined;
}

/** Gives `undefined` for invalid UTF-8: a stray or missing continuation, an overlong form, a surrogate. */
function decodeDense(bytes: Uint8Array, start: number, end: number): string | undefined {
  let text = "";
  for (let pos = start; pos < end; ) {
    const limit = Math.min(end, pos + CHUNK);
    let count = 0;
    while (pos < limit) {
      let code = bytes[pos++]!;
      if (code > 127) {
        // A continuation is 10xxxxxx, so these are below 64 if they are valid.
        const second = bytes[pos++]! ^ 128;
        if (code < 0xe0) {
          if (code < 0xc2 || second > 63) return undefined;
          code = ((code & 31) << 6) | second;
        } else if (code < 0xf0) {
          const third = bytes[pos++]! ^ 128;
          code = ((code & 15) << 12) | (second << 6) | third;
          if ((second | third) > 63 || code < 0x800 || (code & 0xf800) === 0xd800) return undefined;
        } else {
          const third = bytes[pos++]! ^ 128;
          const fourth = bytes[pos++]! ^ 128;
          code = ((code & 15) << 18) | (second << 12) | (third << 6) | fourth;
          if ((second | third | fourth) > 63 || code < 0x10000 || code > 0x10ffff) return undefined;
          units[count++] = 0xd7c0 + (code >> 10);
          code = 0xdc00 | (code & 1023);
        }
      }
      units[count++] = code;
    }
    if (pos > end) return undefined;
    text += ucs2Slice!.call(unitBytes, 0, count * 2);
  }
  return text;
}
