const fromCodes = String.fromCharCode;

/** The longest string that `shortAscii` takes. */
export const LONGEST_SHORT = 16;

/**
 * Gives `undefined` unless all of the 1 to 16 bytes are ASCII. Unrolled, because one call with every code as an
 * argument takes half the time of `apply`, and a third of that of a call into Node.
 */
export function shortAscii(bytes: Uint8Array, at: number, length: number): string | undefined {
  const a = bytes[at]!;
  let seen = a;
  if (length === 1) return seen < 128 ? fromCodes(a) : undefined;
  const b = bytes[at + 1]!;
  seen |= b;
  if (length === 2) return seen < 128 ? fromCodes(a, b) : undefined;
  const c = bytes[at + 2]!;
  seen |= c;
  if (length === 3) return seen < 128 ? fromCodes(a, b, c) : undefined;
  const d = bytes[at + 3]!;
  seen |= d;
  if (length === 4) return seen < 128 ? fromCodes(a, b, c, d) : undefined;
  const e = bytes[at + 4]!;
  seen |= e;
  if (length === 5) return seen < 128 ? fromCodes(a, b, c, d, e) : undefined;
  const f = bytes[at + 5]!;
  seen |= f;
  if (length === 6) return seen < 128 ? fromCodes(a, b, c, d, e, f) : undefined;
  const g = bytes[at + 6]!;
  seen |= g;
  if (length === 7) return seen < 128 ? fromCodes(a, b, c, d, e, f, g) : undefined;
  const h = bytes[at + 7]!;
  seen |= h;
  if (length === 8) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h) : undefined;
  const i = bytes[at + 8]!;
  seen |= i;
  if (length === 9) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i) : undefined;
  const j = bytes[at + 9]!;
  seen |= j;
  if (length === 10) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j) : undefined;
  const k = bytes[at + 10]!;
  seen |= k;
  if (length === 11) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k) : undefined;
  const l = bytes[at + 11]!;
  seen |= l;
  if (length === 12) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l) : undefined;
  const m = bytes[at + 12]!;
  seen |= m;
  if (length === 13) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l, m) : undefined;
  const n = bytes[at + 13]!;
  seen |= n;
  if (length === 14) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l, m, n) : undefined;
  const o = bytes[at + 14]!;
  seen |= o;
  if (length === 15) return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) : undefined;
  const p = bytes[at + 15]!;
  seen |= p;
  return seen < 128 ? fromCodes(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p) : undefined;
}
