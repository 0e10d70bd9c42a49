import { isIPv6 } from "node:net";
import { create } from "@bufbuild/protobuf";
import { createValidator } from "@bufbuild/protovalidate";
import fc from "fast-check";
import { re2 } from "strictproto/runtime/v1";
import t from "tap";
import { RuledProject, schema } from "./validate.ts";

const seed = Number(process.env.SEED ?? 1);
const IPS = [
  "10.0.0.0",
  "255.1.2.3",
  "::",
  "::1",
  "1:2:3:4:5:6:7:8",
  "fe80::a%en1",
  "::ffff:1.2.3.4",
  "1:2:3:4:5:6:1.2.3.4",
];
const PREFIXES = ["10.0.0.0/8", "1.2.3.4/32", "0.0.0.0/0", "2001:db8::/32", "::1/128", "1::1.2.0.0/112", "ff00::/8"];
const HOSTS = ["example.com", "a-b.c1.", "1.a", `${"a".repeat(63)}.b`, `${"abc.".repeat(63)}a`];
const URIS = [
  "https://u:p@example.com:80/a/b?c=d#e",
  "a:b",
  "a://[::1%25en]/",
  "a://[v1.x]",
  "a://%C3%A9/%20",
  "./a:b?c",
  "//a",
  "#",
];
const UUID = "8badf00d-0000-4abc-9DEF-0123456789ab";

/** Texts that are nearly right, by rule. */
const NEAR = {
  "email: true": ["a.b+c@example.com", "!@1", ...HOSTS.map((host) => `a@${host}`)],
  "hostname: true": HOSTS,
  "address: true": [...HOSTS, ...IPS],
  "host_and_port: true": ["a.b:0", "1.2.3.4:65535", "[::1]:80", "[::1%a]:6553"],
  ...Object.fromEntries(
    ["ip", "ipv4", "ipv6"].flatMap((ip) => [
      [`${ip}: true`, IPS],
      [`${ip}_prefix: true`, PREFIXES],
      [`${ip}_with_prefixlen: true`, PREFIXES],
    ]),
  ),
  "uri: true": URIS,
  "uri_ref: true": URIS,
  "uuid: true": [UUID],
  "tuuid: true": [UUID.replaceAll("-", "")],
  "ulid: true": ["01ARZ3NDEKTSV4RRFFQ69G5fav"],
  "protobuf_fqn: true": ["a.B_1", "_"],
  "protobuf_dot_fqn: true": [".a.B_1", "._"],
  ...Object.fromEntries(
    ["NAME", "VALUE"].flatMap((part) =>
      ["", "strict: false"].map((strict) => [
        `well_known_regex: KNOWN_REGEX_HTTP_HEADER_${part} ${strict}`,
        [":path", "a"],
      ]),
    ),
  ),
};

const rules = Object.keys(NEAR);
const fields = rules.map((rule, index) => `message M${index} { string f = 1 [@.string = { ${rule} }]; }`);
const matcher = `message Match {
  option (buf.validate.message).cel_expression = "this.text.matches(this.pattern)";
  string text = 1;
  string pattern = 2;
}`;
const project = new RuledProject({ "proto/t.proto": schema([...fields, matcher].join("\n")) });
const registry = await project.registry();
const validator = createValidator({ registry });
const generated = await project.build();
const peer = (name, init) =>
  validator.validate(registry.getMessage(name), create(registry.getMessage(name), init)).kind;

/** The peer passes some texts that the RFCs do not. A second opinion settles those. */
function isPassedInError(rule, text) {
  if (rule === "uri_ref: true")
    return /^[^/?#]*:/.test(text) && peer(`t.M${rules.indexOf("uri: true")}`, { f: text }) !== "valid";
  return /^(ip|address|host_)/.test(rule) && text.includes(":") && !isIPv6(text.replace(/^\[|[%/\]].*/gs, ""));
}

t.test("the formats are protovalidate's", async (t) => {
  const inserted = fc.constantFrom("", "", "::", "%25", "%ff", ..."0169afgilzAZ.:/-_%@[]#?,+~ \t\n\r\0\x7fé\u212a");
  const edits = fc.array(fc.tuple(fc.nat(300), fc.nat(1), inserted), { maxLength: 2 });
  const edit = (text, [position, removed, insert]) => {
    const at = position % (text.length + 1);
    return text.slice(0, at) + insert + text.slice(at + removed);
  };
  for (const [index, rule] of rules.entries()) {
    const near = fc.tuple(fc.constantFrom(...NEAR[rule]), edits).map(([text, changes]) => changes.reduce(edit, text));
    const texts = new Set(["", ...fc.sample(near, { seed, numRuns: 1500, unbiased: true })]);
    const passes = (f) => generated[`M${index}Schema`].safeParse({ f }).success;
    const different = [...texts].filter((f) => passes(f) !== (peer(`t.M${index}`, { f }) === "valid"));
    t.strictSame(different.filter((f) => passes(f) || !isPassedInError(rule, f)).slice(0, 8), [], rule);
  }
});

t.test("patterns mean what they do in RE2", async (t) => {
  const tokens =
    String.raw`a a b k é 😀 . ^ $ | * + ? *? {2} {1,} {0,2} {,2} {a ] - ( ( ) ) (?: (?i) (?s) (?m) (?i: (?-i) (?P<n> (?=
    \A \z \b \B \d \D \s \S \w \W \n \. \- \x41 \x{1F600} \012 \1 \e \pL \PL \p{Lu} \p{^Greek} \p{Nope} \Qa.\E [ab] [^a] []a] [a-] [b-a]
    [^\W\d] [[:upper:]] [[:^alpha:]] [\d-z] [ (a|b) (a*) (|k) (^a)`.split(/\s+/);
  const patterns = fc.array(fc.constantFrom(...tokens), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
  const texts = fc
    .array(fc.constantFrom(..."aaabbAkK1 .-]\n\r\v\u00a0\u212aéÉλ😀"), { maxLength: 4 })
    .map((parts) => parts.join(""));
  const ours = (pattern, text) => {
    try {
      return re2(pattern).test(text) ? "valid" : "invalid";
    } catch (error) {
      if (error instanceof SyntaxError) return "error";
      throw error;
    }
  };
  const trials = fc
    .sample(fc.tuple(patterns, fc.array(texts, { minLength: 4, maxLength: 4 })), {
      seed,
      numRuns: 2500,
      unbiased: true,
    })
    .flatMap(([pattern, list]) =>
      list.map((text) => [pattern, text, ours(pattern, text), peer("t.Match", { pattern, text })]),
    );
  t.strictSame(
    trials
      .filter(([, , a, b]) => a !== b)
      .slice(0, 12)
      .map((trial) => JSON.stringify(trial)),
    [],
  );
  for (const kind of ["valid", "invalid", "error"])
    t.ok(trials.filter((trial) => trial[2] === kind).length > 500, kind);
});

t.test("a pattern that makes a backtracking engine hang is answered", async (t) => {
  t.notOk(re2("^(a+)+$").test(`${"a".repeat(100_000)}!`));
  t.ok(re2(`^${"(".repeat(40)}a${")+".repeat(40)}$`).test("aaa"));
  t.throws(() => re2("((a{100}){100}){100}"), /bad repetition \{100\}/);
});
