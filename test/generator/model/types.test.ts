// The settings that change what a field holds.
import { isDeepStrictEqual } from "node:util";
import * as rt from "strictproto/runtime";
import { anyPack, anyUnpack } from "strictproto/wkt";
import t from "tap";
import { hex, load, Project } from "../../support/project.ts";
import { holds, proto3 } from "./holds.ts";

const schema = proto3(`
  import "google/protobuf/timestamp.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/wrappers.proto";
  message Longs { int64 one = 1; optional uint64 maybe = 2; repeated sint64 list = 3; map<fixed64, sfixed64> map = 4; oneof o { int64 pick = 5; } }
  message Strings { Longs longs = 1; int64 one = 2; repeated sint64 list = 3; map<fixed64, sfixed64> map = 4; oneof o { int64 pick = 5; } }
  message Numbers { int64 one = 1; map<int64, uint64> map = 2; int64 js = 3 [jstype = JS_STRING]; int64 aimed = 4 [jstype = JS_STRING]; }
  message Blobs { bytes view = 1; bytes copy = 2; repeated bytes views = 3; }
  message Sorted { map<string, int32> words = 1; map<sint64, int32> longs = 2; }
  message Records { map<string, int32> words = 1; map<int32, Longs> ints = 2; map<bool, string> flags = 3; map<int64, int64> longs = 4; }
  message Dates { google.protobuf.Timestamp at = 1; repeated google.protobuf.Timestamp list = 2;
    map<string, google.protobuf.Timestamp> map = 3; oneof o { google.protobuf.Timestamp pick = 4; } }
  message Json { google.protobuf.Struct struct = 1; google.protobuf.Value value = 2; google.protobuf.ListValue list = 3; string other = 4; }
  message Wrapped { google.protobuf.StringValue text = 1; google.protobuf.Int64Value long = 2; repeated google.protobuf.BoolValue flags = 3; }
  message Exact { google.protobuf.Timestamp at = 1; }
  message Money { int32 cents = 1; }
  message Custom { string id = 1; repeated Money prices = 2; int64 count = 3; }`);

const project = new Project({
  "proto/s.proto": schema,
  "convert.ts": `
    import type { Money } from "./gen/s.pb.js";
    import type { Converter } from "strictproto/runtime";
    export const id: Converter<string[], string> = { decode: (wire) => wire.split("-"), encode: (parts) => parts.join("-") };
    export const cents: Converter<number, Money> = { decode: (wire) => wire.cents, encode: (cents) => ({ cents }) };
    export const boxed: Converter<{ n: number }, number> = { decode: (n) => ({ n }), encode: ({ n }) => n };`,
  "use.ts": `
    import type { Custom, Dates, Json, Numbers, Records, Wrapped } from "./gen/s.pb.js";
    export const custom: Custom = { id: ["a"], prices: [1], count: { n: 1 } };
    export const dates: Dates = { at: new Date(), list: [], map: new Map(), o: { case: "pick", value: new Date() } };
    export const json: Json = { struct: { a: [null] }, value: 1, list: ["x"], other: "" };
    export const numbers: Numbers = { one: 1, map: new Map([[1, 2]]), js: "1", aimed: 1n };
    export const records: Records = { words: { a: 1 }, ints: {}, flags: { true: "" }, longs: { 1: 1n } };
    export const wrapped: Wrapped = { text: "", long: "1", flags: [true] };`,
});
const from = project.path("convert.js");
const rules = [
  { match: "Strings", int64: "string" },
  { match: ".s.Numbers", int64: "number" },
  { match: "Numbers.aimed", int64: "bigint" },
  { match: "Blobs", bytes: "view" },
  { match: "Blobs.copy", bytes: "copy" },
  { match: "Sorted", maps: "sorted" },
  { match: "Records", maps: "record" },
  { type: ".google.protobuf.Timestamp", convert: "date" },
  { match: "Exact.at", convert: false },
  { match: "Json", convert: "json" },
  { match: "Wrapped", convert: "unwrap", int64: "string" },
  { match: "Custom.id", convert: { from, name: "id" } },
  { type: "Money", convert: { from, name: "cents" } },
  { match: "Custom", type: "int64", int64: "number", convert: { from, name: "boxed" } },
];
await project.generate({ rules, zod: true });
const schemas = await project.import("gen/s.zod.ts");
const gen = await project.import("gen/s.pb.ts");
const plainProject = new Project({ "proto/s.proto": schema });
await plainProject.generate();
const plain = await plainProject.import("gen/s.pb.ts");
function check(t, name, value, json) {
  holds(t, gen[name], value, json, plain[name]);
  const schema = schemas[`${name}Schema`];
  t.ok(isDeepStrictEqual(schema.parse(value), value), "zod");
  const byDefault = plain[name].decode(gen[name].encode(value));
  t.equal(schema.safeParse(byDefault).success, isDeepStrictEqual(byDefault, value), "zod and the default types");
}
const longs = { one: -(2n ** 63n), maybe: 0n, list: [], map: new Map(), o: undefined };
const longsJson = { one: "-9223372036854775808", maybe: "0" };

