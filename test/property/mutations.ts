// Small damage to valid input: enough to be wrong, and little enough to get past the first checks.
const BYTES = [0, 1, 2, 3, 4, 7, 8, 10, 11, 12, 0x7f, 0x80, 0xc0, 0xed, 0xf4, 0xff];
const VARINTS = ["ffffffff07", "ffffffff0f", "8080808010", "ffffffffffffffffff01", "8080808080808080808000"];

const MARKS = [..."{}[]<>:,;\"'\\#-+./ \n\0é\ud800\ufeff"];
const NUMBERS = `0 -0 -1 1.5 1e3 1e-400 1e400 1e39 1e99999999999 0e99999999999 01 0x 0x7f 1f .5 5. 2147483648 4294967296
  9007199254740993 9223372036854775808 18446744073709551616 -9223372036854775809 nan -inf Infinity`.split(/\s+/);
const STRINGS =
  String.raw`null true t {} [] [null] [[]] {"":{}} "" "NaN" "1e2" "-" "=" "a" "\ud800" "\u0000" "\xff" "\400"
  "\U00110000" "__proto__" "constructor" "@type" "[a.b]" [a.b] [a/b] __proto__ constructor "1.0000000001s" "-0.5s"
  "315576000001s" "0000-01-01T00:00:00Z" "2023-02-29T00:00:00Z" "9999-12-31T23:59:59-23:59" "a_b,,"
  "type.googleapis.com/google.protobuf.Any" "/google.protobuf.Value"`.split(/\s+/);
const TOKEN = /"(?:[^"\\]|\\.)*"|[\w.+-]+|\s+|./gs;

export function mutateBytes(draw, bytes) {
  const novelty = () =>
    draw.chance(0.2)
      ? Buffer.from(draw.pick(VARINTS), "hex")
      : [draw.chance(0.5) ? draw.int(0, 255) : draw.pick(BYTES)];
  const mutated = Uint8Array.from(mutate(draw, [...bytes], novelty));
  // The low bits of a tag are its wire type, and a small change to a length keeps it plausible.
  if (draw.chance(0.3)) mutated[draw.int(0, mutated.length - 1)] ^= 1 << draw.int(0, 7);
  return mutated;
}

/** For JSON and the text format. */
export function mutateText(draw, text) {
  const novelty = () => [draw.pick(draw.pick([NUMBERS, STRINGS, MARKS]))];
  if (draw.chance(0.3)) return mutate(draw, [...text], novelty).join("");
  const tokens = text.match(TOKEN) ?? [];
  if (draw.chance(0.5)) return mutate(draw, tokens, novelty).join("");
  // A wrong value in the place of a right one leaves the syntax whole.
  const values = tokens.flatMap((token, index) => (/^["\w-]/.test(token) && tokens[index + 1] !== ":" ? [index] : []));
  tokens[draw.pick(values) ?? 0] = draw.pick(draw.pick([NUMBERS, STRINGS, NUMBERS.map((number) => `"${number}"`)]));
  return tokens.join("");
}

function mutate(draw, original, novelty) {
  let items = original;
  for (let left = draw.pick([1, 1, 1, 2, 4]); left > 0; left--) {
    const at = draw.int(0, items.length);
    const from = draw.int(0, items.length);
    const [removed, added] = draw.pick([
      () => [1, novelty()],
      () => [1, novelty()],
      () => [0, novelty()],
      () => [draw.int(1, 4), []],
      () => [0, items.slice(from, from + draw.int(1, 30))],
      () => [
        0,
        Array(draw.pick([2, 2, 120, 120, 1000]))
          .fill(items.slice(at, at + draw.int(1, 4)))
          .flat(),
      ],
      () => [items.length, []],
    ])();
    items = [...items.slice(0, at), ...added, ...items.slice(at + removed)];
  }
  return items;
}
