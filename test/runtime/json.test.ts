import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { createRegistry, fromJson, fromJsonString, toJson, toJsonString } from "strictproto/runtime";
import * as wkt from "strictproto/wkt";
import t from "tap";
import { load, root, run } from "../support/project.ts";
import { converted, failure, plain } from "./formats.ts";

const { Item, Known, Ticket, Base } = plain;
const registry = createRegistry(plain, wkt);
const item = (fields) => ({ ...fromJson(Item, {}), ...fields });

/** Both readers must agree, on values and on errors. */
function read(type, json, options) {
  const text = JSON.stringify(json);
  const outcome = failure(() => fromJson(type, JSON.parse(text), options));
  assert.equal(
    failure(() => fromJsonString(type, text, options)),
    outcome,
  );
  return outcome.startsWith("no error") ? fromJsonString(type, text, options) : outcome;
}

t.test("canonical JSON survives every reader and writer, whatever the settings", async (t) => {
  const cases = [
    ["Item", '{"sku":"\ufeffa\\n\\"é\\\\","count":-1,"weight":4294967295,"priceCents":"-9223372036854775808"}'],
    ["Item", '{"serial":"18446744073709551615","ratio":1e+300,"scale":"-Infinity","gift":true,"data":"+/8="}'],
    ["Item", '{"color":7,"size":"SIZE_SMALL","next":{},"numbers":[1,-2,3],"flags":{"-5":false},"pid":"0"}'],
    ["Item", '{"parts":{"__proto__":{"sku":"a"},"constructor":{}},"__proto__":"b","constructor":"c"}'],
    [
      "Known",
      '{"at":"0001-01-01T00:00:00.120Z","took":"-0.000000001s","mask":"a.fooBar,b","value":null,"wrapped":"0"}',
    ],
    ["Known", '{"struct":{"__proto__":{"constructor":[1.5,"x",true,null,[]]}},"value":[{}]}'],
    ["Known", '{"any":{"@type":"x.test/f.Known","any":{"@type":"x.test/google.protobuf.Duration","value":"1s"}}}'],
  ];
  for (const module of [plain, converted]) {
    const options = { registry: createRegistry(module) };
    for (const [name, text] of cases) {
      const type = module[name];
      const message = fromJsonString(type, text, options);
      // tap's own comparison trips over a key named `constructor`.
      t.ok(isDeepStrictEqual(message, type.decode(type.encode(message))), text);
      t.ok(isDeepStrictEqual(message, fromJson(type, JSON.parse(text), options)), text);
      t.equal(toJsonString(type, message, options), text);
      t.equal(JSON.stringify(toJson(type, message, options)), text);
      t.equal(toJsonString(type, message, { ...options, prettySpaces: 2 }), JSON.stringify(JSON.parse(text), null, 2));
    }
  }
  const known = fromJson(converted.Known, { at: "1969-12-31T23:59:59.5Z", value: [1], wrapped: 5 });
  t.strictSame([known.at, known.value, known.wrapped], [new Date(-500), [1], "5"]);
  t.strictSame(JSON.parse(toJsonString(Item, item({ accent: "x" }))), { 'é"è': "x" });
  t.equal(toJsonString(Item, item({ ratio: -0, count: -0, numbers: [-0] })), '{"ratio":-0,"numbers":[0]}');
});

t.test("numbers and strings are written and read as the platform does", async (t) => {
  const decimal = fc
    .tuple(fc.maxSafeInteger(), fc.nat(18), fc.nat(18))
    .map(([n, a, b]) => Math.trunc(n / 10 ** a) / 10 ** b);
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "binary-ascii" }), fc.string());
  const fields = fc.record({
    sku: fc.tuple(text, fc.constantFrom(1, 30, 3000)).map(([part, count]) => part.repeat(count)),
    priceCents: fc.tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n)).map(([n, shift]) => n >> shift),
    serial: fc.bigInt(0n, 2n ** 64n - 1n),
    weight: fc.nat(2 ** 32 - 1),
    ratio: fc.oneof(fc.double(), decimal).map((number) => number + 0),
    numbers: fc.array(fc.oneof(fc.nat(), fc.integer())),
  });
  const property = fc.property(fields, (values) => {
    const message = item(values);
    const json = toJsonString(Item, message);
    const back = fromJsonString(Item, json);
    return json === JSON.stringify(toJson(Item, message)) && isDeepStrictEqual(back, message);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 2000 }));
});