t.test("the types are as the settings say", async (t) => t.strictSame(project.tsc(), []));

t.test("int64", async (t) => {
  const big = "18446744073709551615";
  check(
    t,
    "Strings",
    { longs, one: "-1", list: ["0", "-2"], map: new Map([[big, "3"]]), o: { case: "pick", value: "0" } },
    { longs: longsJson, one: "-1", list: ["0", "-2"], map: { [big]: "3" }, pick: "0" },
  );
  const numbers = { one: 2 ** 53 - 1, map: new Map([[-1, 2]]), js: "7", aimed: 8n };
  check(t, "Numbers", numbers, { one: "9007199254740991", map: { "-1": "2" }, js: "7", aimed: "8" });
  const tooBig = plain.Numbers.encode({ one: 2n ** 53n + 1n, map: new Map(), js: "0", aimed: "0" });
  t.throws(() => gen.Numbers.decode(tooBig), { name: "DecodeError", message: "s.Numbers.one" });
  t.throws(() => gen.Numbers.encode({ ...numbers, one: 2 ** 53 + 2 }), {
    name: "EncodeError",
    message: "s.Numbers.one",
  });
  t.throws(() => rt.fromJson(gen.Numbers, { one: "9007199254740993" }), { name: "DecodeError", message: "one" });
  t.throws(() => rt.fromText(gen.Numbers, "one: 9007199254740993"), { name: "DecodeError", message: "one" });
});

t.test("bytes", async (t) => {
  const value = { view: Uint8Array.of(1), copy: Uint8Array.of(2), views: [Uint8Array.of(3)] };
  check(t, "Blobs", value, { view: "AQ==", copy: "Ag==", views: ["Aw=="] });
  const input = gen.Blobs.encode(value).slice();
  const decoded = gen.Blobs.decode(input);
  const cloned = rt.clone(gen.Blobs, decoded);
  input.fill(9);
  t.strictSame([decoded.view[0], decoded.copy[0], decoded.views[0][0]], [9, 2, 9]);
  t.strictSame(cloned, value, "a clone owns its bytes");
});

t.test("maps", async (t) => {
  const sorted = { words: new Map(Object.entries({ a: 1, b: 2 })), longs: new Map([[9n, 1]]).set(10n, 2) };
  check(t, "Sorted", sorted, { words: { a: 1, b: 2 }, longs: { 9: 1, 10: 2 } });
  const reversed = { words: new Map([...sorted.words].reverse()), longs: new Map([...sorted.longs].reverse()) };
  t.equal(hex(gen.Sorted.encode(reversed)), hex(gen.Sorted.encode(sorted)));
  t.not(hex(plain.Sorted.encode(reversed)), hex(plain.Sorted.encode(sorted)));
  t.equal(rt.toJsonString(gen.Sorted, reversed), rt.toJsonString(gen.Sorted, sorted));
  t.equal(rt.toText(gen.Sorted, reversed), rt.toText(gen.Sorted, sorted));

  const words = JSON.parse('{ "__proto__": 1, "constructor": 2 }');
  check(
    t,
    "Records",
    { words, ints: { "-1": longs }, flags: { true: "y" }, longs: { 5: 6n } },
    { words, ints: { "-1": longsJson }, flags: { true: "y" }, longs: { 5: "6" } },
  );
  t.throws(() => gen.Records.encode({ words, ints: { x: longs }, flags: {}, longs: {} }), { message: "Records.ints" });
});

t.test("convert", async (t) => {
  const [early, late] = ["1969-12-31T23:59:59.999Z", "2030-01-02T03:04:05Z"];
  const [a, b] = [new Date(early), new Date(late)];
  const dates = { at: a, list: [b], map: new Map([["k", a]]), o: { case: "pick", value: new Date(0) } };
  check(t, "Dates", dates, { at: early, list: [late], map: { k: early }, pick: "1970-01-01T00:00:00Z" });
  t.not(rt.clone(gen.Dates, dates).at, a, "a clone has dates of its own");
  check(t, "Exact", { at: { seconds: 0n, nanos: 1 } }, { at: "1970-01-01T00:00:00.000000001Z" });
  const json = { struct: { a: [1, null, { b: false }] }, value: null, list: ["x"], other: "o" };
  check(t, "Json", json, json);
  const wrapped = { text: "", long: "5", flags: [false, true] };
  check(t, "Wrapped", wrapped, wrapped);
  check(t, "Wrapped", { text: undefined, long: "0", flags: [] }, { long: "0" });
  check(
    t,
    "Custom",
    { id: ["a", "b"], prices: [0, 250], count: { n: 3 } },
    { id: "a-b", prices: [{}, { cents: 250 }], count: "3" },
  );
});

