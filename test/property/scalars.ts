// Draws scalars, with a taste for the edges: of each varint width, of each number type, and of the codec's buffers.
import fc from "fast-check";

/** Where a length prefix widens, a string changes paths, or a buffer or the slab of results is full. */
const LENGTHS = [8, 16, 24, 28, 32, 43, 64, 120, 128, 128, 256, 1024, 4096, 5461, 8192, 16384, 16384, 32768, 65536];
const CHARACTERS = [
  ..."aZ0 _\"'\\/\n\t\0\x7f\x80éÿ\u07ff\u0800\u2028\ud7ff\ue000\ufeff\ufffd\uffff😀\u{10000}\u{10ffff}",
];
const WORDS = ["", "a", "__proto__", "constructor", "toString", "0", "10", "9", "-1", "true", "null", "NaN", "@type"];
const DOUBLES = [0, -0, 1, -1.5, 0.1, 1e21, 1e-7, 2 ** 53, 2 ** -149, 3.4028234663852886e38, NaN, Infinity, -Infinity];

/** `long` allows a value of many kilobytes. */
export function drawScalar(draw, scalar, { int64, long }) {
  if (scalar === "bool") return draw.chance(0.5);
  if (scalar === "string") return drawString(draw, long);
  if (scalar === "bytes") return drawBytes(draw, long);
  if (scalar === "double") return draw.chance(0.5) ? draw.from(fc.double) : draw.pick(DOUBLES);
  if (scalar === "float") return draw.chance(0.5) ? draw.from(fc.float) : Math.fround(draw.pick(DOUBLES));
  const signed = /^[is]/.test(scalar);
  if (scalar.endsWith("32")) return Number(drawInteger(draw, 32, signed));
  const value = drawInteger(draw, 64, signed);
  return int64 === "number" ? value % 2n ** 53n : value;
}

/** A length close to an edge, on either side. */
export function drawLength(draw, most) {
  return draw.pick(LENGTHS.filter((length) => length <= most)) + draw.int(-8, 3);
}

export function drawString(draw, long) {
  if (!draw.chance(0.7)) return draw.pick(WORDS);
  const short = draw.times(0, 4, () => draw.pick(CHARACTERS)).join("");
  if (!draw.chance(0.5)) return short;
  const filler = draw.pick(["x", "abcdefg", "é", "€", "😀", "aé€😀"]);
  const run = filler.repeat(Math.ceil(drawLength(draw, long ? Infinity : 128) / Buffer.byteLength(filler)));
  return draw.pick([run, run + short, short + run]);
}

export function drawBytes(draw, long) {
  const length = draw.chance(0.4) ? drawLength(draw, long ? Infinity : 128) : draw.int(0, 5);
  const [start, stride] = [draw.int(0, 255), draw.int(0, 255)];
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = start + index * stride + (index >> 8);
  return bytes;
}

function drawInteger(draw, bits, signed) {
  if (!draw.chance(0.8)) return BigInt(draw.int(0, 2));
  const power = 1n << BigInt(draw.chance(0.5) ? draw.pick([7, 14, 21, 28, 31, 32, 53, 56, 63, 64]) : draw.int(0, bits));
  const noise = () => (BigInt(draw.int(0, 2 ** 30 - 1)) * 0x9e3779b97f4a7c15n) % power;
  const magnitude = power + (draw.chance(0.4) ? noise() : BigInt(draw.int(-1, 1)));
  return signed ? BigInt.asIntN(bits, draw.chance(0.5) ? -magnitude : magnitude) : BigInt.asUintN(bits, magnitude);
}
