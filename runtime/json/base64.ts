import { allocate, decodeUtf8 } from "../wire/host/index.js";
import { node } from "../wire/host/node.js";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 0x3d;
const NOT_A_DIGIT = /[^\w+/-]/;

/** V8 keeps an array of up to 64 bytes on its heap. Handing one to Node moves it out, which costs more than a loop. */
const ON_HEAP = 64;

/** By character code, for the standard and the URL-safe alphabet. */
const digitValues = /* @__PURE__ */ (() => {
  const values = new Uint8Array(128);
  for (let value = 0; value < 64; value++) values[DIGITS.charCodeAt(value)] = value;
  values["-".charCodeAt(0)] = 62;
  values["_".charCodeAt(0)] = 63;
  return values;
})();

/** In the standard alphabet, with padding. */
export function toBase64(bytes: Uint8Array): string {
  const { length } = bytes;
  const native = node.Buffer?.prototype.base64Slice;
  if (native) return native.call(bytes, 0, length);
  const codes = new Uint8Array(Math.ceil(length / 3) * 4);
  for (let from = 0, to = 0; from < length; from += 3) {
    const group = ((bytes[from] as number) << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) codes[to++] = DIGITS.charCodeAt((group >> shift) & 63);
  }
  codes.fill(PADDING, Math.ceil((length * 4) / 3));
  return decodeUtf8(codes, 0, codes.length) as string;
}

/** Takes the standard and the URL-safe alphabet, with or without padding. Gives `undefined` for anything else. */
export function fromBase64(text: string): Uint8Array | undefined {
  const padding = text.length % 4 !== 0 ? 0 : text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  const digits = text.slice(0, text.length - padding);
  if (digits.length % 4 === 1 || NOT_A_DIGIT.test(digits)) return undefined;
  const length = Math.floor((digits.length * 3) / 4);
  const bytes = allocate(length);
  const native = length > ON_HEAP && node.Buffer?.prototype.base64Write;
  if (native) {
    native.call(bytes, text, 0, length);
    return bytes;
  }
  for (let from = 0, to = 0, bits = 0, bitCount = 0; to < length; from++) {
    bits = (bits << 6) | (digitValues[text.charCodeAt(from)] as number);
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes[to++] = bits >> bitCount;
  }
  return bytes;
}
