import { runInNewContext } from "node:vm";
import t from "tap";
import { z } from "zod";
import { BOX_SOURCE } from "../../../property/settings.ts";
import { issuesOf, RuledProject, schema } from "./validate.ts";

const project = new RuledProject({
  "proto/t.proto": schema(`
    import "outer.proto";
    enum Color { COLOR_UNSPECIFIED = 0; COLOR_RED = 1; }
    message Line { uint32 quantity = 1; optional string note = 2; reserved "old_name"; }
    message Order {
      repeated Line lines = 1;
      Line first = 2;
      map<int64, Line> by_id = 3;
      map<string, Line> by_name = 4;
      oneof pay { string card = 5 [@.string.len = 2]; bool cash = 6; }
    }
    message Scalars { string text = 1; float small = 2; double big = 3; uint64 count = 4; bytes data = 5; Color color = 6; }
    message Tree { repeated Tree children = 1; map<string, Tree> named = 2; oneof next { Branch branch = 3; } }
    message Costly { map<int64, Costly> inner = 1 [debug_redact = true]; }
    message Branch { Tree tree = 1; }
    message Known {
      google.protobuf.Timestamp at = 1 [@.timestamp.gt = { seconds: 10 }];
      google.protobuf.Struct extra = 2;
      google.protobuf.Int64Value size = 3 [@.int64.gt = 0];
    }
    message Secret {
      map<string, int32> pins = 1 [debug_redact = true];
      string id = 2 [debug_redact = true];
      string public_id = 3 [@.string.prefix = "id-"];
    }
    message Holder { outer.Thing thing = 1; }
    message Needs { repeated int32 list = 1; map<bool, bool> table = 2; string text = 3; Color color = 4; }`),
  "proto/outer.proto": `syntax = "proto3"; package outer;
    message Thing { int64 id = 1; optional Thing next = 2; oneof kind { string name = 3; } repeated bytes blobs = 4; }`,
  "box.ts": BOX_SOURCE,
  "ids.ts": `export const id = {
    decode: (wire: string): URL => new URL("id:" + wire),
    encode(value: URL): string {
      if (!(value instanceof URL)) throw new Error(value + " is no URL");
      return value.pathname;
    },
  };`,
});
const id = { from: project.path("ids.js"), name: "id" };
const plain = await project.build({ rules: [{ match: ".outer", int64: "string" }] });
const tuned = await project.build(
  {
    int64: "string",
    maps: "record",
    unknownFields: "reject",
    extern: { ".outer": project.path("gen/outer.pb.js") },
    rules: [
      ...["date", "json", "unwrap"].map((convert) => ({ match: ".t", convert })),
      ...["Secret.id", "Secret.public_id"].map((match) => ({ match, convert: id })),
      ...["list", "table", "text", "color"].map((name) => ({ match: `Needs.${name}`, required: true })),
      { match: "Costly.inner", convert: { from: project.path("box.js"), name: "box" } },
      { match: "Line", unknownFields: "strip", omittable: true },
    ],
  },
  "tuned",
);
const pathsOf = (zodSchema, value) => issuesOf(zodSchema, value).map((issue) => issue.split(":")[0]);

t.test("keys", async (t) => {
  const { LineSchema } = plain;
  t.strictSame(Object.entries(LineSchema.parse({ quantity: 1 })), [
    ["quantity", 1],
    ["note", undefined],
  ]);
  t.strictSame(pathsOf(LineSchema, {}), ["quantity"]);
  t.strictSame(pathsOf(LineSchema, { quantity: 1, note: null }), ["note"]);
  for (const key of ["extra", "oldName", "$brand", "__proto__"]) {
    t.match(issuesOf(LineSchema, { quantity: 1, [key]: "t.Line" }), [/Unrecognized key/], key);
  }
  const $unknown = Uint8Array.of(0x78, 1);
  t.equal(LineSchema.parse({ quantity: 1, $unknown }).$unknown, $unknown);
  t.strictSame(pathsOf(LineSchema, { quantity: 1, $unknown: undefined }), []);
  t.strictSame(pathsOf(LineSchema, { quantity: 1, $unknown: [1] }), ["$unknown"]);
  t.match(issuesOf(tuned.LineSchema, { quantity: 1, $unknown }), [/Unrecognized key/], "stripped");
  t.match(issuesOf(tuned.BranchSchema, { $unknown }), [/Unrecognized key/], "rejected");
});

