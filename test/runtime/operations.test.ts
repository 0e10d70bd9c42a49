import * as runtime from "strictproto/runtime";
import * as wkt from "strictproto/wkt";
import t from "tap";
import { bytes, hex, Project } from "../support/project.ts";
import { converted, failure, plain, SCHEMA } from "./formats.ts";

const { clone, equals, fromJson, getExtension, setExtension, hasExtension, clearExtension } = runtime;
const { Item, Known, Base, Color, Size } = plain;
const item = (json) => fromJson(Item, json);

t.test("equals and clone", async (t) => {
  const json = { sku: "a", data: "AQ==", ratio: "NaN", scale: 0.1, numbers: [1], parts: { a: { pid: 1 }, b: {} } };
  for (const type of [Item, converted.Item]) {
    const message = { ...fromJson(type, json), $unknown: bytes("c03e01") };
    const copy = clone(type, message);
    t.strictSame(copy, message);
    for (const key of ["data", "numbers", "parts", "$unknown"]) t.not(copy[key], message[key]);
    t.ok(equals(type, message, type.decode(type.encode(copy))));
    t.notOk(equals(type, message, fromJson(type, json)));
    const differs = (change) => !equals(type, fromJson(type, json), fromJson(type, { ...json, ...change }));
    t.notOk(differs({ parts: { b: {}, a: { pid: 1 } } }));
    for (const change of [
      { data: "Ag==" },
      { numbers: [1, 1] },
      { next: {} },
      { file: "" },
      { parts: { a: { pid: 2 }, b: {} } },
    ]) {
      t.ok(differs(change), JSON.stringify(change));
    }
  }
  t.ok(equals(Item, item({ color: 1 }), { ...item({}), color: "COLOR_CRIMSON" }));
  t.notOk(equals(Item, item({}), item({ ratio: -0 })));
  const dated = fromJson(converted.Known, { at: "2020-01-01T00:00:00Z" });
  t.not(clone(converted.Known, dated).at, dated.at);
  t.ok(equals(converted.Known, clone(converted.Known, dated), dated));
  const cyclic = item({});
  cyclic.next = cyclic;
  t.match(
    failure(() => clone(Item, cyclic)),
    /^EncodeError: .*cyclic/,
  );
  t.match(
    failure(() => equals(Item, cyclic, cyclic)),
    /^EncodeError: .*cyclic/,
  );
});

t.test("enums and numbers", async (t) => {
  const { enumToNumber, enumFromNumber } = runtime;
  t.strictSame([enumToNumber(Color, "COLOR_CRIMSON"), enumToNumber(Color, 7)], [1, 7]);
  t.strictSame(
    [enumFromNumber(Color, 1), enumFromNumber(Color, 7), enumFromNumber(Size, 7)],
    ["COLOR_RED", 7, undefined],
  );
  t.equal(
    failure(() => enumToNumber(Color, "toString")),
    'EncodeError: "toString" is not a value of f.Color',
  );
  t.equal(
    failure(() => enumFromNumber(Color, 0.5)),
    "DecodeError: f.Color: 0.5 is not an int32",
  );
});

t.test("extensions", async (t) => {
  const { priority, labels, ticket } = plain;
  const base = Base.decode(bytes("1001"));
  t.strictSame(
    [getExtension(base, priority), getExtension(base, labels), hasExtension(base, labels)],
    [undefined, [], false],
  );
  const before = { ...base };
  setExtension(base, priority, 5);
  setExtension(base, labels, ["a"]);
  setExtension(base, priority, 0);
  t.equal(hex(Base.encode(base)), "1001aa060161a00600");
  t.strictSame(
    [getExtension(base, priority), hasExtension(base, priority), hasExtension(before, priority)],
    [0, true, false],
  );
  t.ok(equals(Base, base, Base.decode(bytes("a00600 1001 aa060161"))));
  t.match(
    failure(() => setExtension(base, priority, 0.5)),
    "EncodeError: f.Base.[f.priority]: 0.5 is not an int32",
  );
  clearExtension(base, priority);
  setExtension(base, labels, []);
  t.strictSame(base, before);

  const broken = bytes("0a06 b20603 ba0600");
  t.doesNotThrow(() => Base.decode(broken));
  t.match(
    failure(() => Base.decode(broken, { registry: runtime.createRegistry(plain.inner, ticket) })),
    "DecodeError: f.Base.child.[f.inner].[f.ticket].id: a required field is missing",
  );

  const why = /stored among the unknown fields, but f.Base was generated with unknownFields: "strip"/;
  const options = { registry: runtime.createRegistry(converted) };
  t.match(
    failure(() => getExtension({ child: undefined }, converted.priority)),
    why,
  );
  t.match(
    failure(() => setExtension({ child: undefined }, converted.priority, 1)),
    why,
  );
  t.match(
    failure(() => fromJson(converted.Base, { "[f.priority]": 1 }, options)),
    why,
  );
  t.match(
    failure(() => runtime.fromText(converted.Base, "[f.priority]: 1", options)),
    why,
  );
});

t.test("a registry takes types, modules and indexes, and knows the types of their fields", async (t) => {
  for (const source of [Known, plain, { f: { ...plain } }]) {
    t.equal(runtime.createRegistry(source).getMessage("google.protobuf.ListValue"), wkt.ListValue);
  }
  t.equal(runtime.createRegistry(Item).getMessage("f.Known"), undefined);
  t.match(
    failure(() => runtime.createRegistry(undefined)),
    /undefined is not a message type/,
  );
});