t.test("64-bit integers are never rounded", async (t) => {
  t.equal(fromJsonString(Item, '{"priceCents": 9007199254740993}').priceCents, 9007199254740993n);
  t.equal(fromJsonString(Item, '{"serial": "1.8446744073709551615e19"}').serial, 2n ** 64n - 1n);
  t.match(
    failure(() => fromJson(Item, { priceCents: 2 ** 53 })),
    /price_cents: 9007199254740992 may have been rounded/,
  );
  t.match(
    failure(() => fromJsonString(Item, '{"serial": 18446744073709551616}')),
    /18446744073709551616 is not a uint64/,
  );
  t.match(
    failure(() => fromJsonString(Item, `{"serial": "1e${"9".repeat(400)}"}`)),
    /is not a uint64/,
  );
});

t.test("64-bit integers in quotes are read to the ends of their range, and no further", async (t) => {
  const ranges = { priceCents: [-(2n ** 63n), 2n ** 63n - 1n], serial: [0n, 2n ** 64n - 1n] };
  for (const [key, [lowest, highest]] of Object.entries(ranges)) {
    for (const value of [lowest, highest]) t.equal(read(Item, { [key]: `${value}` })[key], value);
    for (const text of [`${lowest - 1n}`, `${highest + 1n}`, "9".repeat(20), "", "-", "1 ", '1"', "1.5"])
      t.match(read(Item, { [key]: text }), /is not (an |a u)int64/, text);
    t.equal(read(Item, { [key]: "-0" })[key], 0n);
    t.equal(read(Item, { [key]: "1e3" })[key], 1000n);
    t.equal(fromJsonString(Item, `{"${key}": "1\\u0032"}`)[key], 12n);
    t.match(
      failure(() => fromJsonString(Item, `{"${key}": "12`)),
      /expected a closing quote/,
    );
  }
});

t.test("bad values are named", async (t) => {
  for (const [type, json, message] of [
    [Item, { next: { numbers: [1, 1.5] } }, "f.Item.next.numbers[1]: 1.5 is not an int32"],
    [Item, { parts: { a: { sku: 1 } } }, 'f.Item.parts["a"].sku: 1 is not a string'],
    [Item, { flags: { x: true } }, 'f.Item.flags: "x" is not an int64'],
    [Item, { numbers: {} }, "f.Item.numbers: an object is not an array"],
    [Item, { next: [] }, "f.Item.next: an array is not a JSON object"],
    [Item, { colour: 1 }, 'f.Item: "colour" is not a field of f.Item'],
    [Item, { size: 2 }, "f.Item.size: 2 is not a value of f.Size"],
    [Item, { data: "a" }, 'f.Item.data: "a" is not base64'],
    [Item, { file: "", pid: 1 }, "f.Item.pid: the oneof source already holds file"],
    [Item, { pins: { card: "12x4" } }, "f.Item.pins[REDACTED]: [REDACTED] is not an int32"],
    [Ticket, { id: null }, "f.Ticket.id: a required field is missing"],
    [converted.Ticket, { id: "a", team: 1 }, "f.Ticket.color: a required field is missing"],
    [converted.Ticket, { id: "a", color: 1 }, "f.Ticket.owner: a required field is missing"],
    [Known, { at: "2023-02-29T00:00:00Z" }, 'f.Known.at: "2023-02-29T00:00:00Z" is not a Timestamp'],
    [Known, { any: { "@type": "x/no.Such" } }, 'f.Known.any: "x/no.Such" is not in the registry'],
    [Known, { any: { "@type": "x/f.Item", secret: 5 } }, "f.Known.any.[f.Item].secret: [REDACTED] is not a string"],
    [Base, { "[f.pin]": "x" }, "f.Base.[f.pin]: [REDACTED] is not an int32"],
  ]) {
    t.match(read(type, json, { registry }), `DecodeError: ${message}`);
  }
  t.match(
    failure(() => fromJson(Item, new Map())),
    /a Map is not a JSON value/,
  );
});

