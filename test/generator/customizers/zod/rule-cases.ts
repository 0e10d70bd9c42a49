// Seeded fields with `buf.validate` rules, each with the values to try, in protobuf-es's form.
import fc from "fast-check";

const utf8 = (text) => new TextEncoder().encode(text);
const TEXTS = ["", "a", "ab", "abc", "ba", "é", "aé", "😀", "a😀", "€€", "a\nb", "\ufeffa"];
// Without the last text: unlike other implementations, the peer drops a byte order mark before it matches bytes.
const BYTES = [
  ...TEXTS.slice(0, -1).map(utf8),
  Uint8Array.of(255),
  Uint8Array.of(97, 255),
  new Uint8Array(4),
  new Uint8Array(16),
];
const FLOATS = [0, 0.1, 0.25, 1, -1, 2.5, Infinity, -Infinity];
const TIMES = [
  [0, 0],
  [0, 1_000_000],
  [1, 0],
  [1, 5_000_000],
  [-1, 0],
  [4e9, 0],
  [Math.floor(Date.now() / 1000) - 7200, 0],
].map(([seconds, nanos]) => ({ seconds: BigInt(seconds), nanos }));
const PATHS = ["a", "a.b", "ab", "c"];

const one = (values) => fc.constantFrom(...values);
const some = (values) => fc.subarray(values, { minLength: 1, maxLength: 3 }).map((list) => `[${list.join(", ")}]`);
const sets = (values) => ({ const: one(values), in: some(values), not_in: some(values) });
const either = (names, values) => fc.tuple(one(names), one(values));
const bounds = (values) => ({ lower: either(["gt", "gte"], values), upper: either(["lt", "lte"], values) });
const range = (values) => ({ ...sets(values), ...bounds(values) });
const counts = (...names) => Object.fromEntries(names.map((name) => [name, one([0, 1, 2, 3, 4])]));
const quoted = (bytes) => `"${Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;
const time = ({ seconds, nanos }) => `{ seconds: ${seconds} nanos: ${nanos} }`;

function contents(values) {
  const texts = values.map(quoted);
  const pattern = one(['"^a"', '"^.$"', '"(?i)B$"', '"^$"']);
  return {
    ...sets(texts),
    ...counts("len", "min_len", "max_len"),
    prefix: one(texts),
    suffix: one(texts),
    contains: one(texts),
    pattern,
  };
}

function integers(name) {
  const numbers = /^(u|fixed)/.test(name) ? [0, 1, 2, 5, 2 ** 32 - 1] : [0, 1, 2, 5, -1, -(2 ** 31)];
  return {
    type: name,
    name,
    values: name.endsWith("64") ? numbers.map(BigInt) : numbers,
    rules: range(numbers),
    isKey: true,
  };
}

const SCALARS = [
  ...["int", "uint", "sint", "fixed", "sfixed"].flatMap((name) => [integers(`${name}32`), integers(`${name}64`)]),
  ...["float", "double"].map((name) => ({
    type: name,
    name,
    values: [...FLOATS, -0, NaN],
    rules: { ...range(FLOATS.map((value) => `${value}`.replace("Infinity", "inf"))), finite: fc.boolean() },
  })),
  { type: "bool", name: "bool", values: [false, true], rules: { const: fc.boolean() }, isKey: true },
  {
    type: "string",
    name: "string",
    values: TEXTS,
    rules: {
      ...contents(TEXTS.map(utf8)),
      ...counts("len_bytes", "min_bytes", "max_bytes"),
      not_contains: one(['"a"', '""']),
    },
    isKey: true,
  },
  {
    type: "bytes",
    name: "bytes",
    values: BYTES,
    rules: { ...contents(BYTES), format: either(["ip", "ipv4", "ipv6", "uuid"], [true, false]) },
  },
];

const WRAPPERS = ["Double", "Float", "Int32", "UInt32", "Int64", "UInt64", "Bool", "String", "Bytes"].map((name) => ({
  ...SCALARS.find(({ type }) => type === name.toLowerCase()),
  type: `google.protobuf.${name}Value`,
  isWrapper: true,
}));

const MESSAGES = [
  { type: "google.protobuf.Duration", name: "duration", values: TIMES, rules: range(TIMES.map(time)) },
  {
    type: "google.protobuf.Timestamp",
    name: "timestamp",
    values: TIMES,
    rules: {
      ...bounds(TIMES.map(time)),
      const: one(TIMES.map(time)),
      within: one(["{ seconds: 60 }", "{ seconds: 86400 }"]),
    },
  },
  {
    type: "google.protobuf.Timestamp",
    name: "timestamp",
    values: TIMES,
    rules: { lt_now: fc.boolean(), gt_now: fc.boolean() },
  },
  {
    type: "google.protobuf.Any",
    name: "any",
    values: PATHS.map((typeUrl) => ({ typeUrl })),
    rules: { in: some(PATHS.map(quotedText)), not_in: some(PATHS.map(quotedText)) },
  },
  {
    type: "google.protobuf.FieldMask",
    name: "field_mask",
    values: [[], ["a"], ["a.b"], ["ab"], ["a", "c"], ["c", "a"]].map((paths) => ({ paths })),
    rules: { ...sets(PATHS.map(quotedText)), const: some(PATHS.map(quotedText)).map((paths) => `{ paths: ${paths} }`) },
  },
  { type: "Inner", values: [{ name: "" }, { name: "a" }] },
].map((kind) => ({ ...kind, isMessage: true }));

const ENUM = {
  type: "Color",
  name: "enum",
  values: [0, 1, 2, 7, -3],
  rules: { ...sets([0, 1, 2, 7]), defined_only: fc.boolean() },
};
const KINDS = [
  ...SCALARS,
  ...SCALARS.slice(-2),
  ...SCALARS.slice(-5),
  ...WRAPPERS,
  ...MESSAGES,
  ...MESSAGES,
  ENUM,
  ENUM,
  ENUM,
  ENUM,
];

export const SHARED = `
  enum Color { option allow_alias = true; COLOR_UNSPECIFIED = 0; COLOR_RED = 1; COLOR_ROUGE = 1; COLOR_BLUE = 2; }
  message Inner { string name = 1 [@.string.min_len = 1]; }`;

function quotedText(text) {
  return `"${text}"`;
}

/** Up to two of the rules, so that values both pass and fail. */
function drawRules(rules) {
  return fc
    .subarray(Object.keys(rules), { maxLength: Math.min(2, Object.keys(rules).length) })
    .chain((names) =>
      fc.tuple(...names.map((name) => rules[name].map((rule) => (Array.isArray(rule) ? rule : [name, rule])))),
    )
    .map((drawn) => drawn.map(([name, rule]) => `${name}: ${rule}`).join(" "));
}

const ignore = one([
  "",
  "",
  "",
  "ignore: IGNORE_IF_ZERO_VALUE",
  "ignore: IGNORE_IF_ZERO_VALUE",
  "ignore: IGNORE_ALWAYS",
]);
const required = one(["", "", "", "required: true"]);
const typed = ({ name, rules }) => (name ? drawRules(rules).map((text) => `${name}: { ${text} }`) : fc.constant(""));
const inner = (kind) => fc.tuple(ignore, typed(kind)).map((parts) => `{ ${parts.join(" ")} }`);
const elementOf = (kind) => one(kind.values).map((value) => (kind.isWrapper ? { value } : value));

const SHAPES = {
  singular: (kind) => ({
    declared: kind.type,
    rules: typed(kind),
    value: fc.option(one(kind.values), { nil: undefined }),
  }),
  optional: (kind) => ({ ...SHAPES.singular(kind), declared: `optional ${kind.type}` }),
  list: (kind) => ({
    declared: `repeated ${kind.type}`,
    rules: fc
      .tuple(
        drawRules({ ...counts("min_items", "max_items"), ...(kind.isMessage ? {} : { unique: fc.constant(true) }) }),
        inner(kind),
      )
      .map(([own, items]) => `repeated: { ${own} items: ${items} }`),
    value: fc.array(elementOf(kind), { maxLength: 3 }),
  }),
  map: (kind, key) => ({
    declared: `map<${key.type}, ${kind.type}>`,
    rules: fc
      .tuple(drawRules(counts("min_pairs", "max_pairs")), inner(key), inner(kind))
      .map(([own, keys, values]) => `map: { ${own} keys: ${keys} values: ${values} }`),
    value: fc.array(fc.tuple(one(key.values), elementOf(kind)), { maxLength: 2 }).map(Object.fromEntries),
  }),
};

/** Each is the body of a message with the fields `f` and `other`, and an arbitrary of its values. */
export function drawCases(seed, numRuns) {
  const keys = SCALARS.filter(({ isKey }) => isKey);
  const oneofRule = one(["", "", "", "", "", "required: true", "required: false"]);
  const cases = fc.tuple(one(KINDS), one(Object.keys(SHAPES)), one(keys)).chain(([kind, shape, key]) => {
    const { declared, rules, value } = SHAPES[shape](kind, key);
    return fc.tuple(required, ignore, rules, oneofRule).map(([...parts]) => {
      const oneof = parts.pop();
      const option = oneof && `option (buf.validate.message).oneof = { fields: ["f", "other"] ${oneof} };`;
      return {
        body: `${option} ${declared} f = 1 [@ = { ${parts.join(" ")} }]; bool other = 2;`,
        values: fc.record({ f: value, other: fc.boolean() }),
      };
    });
  });
  return fc.sample(cases, { seed, numRuns, unbiased: true });
}