t.test("generated well-known types take settings, and keep their JSON", async (t) => {
  const own = new Project({ "proto/s.proto": schema });
  const { files } = await own.generate({
    wellKnownTypes: "generate",
    int64: "string",
    maps: "record",
    unknownFields: "strip",
  });
  t.strictSame(
    files.filter(({ text }) => text.includes("strictproto/wkt")),
    [],
  );
  const { Dates, Json, Wrapped } = await own.import("gen/s.pb.ts");
  holds(t, Dates, { at: { seconds: "1", nanos: 0 }, list: [], map: {}, o: undefined }, { at: "1970-01-01T00:00:01Z" });
  const struct = { fields: { a: { kind: { case: "boolValue", value: true } } } };
  holds(t, Json, { struct, value: undefined, list: undefined, other: "" }, { struct: { a: true } });
  holds(t, Wrapped, { text: undefined, long: { value: "5" }, flags: [] }, { long: "5" });
});

t.test("settings hold in extensions and inside an Any", async (t) => {
  const module = await load(
    `syntax = "proto2"; package s; import "google/protobuf/any.proto"; import "google/protobuf/timestamp.proto";
    message Box { optional google.protobuf.Any any = 1; optional int64 n = 2 [default = 7]; extensions 10 to 11; }
    extend Box { repeated int64 ids = 10; optional google.protobuf.Timestamp at = 11; }`,
    { int64: "string", convert: "date", typeUrlDomain: "example.com" },
  );
  const { Box, ids, at } = module;
  const registry = rt.createRegistry(module);
  const inner = { any: undefined, n: "1" };
  const box = { any: anyPack(Box, inner), n: undefined };
  rt.setExtension(box, ids, ["2"]);
  rt.setExtension(box, at, new Date(0));
  const json = { any: { "@type": "example.com/s.Box", n: "1" }, "[s.ids]": ["2"], "[s.at]": "1970-01-01T00:00:00Z" };
  t.strictSame(rt.toJson(Box, box, { registry }), json);
  const copies = [
    rt.fromJson(Box, json, { registry }),
    rt.fromText(Box, rt.toText(Box, box, { registry }), { registry }),
  ];
  for (const copy of copies) {
    const parts = [anyUnpack(copy.any, Box), rt.getExtension(copy, ids), rt.getExtension(copy, at)];
    t.strictSame(parts, [inner, ["2"], new Date(0)]);
  }
});

t.test("tsc refuses a converter that cannot encode what it decodes", async (t) => {
  const converters = {
    lopsided: "{ decode(wire: string): Date; encode(value: number): string }",
    narrow: "{ decode(wire: string): string | null; encode: (value: string) => string }",
    unset: "{ decode(wire: string): string | undefined; encode(value: string | undefined): string }",
    nullable: "{ decode(wire: string): string | null; encode(value: string | null): string }",
    parsed: "{ decode(wire: string): unknown; encode(value: unknown): string }",
    wide: "{ decode(wire: string): URL; encode(value: URL | string): string }",
    generic: "{ decode<T>(wire: T): { boxed: T }; encode<T>(value: { boxed: T }): T }",
  };
  const project = new Project();
  const rules = Object.entries(converters).map(([name, type]) => {
    project.write({
      [`proto/${name}.proto`]: proto3(`message M${name} { string ${name} = 1; }`),
      [`${name}.ts`]: `export declare const ${name}: ${type};`,
    });
    return { match: name, convert: { from: project.path(`${name}.js`), name } };
  });
  await project.generate({ rules, zod: true });
  for (const version of [7, 5]) {
    const refused = new Set(project.tsc({ version }).map((error) => error.match(/^gen\/(\w+)/)?.[1]));
    t.strictSame([...refused], ["lopsided", "narrow", "unset"]);
  }
});

t.test("two spellings of a 64-bit key do not become one entry", async (t) => {
  for (const key of ["01", "-0", "-01"]) {
    const wrong = {
      Strings: { ...rt.fromJson(gen.Strings, {}), map: new Map([[key, "1"]]) },
      Records: { ...rt.fromJson(gen.Records, {}), longs: { [key]: 1n } },
    };
    for (const [name, value] of Object.entries(wrong)) {
      const message = `["${key}"]: "${key}" is not an integer in its shortest form`;
      t.throws(() => gen[name].encode(value), { name: "EncodeError", message });
      t.notOk(schemas[`${name}Schema`].safeParse(value).success);
    }
  }
  check(
    t,
    "Records",
    { words: {}, ints: {}, flags: {}, longs: { 0: 1n, "-10": 1n } },
    { longs: { 0: "1", "-10": "1" } },
  );
});