t.test("text as people save it, and text that is not JSON", async (t) => {
  t.equal(fromJsonString(Item, '\ufeff{\r\n\t"sku" : "a"\r\n}\r\n').sku, "a");
  const utf16 = Buffer.from('\ufeff{"sku":"a"}', "utf16le").toString();
  for (const [text, message] of [
    [utf16, "UTF-16"],
    ['{\r\n "secret": "hunter2",\r\n}', "f.Item: invalid JSON at line 3, column 1: expected a key in double quotes"],
    ['{"sku": "a\\x"}', "f.Item.sku: invalid JSON at line 1, column 11: the escape is not valid"],
    ['{"sku": "a', "expected a closing quote, but the text ends"],
    ["", "expected a value, but the text ends"],
    ["{} {}", "expected nothing after the value"],
    ['{"count": 01}', "invalid JSON"],
    ['{"count": 1.}', "invalid JSON"],
    ['{"price_cents": 1, "priceCents": 1}', "given twice"],
    ['{"parts": {"a": {}, "a": {}}}', "given twice"],
    ['{"sku": "\\ud800"}', "lone surrogate"],
  ]) {
    t.match(
      failure(() => fromJsonString(Item, text)),
      new RegExp(`^DecodeError: .*${message}`),
    );
  }
  const whole = '{"sku":"a\\"b","ratio":-1.5e3,"gift":true,"numbers":[1,2],"parts":{"a":{}},"next":null}';
  for (let end = 0; end < whole.length; end++) {
    t.match(
      failure(() => fromJsonString(Item, whole.slice(0, end))),
      /^DecodeError/,
    );
  }
});

t.test("writers reject what encode rejects", async (t) => {
  const cyclic = item({});
  cyclic.parts.set("self", cyclic);
  for (const [fields, message] of [
    [{ count: 0.5 }, ".count: 0.5 is not an int32"],
    [{ count: Number.NaN }, ".count: NaN is not an int32"],
    [{ serial: -1n }, ".serial: -1n is not a uint64"],
    [{ priceCents: 0 }, ".price_cents: 0 is not a bigint for an int64"],
    [{ scale: 1e39 }, ".scale: 1e+39 is not a float"],
    [{ sku: undefined }, ".sku: a required field is missing"],
    [{ sku: "\ud800" }, "lone surrogate"],
    [{ parts: new Map([["\ud800", item({})]]) }, "lone surrogate"],
    [{ next: null }, ".next: null is not a message"],
    [{ color: "BLUE" }, '.color: "BLUE" is not a value of f.Color'],
    [{ numbers: [1, "2"] }, '.numbers[1]: "2" is not an int32'],
    [{ parts: {} }, ".parts: an object is not a Map"],
    [{ source: { case: "url", value: "" } }, '.source: "url" is not a case of the oneof'],
    [{ source: { case: "pid" } }, ".pid: a required field is missing"],
    [{ next: cyclic }, "the message is cyclic"],
  ]) {
    for (const write of [toJson, toJsonString]) {
      const outcome = failure(() => write(Item, item(fields)));
      t.ok(outcome.startsWith("EncodeError: f.Item.") && outcome.includes(message), outcome.slice(0, 99));
    }
  }
});

t.test("a call inside another, even one that fails, does not disturb it", async (t) => {
  const outer = Object.defineProperty(item({ sku: "a", gift: true }), "count", {
    get: () =>
      toJsonString(Item, item({ sku: "inner" })).length +
      +failure(() => toJsonString(Item, item({ gift: 1 }))).startsWith("Enc"),
  });
  t.equal(toJsonString(Item, outer), '{"sku":"a","count":16,"gift":true}');
});

t.test("options", async (t) => {
  const message = item({ priceCents: 1n, color: "COLOR_CRIMSON" });
  t.strictSame(toJson(Item, message), { priceCents: "1", color: "COLOR_RED" });
  t.strictSame(toJson(Item, message, { useProtoFieldName: true, enumAsInteger: true }), { price_cents: "1", color: 1 });
  const ticket = fromJson(Ticket, { id: "" });
  t.strictSame(toJson(Ticket, ticket, { alwaysEmitImplicit: true }), { id: "", color: "COLOR_UNSPECIFIED" });
  const empty = { "@type": "x/google.protobuf.Empty" };
  t.strictSame(toJson(wkt.Any, read(wkt.Any, { ...empty, value: {} }, { registry }), { registry }), empty);
  const lenient = { ignoreUnknownFields: true };
  t.strictSame(read(Item, { extra: [{}], color: "BLUE", size: 9 }, lenient), item({}));
  t.match(read(converted.Ticket, { extra: 1 }, lenient), /"extra" is not a field/);
  t.match(read(converted.Ticket, { color: 7 }, lenient), /7 is not a value of f.Color/);
});

