// Draws configs: settings at the top, and rules aimed at messages, enums, oneofs and fields.
const CHOICES = {
  int64: ["bigint", "string", "number"],
  bytes: ["copy", "view"],
  maps: ["map", "sorted", "record"],
  unknownFields: ["keep", "strip", "reject"],
  omittable: [false, true],
  enumPrefix: ["strip", "keep"],
};

/** Each combination of `--strip unknown-fields` and `--strip cached-size`. */
export const STRIP_CONFIGS = ["keep", "strip"].flatMap((unknownFields) =>
  ["keep", "strip"].map((cachedSize) => ({ unknownFields, cachedSize })),
);

/** A converter of the user's own that fits any field. */
export const BOX_SOURCE = `export const box: { decode<T>(wire: T): { boxed: T }; encode<T>(value: { boxed: T }): T } = {
  decode: (boxed) => ({ boxed }),
  encode: ({ boxed }) => boxed,
};
`;

/** `box` is the path of a module with `BOX_SOURCE`. */
export function drawConfig(draw, targets, box) {
  const settings = (probability) => {
    const drawn = Object.entries(CHOICES).filter(() => draw.chance(probability));
    return Object.fromEntries(drawn.map(([key, values]) => [key, draw.pick(values)]));
  };
  const conversions = ["date", "json", "unwrap"].filter(() => draw.chance(0.6));
  const aimed = targets.flatMap(({ match, isField, canBeRequired }) => {
    const rule = settings(0.08);
    if (draw.chance(0.15)) rule.required = canBeRequired === true;
    if (isField && draw.chance(0.08)) rule.convert = { from: box, name: "box" };
    return Object.keys(rule).length > 0 ? [{ match, ...rule }] : [];
  });
  return {
    ...settings(0.8),
    ...(draw.chance(0.3) && { required: true }),
    cachedSize: draw.chance(0.2) ? "strip" : "keep",
    wellKnownTypes: draw.chance(0.25) ? "generate" : "import",
    rules: [...conversions.map((convert) => ({ match: ".", convert })), ...aimed],
  };
}
