import { applyFieldMask, clone, fieldMask, fromJson, toJson } from "strictproto/runtime";
import t from "tap";
import { converted, failure, plain } from "./formats.ts";

const { Item, Lists, Ticket } = plain;

/** Takes and gives JSON, so that one table serves all settings. */
function update(type, target, source, paths) {
  const inputs = [target, source].map((json) => fromJson(type, json));
  const before = inputs.map((message) => clone(type, message));
  const result = applyFieldMask(type, ...inputs, paths && { paths });
  t.strictSame(inputs, before, "neither input changes");
  t.strictSame(result, type.decode(type.encode(result)), "the result is a whole message");
  return toJson(type, result);
}

t.test("fieldMask gives proto names", async (t) => {
  const paths = ["priceCents", "next.next.priceCents", "pid", "parts.myKey.priceCents", "parts.`a.b`", "flags.-5", "*"];
  t.strictSame(fieldMask(Item, paths), {
    paths: ["price_cents", "next.next.price_cents", "pid", "parts.myKey.price_cents", "parts.`a.b`", "flags.-5", "*"],
  });
  t.strictSame(fieldMask(Item, ["constructor$"]), { paths: ["constructor"] });
  t.strictSame(fieldMask(Lists, ["items.*.priceCents"]), { paths: ["items.*.price_cents"] });
  t.match(
    failure(() => fieldMask(Item, ["price_cents"])),
    /^EncodeError: .*has no field "price_cents"; write "priceCents"/,
  );
});

t.test("applyFieldMask replaces what is named, and nothing else", async (t) => {
  const cases = [
    ["Item", { sku: "a", count: 1 }, { sku: "b", count: 2 }, ["sku"], { sku: "b", count: 1 }],
    ["Item", { sku: "a", size: 1, next: {}, count: 1 }, {}, ["sku", "size", "next"], { count: 1 }],
    ["Item", { numbers: [1], flags: { 1: true } }, { numbers: [2] }, ["numbers", "flags"], { numbers: [2] }],
    ["Item", { next: { sku: "a", count: 1 } }, { next: { sku: "b" } }, ["next"], { next: { sku: "b" } }],
    ["Item", { next: { sku: "a", count: 1 } }, { next: { sku: "b" } }, ["next.sku"], { next: { sku: "b", count: 1 } }],
    ["Item", { next: { count: 1 } }, { next: { sku: "b" } }, ["next.sku", "next"], { next: { sku: "b" } }],
    ["Item", { next: { sku: "a", count: 1 } }, {}, ["next.sku"], { next: { count: 1 } }],
    ["Item", {}, { next: { sku: "b", count: 2 } }, ["next.sku"], { next: { sku: "b" } }],
    ["Item", {}, {}, ["next.next.sku"], {}],
    ["Item", { file: "a" }, { pid: "1" }, ["pid"], { pid: "1" }],
    ["Item", { pid: "1" }, { file: "a" }, ["file"], { file: "a" }],
    ["Item", { pid: "1" }, { file: "a" }, ["file", "pid"], { file: "a" }],
    ["Item", { file: "a" }, { pid: "1" }, ["file"], {}],
    ["Item", { file: "a" }, {}, ["pid"], { file: "a" }],
    ["Item", { sku: "a" }, { count: 2 }, ["*"], { count: 2 }],
    ["Item", { sku: "a" }, { count: 2 }, [], { sku: "a" }],
    ["Item", { sku: "a", count: 1, numbers: [1] }, { count: 2 }, undefined, { sku: "a", count: 2, numbers: [1] }],
    [
      "Item",
      { flags: { 1: true, 2: true } },
      { flags: { 3: true, 4: true } },
      ["flags.1", "flags.3"],
      { flags: { 2: true, 3: true } },
    ],
    [
      "Lists",
      { labels: { a: "1" } },
      { labels: { "x.`": "2", "*": "3", b: "4" } },
      ["labels.`x.```", "labels.`*`"],
      { labels: { a: "1", "x.`": "2", "*": "3" } },
    ],
    ["Lists", { labels: { a: "1" } }, { labels: { b: "2" } }, ["labels.*"], { labels: { b: "2" } }],
    [
      "Lists",
      { items: [{ count: 1 }, { sku: "a" }] },
      { items: [{ sku: "b", count: 9 }, {}] },
      ["items.*.sku"],
      { items: [{ sku: "b", count: 1 }, {}] },
    ],
    [
      "Item",
      { parts: { a: { count: 1 } } },
      { parts: { a: { sku: "x", gift: true }, b: { sku: "y", gift: true } } },
      ["parts.*.sku", "parts.a.gift"],
      { parts: { a: { sku: "x", count: 1, gift: true }, b: { sku: "y" } } },
    ],
    [
      "Known",
      { at: "1970-01-01T00:00:01.500Z", wrapped: "1" },
      { at: "1970-01-01T00:00:02Z", value: [1] },
      ["at.seconds", "value", "wrapped"],
      { at: "1970-01-01T00:00:02.500Z", value: [1] },
    ],
  ];
  for (const module of [plain, converted]) {
    for (const [name, target, source, paths, expected] of cases) {
      t.strictSame(update(module[name], target, source, paths), expected, JSON.stringify([target, source, paths]));
    }
  }
});