t.test("complete", async (t) => {
  const complete = { complete: true };
  const json = { id: "a", color: "COLOR_UNSPECIFIED", user: null, team: null, item: null };
  t.strictSame(toJson(Ticket, read(Ticket, json, complete), complete), json);
  t.match(read(Ticket, { ...json, item: undefined }, complete), /f.Ticket.item: the key "item" is missing/);
  t.match(read(Ticket, { ...json, item: {} }, complete), /f.Ticket.item.sku: the key "sku" is missing/);
  t.match(read(Ticket, { ...json, user: undefined, team: undefined }, complete), /f.Ticket.owner: no key of the oneof/);
  t.equal(read(converted.Ticket, { id: "a", color: 1, team: 2 }, complete).item, undefined);
  for (const type of [Item, Known]) {
    t.strictSame(read(type, toJson(type, fromJson(type, {}), complete), complete), fromJson(type, {}));
  }
});

t.test("nesting stops at 100 on every way in", async (t) => {
  const nest = (levels, wrap, seed = {}) => Array.from({ length: levels }).reduce(wrap, seed);
  const options = { registry, ignoreUnknownFields: true };
  for (const [type, wrap] of [
    [Item, (next) => ({ next })],
    [Item, (a) => ({ parts: { a } })],
    [Item, (extra) => ({ extra })],
    [Base, (inner) => ({ "[f.inner]": inner })],
    [wkt.Any, (value) => ({ "@type": "x/google.protobuf.Any", value })],
  ]) {
    t.type(toJson(type, read(type, nest(100, wrap), options), options), "object");
    t.match(read(type, nest(101, wrap), options), /^DecodeError: .*deeper than maxDepth/);
  }
  const deep = nest(101, (any) => wkt.anyPack(wkt.Any, any), { typeUrl: "", value: new Uint8Array() });
  t.match(
    failure(() => toJson(wkt.Any, deep, options)),
    /^EncodeError: .*deeper than maxDepth/,
  );
  for (const maxDepth of [100, Number.POSITIVE_INFINITY]) {
    t.match(
      failure(() => fromJsonString(wkt.Value, "[".repeat(1e5), { maxDepth })),
      /^DecodeError: .*deep/,
    );
  }
});

t.test("bytes and text come out the same where the platform has no helpers for them", async (t) => {
  const script = `
    for (const name of ["Buffer", "atob", "btoa", "TextEncoder", "TextDecoder", "structuredClone"]) delete globalThis[name];
    const { fromJson, fromText, toJsonString } = await import("strictproto/runtime");
    const { BytesValue, StringValue } = await import("strictproto/wkt");
    console.log(toJsonString(BytesValue, fromJson(BytesValue, "-_8A".repeat(9000) + "AQ")));
    for (const text of ["", "AQI", "AQID"]) console.log(toJsonString(BytesValue, fromJson(BytesValue, text)));
    console.log(toJsonString(StringValue, fromText(StringValue, String.raw\`value: "é\\303\\251"\`)));`;
  const { stdout, stderr } = run(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
  t.equal(stdout + stderr, `"${"+/8A".repeat(9000)}AQ=="\n""\n"AQI="\n"AQID"\n"éé"\n`);
});

t.test("fields that share a JSON name stay apart", async (t) => {
  const { Twins } = await load(`syntax = "proto2"; message Twins {
    optional int32 user_id = 1; optional int32 userId = 2; optional int32 a_b = 3; optional int32 a__b = 4; }`);
  const twins = Twins.decode(Uint8Array.of(8, 1, 16, 2, 24, 3, 32, 4));
  const json = { user_id: 1, userId: 2, aB: 3, a__b: 4 };
  t.strictSame(toJson(Twins, twins), json);
  t.equal(toJsonString(Twins, twins), JSON.stringify(json));
  t.strictSame(read(Twins, json, { complete: true }), twins);
});
