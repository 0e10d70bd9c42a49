import { asUint64, HIGH, LOW, words } from "../wire/words.js";

const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

/** No 64-bit integer has more. */
const MAX_DIGITS = 20;

/**
 * A literal such as `1e-400` or `4503599627370497.5`: it is no integer, but the nearest double is one. As a plain
 * number it would pass for an integer field.
 */
export class RoundedFraction {
  readonly literal: string;

  constructor(literal: string) {
    this.literal = literal;
  }

  /** Keeps it from passing for a JSON object. */
  get [Symbol.toStringTag](): string {
    return "RoundedFraction";
  }
}

/** Whether the text is a number in JSON's syntax, leading zeros allowed. */
export function isNumeric(text: string): boolean {
  return text.charCodeAt(0) <= 0x39 && NUMBER.test(text);
}

/**
 * The value of a number such as `12`, `1.0` or `1e3`, if it is whole and not far beyond 64 bits. Nothing is rounded.
 */
export function exactInteger(text: string): bigint | undefined {
  return plainInteger(text, 0, text.length) ?? anyInteger(text);
}

/** Plain digits of up to 64 bits, worked out in doubles, which is several times faster than `BigInt(text)`. */
export function plainInteger(text: string, from: number, end: number): bigint | undefined {
  const start = end - from > 1 && text.charCodeAt(from) === 0x2d ? from + 1 : from;
  if (end <= from || end - start > MAX_DIGITS) return undefined;
  let millions = 0;
  let rest = 0;
  for (let i = start; i < end; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    if (i < end - 6) millions = millions * 10 + digit;
    else rest = rest * 10 + digit;
  }
  const low = (millions >>> 0) * 1e6 + rest;
  const high = Math.floor(millions / 2 ** 32) * 1e6 + Math.floor(low / 2 ** 32);
  if (high >= 2 ** 32) return undefined;
  words[LOW] = low;
  words[HIGH] = high;
  return start === from ? asUint64[0] : -(asUint64[0] as bigint);
}

function anyInteger(text: string): bigint | undefined {
  const parts = NUMBER.exec(text);
  if (!parts) return undefined;
  const [, sign, whole = "", fraction = "", exponent = 0] = parts;
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return 0n;
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  const zeros = Number(exponent) + whole.length - end;
  if (zeros < 0 || end - start + zeros > MAX_DIGITS) return undefined;
  return BigInt(sign + digits.slice(start, end) + "0".repeat(zeros));
}

/** Gives `undefined` for what is no number, or too large for a double. */
export function parseDouble(text: string): number | undefined {
  if (text === "NaN" || text === "Infinity" || text === "-Infinity") return Number(text);
  const value = NUMBER.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}