t.test("an issue's path leads to the field", async (t) => {
  const bad = { quantity: -1 };
  const order = { lines: [{ quantity: 1 }, bad], first: bad, pay: { case: "card", value: "😀" } };
  const paths = ["lines.1.quantity", "first.quantity", "byId.7.quantity", "byName.__proto__.quantity", "pay.value"];
  t.strictSame(
    pathsOf(plain.OrderSchema, { ...order, byId: new Map([[7n, bad]]), byName: new Map([["__proto__", bad]]) }),
    paths,
  );
  t.strictSame(pathsOf(tuned.OrderSchema, { ...order, byId: { 7: bad }, byName: { ["__proto__"]: bad } }), paths);
  t.strictSame(pathsOf(tuned.OrderSchema, { lines: [], byId: { x: { quantity: 1 } }, byName: new Map(), pay: {} }), [
    "byId.x",
    "byName",
    "pay.case",
  ]);
  const { byName } = tuned.OrderSchema.parse({ lines: [], byId: {}, byName: { ["__proto__"]: { quantity: 1 } } });
  t.strictSame(Object.entries(byName), [["__proto__", { quantity: 1, note: undefined }]], "no key is lost");
});

t.test("the caller's error map words the issues, also within maps", async (t) => {
  const order = { lines: [], byId: new Map([[1n, {}]]), byName: new Map(), pay: { case: "card", value: "" } };
  const { error } = plain.OrderSchema.safeParse(order, { error: ({ code }) => code });
  t.strictSame(
    error.issues.map(({ message }) => message),
    ["invalid_type", "too_small"],
  );
  t.ok(
    z
      .object({ order: plain.OrderSchema })
      .safeParse({ order })
      .error.issues.every(({ path }) => path[0] === "order"),
  );
});

t.test("scalars pass if they encode", async (t) => {
  const good = { text: "😀", small: Number.NaN, big: -Infinity, count: 2n ** 64n - 1n, data: Buffer.of(1), color: 9 };
  t.strictSame(plain.ScalarsSchema.parse(good), good);
  const bad = {
    text: ["\ud83d", 1],
    small: [1e39, "1"],
    big: [1n],
    count: [-1n, 2n ** 64n, 1, "1"],
    data: ["", [], new Int8Array(1)],
    color: ["RED", 1, 0, 2 ** 31, 9.5],
  };
  for (const [key, values] of Object.entries(bad)) {
    for (const value of [...values, undefined])
      t.strictSame(pathsOf(plain.ScalarsSchema, { ...good, [key]: value }), [key]);
  }
  for (const count of ["-1", "1e3", "", "18446744073709551616", 1n]) {
    t.strictSame(pathsOf(tuned.ScalarsSchema, { ...good, count, color: "COLOR_RED" }), ["count"]);
  }
  t.strictSame(pathsOf(tuned.ScalarsSchema, { ...good, count: "1" }), ["color"], "reject takes no unnamed number");
  t.strictSame([plain.ColorSchema.parse("COLOR_RED"), plain.ColorSchema.parse(-5)], ["COLOR_RED", -5]);
});

t.test("the setting `required` holds where there is no presence", async (t) => {
  const empty = { list: [], table: {}, text: "", color: "COLOR_UNSPECIFIED" };
  t.strictSame(pathsOf(tuned.NeedsSchema, empty), Object.keys(empty));
  t.strictSame(pathsOf(tuned.NeedsSchema, { list: [0], table: { false: false }, text: " ", color: "COLOR_RED" }), []);
  t.strictSame(pathsOf(plain.NeedsSchema, { ...empty, table: new Map() }), []);
});

t.test("recursion", async (t) => {
  const leaf = () => ({ children: [], named: new Map() });
  const shared = leaf();
  t.strictSame(issuesOf(plain.TreeSchema, { children: [shared, shared], named: new Map([["a", shared]]) }), []);
  const inner = { ...leaf(), next: { case: "branch", value: { tree: { ...leaf(), children: [1] } } } };
  t.strictSame(pathsOf(plain.TreeSchema, inner), ["next.value.tree.children.0"]);

  const cyclic = leaf();
  cyclic.children.push({ ...leaf(), next: { case: "branch", value: { tree: cyclic } } });
  t.strictSame(issuesOf(plain.TreeSchema, cyclic), [
    "children.0.next.value.tree: Invalid input: the message contains itself",
  ]);
  const record = { children: [], named: {} };
  record.named.self = record;
  t.strictSame(pathsOf(tuned.TreeSchema, record), ["named.self"]);

  const nest = (depth) =>
    Array.from({ length: depth - 1 }).reduce((a) => ({ children: [], named: { a } }), { children: [], named: {} });
  t.ok(tuned.Tree.encode(tuned.TreeSchema.parse(nest(150))));
  for (const depth of [151, 20_000]) t.match(issuesOf(tuned.TreeSchema, nest(depth)), [/more than 150 messages deep/]);
});

