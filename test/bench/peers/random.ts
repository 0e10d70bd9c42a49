// Seeded, so that every run measures the same messages.
let seed = 1;

/** An integer from 0 to `below - 1`. */
export function random(below) {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
}

export const pick = (choices) => choices[random(choices.length)];
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const noise = (length, encoding = "base64") => Buffer.from(times(length, () => random(256))).toString(encoding);
