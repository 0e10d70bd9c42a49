const NUMBER = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const SHORT_INTEGER = /^-?\d{1,20}$/;

/** No 64-bit integer has more. */
const MAX_DIGITS = 20;

/** The value of a number such as `12`, `1.0` or `1e3`, if it is whole and not far beyond 64 bits. Nothing is rounded. */
export function exactInteger(text: string): bigint | undefined {
  if (SHORT_INTEGER.test(text)) return BigInt(text);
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