t.test("the result shares nothing with its inputs, and keeps the target's unknown fields", async (t) => {
  const target = { ...fromJson(Item, { data: "AQ==", next: {} }), $unknown: Uint8Array.of(0xf8, 7, 1) };
  const source = { ...fromJson(Item, { numbers: [1] }), $unknown: Uint8Array.of(0xf8, 7, 2) };
  const result = applyFieldMask(Item, target, source, { paths: ["numbers"] });
  t.strictSame(result, { ...target, numbers: [1] });
  for (const key of ["data", "next", "parts", "$unknown"]) t.not(result[key], target[key], key);
  t.not(result.numbers, source.numbers);
  t.strictSame(applyFieldMask(Item, target, source, { paths: ["*"] }), source);
});

t.test("a path reaches nothing but fields", async (t) => {
  const item = fromJson(Item, {});
  for (const [path, reason] of [
    ["colour", 'f.Item has no field "colour"'],
    ["next.priceCents", 'f.Item has no field "priceCents"; write "price_cents"'],
    ["$unknown", "f.Item has no field"],
    ["old_name", "f.Item has no field"],
    ["toString", "f.Item has no field"],
    ["next.__proto__.polluted", "f.Item has no field"],
    ["constructor.prototype", "constructor holds no message"],
    ["sku.length", "sku holds no message"],
    ["numbers.0", 'numbers is a list, so only "*" can follow it'],
    ["numbers.*.a", "numbers holds no messages"],
    ["source", "source is a oneof: name one of file, pid"],
    ["flags.01", "a key of flags is an int64"],
    ["parts.`a", "a backtick is not closed"],
    ["parts.", "put the whole key between backticks"],
    ["next.*", 'f.Item has no field "*"'],
    ["", 'f.Item has no field ""'],
  ]) {
    const message = `DecodeError: f.Item: the field mask's path ${JSON.stringify(path)} is not valid: ${reason}`;
    t.match(
      failure(() => applyFieldMask(Item, item, item, { paths: ["*", path] })),
      message,
    );
  }
  t.throws(() => applyFieldMask(Item, item, item, { paths: ["colour"] }), { code: "fieldMask" });
  t.throws(() => applyFieldMask(Item, item, item, ["sku"]), /the mask must be a FieldMask/);
  const source = fromJson(converted.Lists, JSON.parse('{"labels": {"__proto__": "a"}}'));
  const paths = ["labels.__proto__", "labels.constructor"];
  const { labels } = applyFieldMask(converted.Lists, fromJson(converted.Lists, {}), source, { paths });
  t.strictSame(Object.entries(labels), [["__proto__", "a"]]);
  t.strictSame(applyFieldMask(Item, item, item, { paths: [`${"next.".repeat(50_000)}sku`] }), item, "at any length");
});

t.test("what cannot give a whole message is an error", async (t) => {
  const owned = (owner) => fromJson(converted.Ticket, { id: "a", color: 1, ...owner });
  t.throws(() => applyFieldMask(converted.Ticket, owned({ user: "a" }), owned({ team: 1 }), { paths: ["user"] }), {
    code: "required",
    message: "f.Ticket.owner: a required field is missing",
  });
  t.strictSame(update(Ticket, { id: "a" }, { id: "b" }, ["id"]), { id: "b" });
  const [one, two] = [[{}], [{}, {}]].map((items) => fromJson(Lists, { items }));
  t.throws(() => applyFieldMask(Lists, one, two, { paths: ["items.*.sku"] }), {
    code: "fieldMask",
    message: "the target has 1 elements and the source 2",
  });
});
