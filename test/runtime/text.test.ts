import { createRegistry, debugString, fromText, toText } from "strictproto/runtime";
import { anyPack } from "strictproto/wkt";
import t from "tap";
import { bytes, load } from "../support/project.ts";
import { converted, failure, plain } from "./formats.ts";

const { Item, Known, Ticket, Base } = plain;
const registry = createRegistry(plain);
const oneLine = { registry, singleLine: true };

t.test("canonical text survives, whatever the settings", async (t) => {
  for (const module of [plain, converted]) {
    const options = { registry: createRegistry(module), singleLine: true };
    for (const [name, text] of [
      [
        "Item",
        'sku: "\ufeffé\\n\\"\\000" count: -1 price_cents: -9223372036854775808 ratio: -0 scale: 0.1 data: "\\377a"',
      ],
      [
        "Item",
        'ratio: nan color: 7 next { } numbers: 1 numbers: 2 parts { key: "__proto__" value { gift: true } } pid: 0',
      ],
      ["Known", "any { [x.test/f.Item] { count: 1 } } at { seconds: -1 } value { bool_value: false } wrapped { }"],
    ]) {
      const message = fromText(module[name], text, options);
      t.strictSame(message, module[name].decode(module[name].encode(message)));
      t.equal(toText(module[name], message, options), text);
    }
  }
  const extended = 'child { } [f.priority]: 0 [f.labels]: "a" [f.labels]: "b" [f.inner] { [f.pin]: 1 }';
  t.equal(toText(Base, fromText(Base, extended, oneLine), oneLine), extended);
});

t.test("text as people write it", async (t) => {
  const text =
    "\ufeff# Größe\r\nsku: 'a' \"\\303\\251\"; numbers: [0x10, 010],\r\nnext: <gift: t> old_name: [1, {a: 2}]\r\n";
  t.equal(toText(Item, fromText(Item, text)), 'sku: "aé"\nnext {\n  gift: true\n}\nnumbers: 16\nnumbers: 8\n');
  t.equal(toText(Item, fromText(Item, "extra { a: [-inf] } color: BLUE", { ignoreUnknownFields: true })), "");
});

t.test("errors name the field, line and column", async (t) => {
  for (const [type, text, message] of [
    [Item, "next {\n  weight: -1\n}", "f.Item.next.weight: -1 is not a uint32, at line 2, column 12"],
    [Item, "colour: 1", 'f.Item: "colour" is not a field of f.Item, at line 1, column 1'],
    [Item, "count: 1 count: 1", "f.Item.count: the field is given twice"],
    [Item, 'file: "" pid: 1', "f.Item.pid: the oneof source already holds file"],
    [Item, "next {", 'f.Item.next: expected the name of a field, or "}", but the text ends'],
    [Item, 'sku: "a', "f.Item.sku: expected a closing quote"],
    [Item, 'sku: "\\377"', "f.Item.sku: the string is not valid UTF-8"],
    [Item, `serial: ${"9".repeat(1e5)}`, "f.Item.serial: 999"],
    [Item, 'pins { key: "card" value: 12x4 }', "f.Item.pins[REDACTED]: [REDACTED] is not an int32"],
    [Ticket, "", "f.Ticket.id: a required field is missing"],
    [Base, "[f.ticket] {}", "f.Base.[f.ticket].id: a required field is missing"],
  ]) {
    t.match(
      failure(() => fromText(type, text, { registry })),
      `DecodeError: ${message}`,
    );
  }
  const item = fromText(Item, "");
  t.equal(
    failure(() => toText(Item, { ...item, numbers: [0.5] })),
    "EncodeError: f.Item.numbers[0]: 0.5 is not an int32",
  );
  item.next = item;
  t.match(
    failure(() => toText(Item, item)),
    /^EncodeError: .*cyclic/,
  );
});

t.test("nesting stops at 100", async (t) => {
  const options = { registry, ignoreUnknownFields: true };
  for (const [type, open, close] of [
    [Item, "next {", "}"],
    [Item, "parts { value {", "}}"],
    [Item, "extra {", "}"],
    [Base, "[f.inner] {", "}"],
    [registry.getMessage("google.protobuf.Any"), "[x/google.protobuf.Any] {", "}"],
  ]) {
    const read = (levels) => fromText(type, open.repeat(levels) + close.repeat(levels), options);
    t.type(toText(type, read(100), options), "string");
    t.match(
      failure(() => read(101)),
      /^DecodeError: .*deeper than maxDepth/,
    );
  }
});

t.test("debugString hides redacted fields wherever they are", async (t) => {
  const item = fromText(Item, 'next { secret: "hunter2" } pins { key: "card" value: 1 }');
  const hidden = "next { secret: [REDACTED] } pins: [REDACTED]";
  t.equal(debugString(Item, item, oneLine), hidden);
  t.match(toText(Item, item), "hunter2");
  const known = { ...fromText(Known, ""), any: anyPack(Item, item) };
  t.equal(debugString(Known, known, oneLine), `any { [type.googleapis.com/f.Item] { ${hidden} } }`);
  t.equal(
    debugString(Known, known, { singleLine: true }),
    'any { type_url: "type.googleapis.com/f.Item" value: [REDACTED] }',
  );
  const base = fromText(Base, "[f.pin]: 1234", oneLine);
  t.equal(debugString(Base, base, { ...oneLine, printUnknownFields: true }), "[f.pin]: [REDACTED]");
});

t.test("debugString does not fail on damaged bytes that decode let through", async (t) => {
  const known = { ...fromText(Known, ""), any: { typeUrl: Item.typeUrl, value: bytes("0a05") } };
  t.equal(debugString(Known, known, oneLine), "any { [type.googleapis.com/f.Item]: [UNREADABLE] }");
  t.throws(() => toText(Known, known, oneLine), { name: "EncodeError" });
});

t.test("unknown fields are printed on request", async (t) => {
  const base = Base.decode(bytes("1001 1a020801 2201ff 2b 0802 2c 35 01000000"));
  t.equal(toText(Base, base), "");
  t.equal(
    toText(Base, base, { ...oneLine, printUnknownFields: true }),
    '2: 1 3 { 1: 1 } 4: "\\377" 5 { 1: 2 } 6: 0x00000001',
  );
});

t.test("a group goes by the name of its type, and an item of a MessageSet may", async (t) => {
  const module = await load(`
    syntax = "proto2";
    message Outer { optional group Data = 1 { optional int32 n = 2; } }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    message Entry { extend Bag { optional Entry message_set_extension = 5; } optional int32 n = 1; }`);
  const options = { registry: createRegistry(module), singleLine: true };
  t.equal(toText(module.Outer, fromText(module.Outer, "data { n: 1 }"), options), "Data { n: 1 }");
  const bag = fromText(module.Bag, "[Entry] { n: 1 }", options);
  t.strictSame(bag.$unknown, bytes("0b 1005 1a020801 0c"));
  t.equal(toText(module.Bag, bag, options), "[Entry.message_set_extension] { n: 1 }");
});