t.test("delimited messages", async (t) => {
  const { encodeDelimited, decodeDelimited, decodeDelimitedAll, decodeDelimitedStream } = runtime;
  const items = [item({ count: 1 }), item({}), item({ sku: "x".repeat(300) }), item({})];
  const whole = Buffer.concat(items.map((one) => encodeDelimited(Item, one)));
  const collect = async (chunks) => {
    const found = [];
    for await (const one of decodeDelimitedStream(Item, chunks)) found.push(one);
    return found;
  };
  // As a loop over `read` does, it hands out the same buffer every time.
  async function* cut(size) {
    const buffer = Buffer.alloc(size);
    for (let at = 0; at < whole.length; at += size) yield buffer.subarray(0, whole.copy(buffer, 0, at));
  }
  t.strictSame(decodeDelimited(Item, bytes("021001")), items[0]);
  t.strictSame(decodeDelimitedAll(Item, whole), items);
  for (const size of [1, 2, 5, 200, 999]) t.strictSame(await collect(cut(size)), items);
  await t.rejects(collect([whole.subarray(0, 9)]), /cut off after 3 of 303 bytes \(message 3, from byte 4\)/);
  await t.rejects(collect(["text"]), /a string is not a Uint8Array/);
  t.match(
    failure(() => decodeDelimited(Item, whole)),
    /more bytes follow/,
  );
  t.match(
    failure(() => decodeDelimited(Item, bytes(""))),
    /the length is cut off/,
  );
  t.match(
    failure(() => decodeDelimitedAll(Item, bytes("ffffffff07 00"))),
    /cut off after 1 of 2147483647 bytes/,
  );
  t.match(
    failure(() => decodeDelimitedAll(Item, whole, { maxLength: 100 })),
    /longer than maxLength/,
  );
  t.match(
    failure(() => decodeDelimitedAll(Item, bytes("00 0110"))),
    /^DecodeError: f.Item.count: .*\(message 2, from byte 1\)/,
  );
});

t.test("helpers for well-known types", async (t) => {
  const any = wkt.anyPack(Item, item({ count: 1 }));
  t.strictSame(wkt.anyUnpack({ ...any, typeUrl: "x.test/a/f.Item" }, Item), item({ count: 1 }));
  t.strictSame([wkt.anyUnpack(any, Known), wkt.anyIs(any, "f.Item"), wkt.anyIs(any, "Item")], [undefined, true, false]);
  for (const [ms, seconds, nanos] of [
    [-1, -1n, 999e6],
    [-1000, -1n, 0],
    [1500, 1n, 5e8],
  ]) {
    t.strictSame(
      [wkt.timestampFromMs(ms), wkt.timestampFromDate(new Date(ms))],
      [
        { seconds, nanos },
        { seconds, nanos },
      ],
    );
    t.strictSame([wkt.timestampMs({ seconds, nanos }), wkt.timestampDate({ seconds, nanos })], [ms, new Date(ms)]);
  }
  t.strictSame(wkt.timestampFromMs(-0.5), { seconds: -1n, nanos: 999_500_000 });
  t.ok(Math.abs(wkt.timestampMs(wkt.timestampNow()) - Date.now()) < 60_000);
  t.strictSame(wkt.durationFromMs(-1500.25), { seconds: -1n, nanos: -500_250_000 });
  t.equal(wkt.durationMs({ seconds: -1n, nanos: -500_250_000 }), -1500.25);
  const json = JSON.parse('{"__proto__": {"constructor": [1, null, "a", true]}}');
  t.equal(JSON.stringify(wkt.structToJson(wkt.structFromJson(json))), JSON.stringify(json));
  t.strictSame(wkt.valueToJson(wkt.valueFromJson([null])), [null]);
  t.match(
    failure(() => wkt.timestampFromDate(new Date(Number.NaN))),
    /^EncodeError: google.protobuf.Timestamp: /,
  );
  t.match(
    failure(() => wkt.durationFromMs(1e300)),
    /^EncodeError: .*not a valid Duration/,
  );
  t.match(
    failure(() => wkt.durationMs({ seconds: 1n, nanos: -1 })),
    /^DecodeError: .*not a valid Duration/,
  );
  t.match(
    failure(() => wkt.structFromJson({ a: [Number.NaN] })),
    'EncodeError: google.protobuf.Struct["a"][0]: NaN is not',
  );
});

t.test("tsc rejects a wrong message, extension or enum value", async (t) => {
  const project = new Project({
    "proto/test.proto": SCHEMA,
    "main.ts": `
      import * as r from "strictproto/runtime";
      import { Base, Color, Item, Size, Ticket, labels, priority } from "./gen/test.pb.js";
      declare const item: Item, base: Base;
      r.enumFromNumber(Color, 1) satisfies Color;
      r.enumFromNumber(Size, 1) satisfies Size | undefined;
      r.enumToNumber(Color, item.color);
      r.getExtension(base, labels) satisfies string[];
      const found = r.createRegistry(Item).getMessage("f.Item");
      if (found) r.toText(found, found.decode(new Uint8Array()));
      r.fromJson(Item, r.toJson(Item, r.clone(Item, item))) satisfies Item;
      ${[
        "r.enumFromNumber(Size, 1) satisfies Size",
        'r.enumToNumber(Color, "SIZE_SMALL")',
        "r.enumToNumber(Color, 1)",
        "r.toJson(Ticket, item)",
        "r.toText(Item, {})",
        "r.equals(Item, item, base)",
        "r.getExtension(item, priority)",
        "r.getExtension(base, priority) satisfies number",
        'r.setExtension(base, priority, "1")',
      ]
        .map((line) => `// @ts-expect-error\n${line};`)
        .join("\n")}`,
  });
  await project.generate();
  for (const version of [5, 7]) t.strictSame(project.tsc({ version, skipLibCheck: true }), []);
});
