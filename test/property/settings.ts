// Draws configs: settings at the top, and rules aimed at messages, enums, oneofs and fields.
const CHOICES = {
  int64: ["bigint", "string", "number"],
  bytes: ["copy", "view"],
  maps: ["map", "sorted", "record"],
  unknownFields: ["keep", "strip", "reject"],
  omittable: [false, true],
  enumPrefix: ["strip", "keep"],
};

const TOP_CHOICES = {
  cachedSize: ["keep", "keep", "strip"],
  wellKnownTypes: ["import", "import", "generate"],
  required: [false, false, true],
  date: [false, true, true],
  json: [false, true, true],
  unwrap: [false, true, true],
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

/** Any three in a row have every value of every setting at the top. `box` is the path of a module with `BOX_SOURCE`. */
export function drawConfigs(draw, count, targets, box) {
  const orders = Object.entries({ ...CHOICES, ...TOP_CHOICES }).map(([key, values]) => [key, draw.shuffled(values)]);
  return Array.from({ length: count }, (_, index) => {
    const top = Object.fromEntries(orders.map(([key, values]) => [key, values[index % values.length]]));
    const { date, json, unwrap, required, ...settings } = top;
    const conversions = Object.entries({ date, json, unwrap }).filter(([, isOn]) => isOn);
    const rules = [
      ...conversions.map(([convert]) => ({ match: ".", convert })),
      ...targets.flatMap((target) => drawRule(draw, target, box, required)),
    ];
    return { ...settings, ...(required && { required }), rules };
  });
}

function drawRule(draw, { match, isField, canBeRequired }, box, inheritsRequired) {
  const drawn = Object.entries(CHOICES).filter(() => draw.chance(0.08));
  const rule = Object.fromEntries(drawn.map(([key, values]) => [key, draw.pick(values)]));
  // Lifting a whole message's requirements frees inherited ones to close a cycle with those that the peer still has.
  if (draw.chance(0.2) && (isField || canBeRequired || !inheritsRequired)) rule.required = canBeRequired === true;
  if (isField && draw.chance(0.08)) rule.convert = { from: box, name: "box" };
  return Object.keys(rule).length > 0 ? [{ match, ...rule }] : [];
}
