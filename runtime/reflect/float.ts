/** Below this, every integer is a float. */
const EXACT_INTEGERS = 2 ** 24;
/** The largest power of ten that a double holds exactly. */
const LARGEST_EXACT_POWER = 1e22;
/** The one short decimal that gives another float when it is parsed directly, as Go does, than through a double. */
const AMBIGUOUS = 7.038531e-26;

/** The number with the fewest digits that rounds to the same 32-bit float as `value`: 0.1 for 0.10000000149011612. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  if (float === 0 || !Number.isFinite(float)) return float;
  const size = Math.abs(float);
  return Math.sign(float) * ((size < EXACT_INTEGERS && byDivision(size)) || byPrinting(size));
}

/**
 * Tries six digits, which also finds every shorter decimal, then seven, and so on. Dividing two exact doubles gives
 * just what parsing that decimal would.
 */
function byDivision(float: number): number | undefined {
  let power = 1;
  while (float * power < 1e5) power *= 10;
  for (; power <= LARGEST_EXACT_POWER; power *= 10) {
    const digits = Math.floor(float * power + 0.5);
    if (Math.fround(digits / power) === float) return digits / power;
  }
  return undefined;
}

/** Several times slower, for very large and very small floats. Nine digits are always enough. */
function byPrinting(float: number): number {
  for (let decimals = 0; ; decimals++) {
    const [mantissa = "", exponent] = float.toExponential(decimals).split("e");
    const digits = Number(mantissa.replace(".", ""));
    // At a power of two, more numbers round to the float from above than from below, so the next decimal up may do.
    // That happens for none in the range of `byDivision`.
    for (const candidate of [digits, digits + 1]) {
      const short = Number(`${candidate}e${Number(exponent) - decimals}`);
      if (Math.fround(short) === float && short !== AMBIGUOUS) return short;
    }
  }
}
