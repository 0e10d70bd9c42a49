import { isWellFormed } from "../platform.js";
import { node } from "./node.js";
import * as portable from "./portable.js";

/** Up to this many characters, a loop here beats the fixed cost of a call into Node. */
const SHORT = 28;

/** From this many bytes beyond one per character, searching the output costs less than checking the text. */
const MANY_EXTRA_BYTES = 256;

const utf8Write = node.Buffer?.prototype.utf8Write;

/** Returns the number of bytes written, or -1 if the text has a lone surrogate. */
export function encodeUtf8(bytes: Uint8Array, start: number, text: string): number {
  const { length } = text;
  if (length <= SHORT) {
    let seen = 0;
    let i = 0;
    // Two at a time, which halves the loop's own checks.
    for (; i + 1 < length; i += 2) {
      const first = text.charCodeAt(i);
      const second = text.charCodeAt(i + 1);
      seen |= first | second;
      bytes[start + i] = first;
      bytes[start + i + 1] = second;
    }
    if (i < length) seen |= bytes[start + i] = text.charCodeAt(i);
    if (seen < 128) return length;
  }
  if (!utf8Write) return portable.encodeUtf8(bytes, start, text);
  const written = utf8Write.call(bytes, text, start, length * 3);
  if (written === length) return written;
  if (written - length >= MANY_EXTRA_BYTES && !hasReplacement(bytes, start, written)) return written;
  return isWellFormed(text) ? written : -1;
}

let replacement: Uint8Array | undefined;

/** Whether the bytes hold U+FFFD, which is what `utf8Write` makes of a lone surrogate. */
function hasReplacement(bytes: Uint8Array, start: number, length: number): boolean {
  replacement ??= Uint8Array.of(0xef, 0xbf, 0xbd);
  return node.Buffer!.from(bytes.buffer, bytes.byteOffset + start, length).includes(replacement);
}