t.test("recursion through a redacted map of converted values", async (t) => {
  const deepest = Array.from({ length: 149 }).reduce((boxed) => ({ inner: { 1: { boxed } } }), { inner: {} });
  t.strictSame(issuesOf(tuned.CostlySchema, deepest), []);
  const cyclic = { inner: {} };
  cyclic.inner[5] = { boxed: cyclic };
  t.strictSame(pathsOf(tuned.CostlySchema, cyclic), ["inner.[REDACTED]"]);
});

t.test("well-known types", async (t) => {
  const known = { at: { seconds: 11n, nanos: 0 }, extra: { fields: new Map([["a", {}]]) }, size: { value: 1n } };
  t.strictSame(plain.KnownSchema.parse(known).extra.fields.get("a"), { kind: undefined });
  t.strictSame(pathsOf(plain.KnownSchema, { at: { seconds: 11 }, extra: { fields: {} }, size: { value: 0n } }), [
    "at.seconds",
    "at.nanos",
    "extra.fields",
    "size",
  ]);
  const converted = { at: new Date(10_001), extra: { a: [null, { b: 1 }] }, size: "1" };
  t.strictSame(tuned.KnownSchema.parse(converted), converted);
  t.ok(tuned.KnownSchema.safeParse({ at: runInNewContext("new Date(10_001)"), extra: { a: undefined } }).success);
  t.strictSame(issuesOf(tuned.KnownSchema, { at: new Date("never") }), [
    "at: Invalid input: the value is an Invalid Date",
  ]);
  t.strictSame(issuesOf(tuned.KnownSchema, { at: 1 }), ["at: Invalid input: expected date, received number"]);
  const cyclic = {};
  cyclic.self = cyclic;
  const nested = (length) => Array.from({ length }).reduce((a) => ({ a }), {});
  const bad = {
    at: [new Date(10_000), new Date(Number.NaN), new Date(3e14), "2020-01-01"],
    extra: [
      [],
      { a: [undefined] },
      { a: new Date(0) },
      { a: Number.NaN },
      { a: "\ud800" },
      { "\ud800": 1 },
      cyclic,
      ...[200, 1e5].map(nested),
    ],
    size: ["0", 1],
  };
  for (const [key, values] of Object.entries(bad)) {
    for (const value of values) t.strictSame(pathsOf(tuned.KnownSchema, { [key]: value }), [key]);
  }
});

t.test("bytes in the output own exactly their memory", async (t) => {
  const view = Uint8Array.of(9, 0x78, 1, 9).subarray(1, 3);
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  shared.set(view);
  for (const bytes of [view, Buffer.from(view), shared]) {
    const scalars = { text: "", small: 0, big: 0, count: 0n, data: bytes, color: "COLOR_RED", $unknown: bytes };
    const { data, $unknown } = plain.ScalarsSchema.parse(scalars);
    const { blobs } = tuned.HolderSchema.parse({ thing: { id: "1", blobs: [bytes] } }).thing;
    for (const { buffer } of [data, $unknown, ...blobs]) t.strictSame(buffer, Uint8Array.of(0x78, 1).buffer);
  }
});

t.test("an extern type is checked under its own settings", async (t) => {
  const thing = { id: "1", blobs: [], $unknown: new Uint8Array(0) };
  t.strictSame(tuned.HolderSchema.parse({ thing }), { thing: { ...thing, next: undefined, kind: undefined } });
  const bad = { id: 1n, next: { ...thing, extra: 1 }, kind: { case: "name", value: 1 }, blobs: [""] };
  t.strictSame(pathsOf(tuned.HolderSchema, { thing: bad }), [
    "thing.id",
    "thing.next",
    "thing.kind.value",
    "thing.blobs.0",
  ]);
  thing.next = thing;
  t.strictSame(pathsOf(tuned.HolderSchema, { thing }), ["thing.next"]);
});

t.test("a custom converter decides what passes, and redaction hides data", async (t) => {
  const secret = { pins: {}, id: new URL("id:1"), publicId: new URL("id:id-1") };
  t.equal(tuned.SecretSchema.parse(secret).id, secret.id);
  t.strictSame(pathsOf(tuned.SecretSchema, { pins: {}, publicId: secret.id }), ["id", "publicId"]);
  t.strictSame(issuesOf(tuned.SecretSchema, { pins: { alice: 0.5 }, id: "hunter2", publicId: "open" }), [
    "pins.[REDACTED]: Invalid input: expected int, received number",
    "id: Invalid input: [REDACTED]",
    "publicId: Invalid input: open is no URL",
  ]);
});
