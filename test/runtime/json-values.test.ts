import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { createRegistry, fromJson, fromJsonString, fromText, toJson, toJsonString, toText } from "strictproto/runtime";
import * as wkt from "strictproto/wkt";
import t from "tap";
import { converted, failure, plain, project } from "./formats.ts";

const { Item, Known, Lists, Ticket, Base, Color } = plain;
const registry = createRegistry(plain, wkt);
const item = (fields) => ({ ...fromJson(Item, {}), ...fields });

function errorOf(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  assert.fail("nothing was thrown");
}

t.test("a number that is not exactly an integer is no integer", async (t) => {
  const places = {
    "f.Item.price_cents": (number) => fromJsonString(Item, `{"priceCents": ${number}}`).priceCents,
    "f.Item.count": (number) => fromJsonString(Item, `{"count": ${number}}`).count,
    "f.Item.numbers[0]": (number) => fromJsonString(Item, `{"numbers": [${number}]}`).numbers[0],
    "f.Item.color": (number) => fromJsonString(Item, `{"color": ${number}}`, { ignoreUnknownFields: true }).color,
    "f.Known.wrapped.value": (number) => fromJsonString(Known, `{"wrapped": ${number}}`).wrapped.value,
    "f.Base.[f.priority]": (number) => fromJsonString(Base, `{"[f.priority]": ${number}}`, { registry }).$unknown[2],
    "google.protobuf.Any.[f.Item].serial": (number) =>
      wkt.anyUnpack(fromJsonString(wkt.Any, `{"serial": ${number}, "@type": "x/f.Item"}`, { registry }), Item).serial,
  };
  const fractions = ["4503599627370497.5", "9007199254740993.5", "1e-400", "-1e-400", "1.00000000000000000001"];
  for (const [place, read] of Object.entries(places)) {
    for (const number of fractions)
      t.match(
        failure(() => read(number)),
        `DecodeError: ${place}: ${number} is not a`,
      );
    for (const number of fractions)
      t.match(
        failure(() => read(`"${number}"`)),
        `DecodeError: ${place}: "${number}" is not`,
      );
    const fifteens = ["1.50e1", '"1.50e1"', "15.000000000000000000", "1500e-2"];
    t.strictSame(fifteens.map(read).map(Number), [15, 15, 15, 15], place);
  }
  t.equal(fromJsonString(Item, '{"ratio": 4503599627370497.5}').ratio, 4503599627370498, "a double may be rounded");
  t.strictSame(fromJsonString(converted.Known, '{"value": [1e-400, {"a": 1e-400}]}').value, [0, { a: 0 }]);
  t.strictSame(fromJsonString(Item, '{"extra": 1e-400}', { ignoreUnknownFields: true, maxDepth: 0 }), item({}));
  for (const key of ["sku", "next", "parts", "numbers", "gift", "data"]) {
    t.match(
      failure(() => fromJsonString(Item, `{"${key}": 1e-400}`)),
      `f.Item.${key}: 1e-400 is not `,
    );
  }
});

t.test("a quoted number is that number of an enum", async (t) => {
  for (const options of [{}, { ignoreUnknownFields: true }]) {
    const { colors, colorByName } = fromJson(Lists, { colors: ["1", "0", "-7"], colorByName: { a: "1" } }, options);
    t.strictSame([...colors, ...colorByName.values()], ["COLOR_RED", "COLOR_UNSPECIFIED", -7, "COLOR_RED"]);
    t.equal(fromJsonString(Item, '{"size": "1"}', options).size, "SIZE_SMALL");
    t.match(
      failure(() => fromJson(Item, { color: "4294967297" }, options)),
      /is not a value of f.Color/,
    );
  }
  t.match(
    failure(() => fromJson(Item, { size: "2" })),
    "f.Item.size: 2 is not a value of f.Size",
  );
  t.equal(fromJson(Item, { size: "2" }, { ignoreUnknownFields: true }).size, undefined);
});

t.test("a float is written as the shortest text that reads back as it", async (t) => {
  const shortest = ["0.1", "-0.3", "1e-45", "3.4028235e+38", "16777216", "123456790", "1.1754944e-38", "0.000001"];
  // At a power of two, the nearest decimal of a length can fail where the next one up succeeds.
  for (const text of [...shortest, "1.2621775e-29", "1.5474251e+26"]) {
    const decoded = Item.decode(Item.encode(item({ scale: Number(text) })));
    t.equal(toJsonString(Item, decoded), `{"scale":${text}}`);
    t.strictSame(toJson(Item, decoded), { scale: Number(text) });
    t.equal(toText(Item, decoded), `scale: ${text}\n`);
    t.strictSame(fromJsonString(Item, `{"scale":${text}}`), decoded);
  }
  const lists = { scales: [0.1, "NaN"], boxed: 0.2 };
  t.strictSame(toJson(Lists, Lists.decode(Lists.encode(fromJson(Lists, lists)))), lists);
  const isShortest = fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), (scale) => {
    const written = toJson(Item, item({ scale })).scale ?? 0;
    const digits = written.toExponential().replace(/e.*|\D/g, "").length;
    return Math.fround(written) === scale && (digits === 1 || Math.fround(scale.toPrecision(digits - 1)) !== scale);
  });
  t.doesNotThrow(() => fc.assert(isShortest, { seed: 5, numRuns: 3000 }));
});

t.test("both keys of an alias equal what is read", async (t) => {
  t.equal(Item.decode(Item.encode(item({ color: Color.CRIMSON }))).color, Color.CRIMSON);
  t.equal(fromJson(Item, { color: "COLOR_CRIMSON" }).color, Color.CRIMSON);
  t.equal(Color.CRIMSON, Color.RED);
  t.match(
    project.read("gen/test.pb.ts"),
    /RED: "COLOR_RED";\s+\/\*\* @deprecated Use `RED`.*\s+CRIMSON: "COLOR_CRIMSON";/,
  );
});

t.test("the paths of a FieldMask", async (t) => {
  for (const [paths, json] of [
    [["*"], "*"],
    [["items.*.display_name", "items.*"], "items.*.displayName,items.*"],
    [["my_labels.`My.Key`", "labels.`my_app.io`"], "myLabels.`My.Key`,labels.`my_app.io`"],
    [['labels.`a.b "é"`.my_name', "by_id.12"], 'labels.`a.b "é"`.myName,byId.12'],
  ]) {
    t.equal(toJsonString(wkt.FieldMask, { paths }), JSON.stringify(json));
    t.strictSame(fromJson(wkt.FieldMask, json), { paths });
  }
  for (const [path, reason] of [
    ["labels.my_2nd", "it would not come back from lowerCamel"],
    ["labels.myKey", "it would not come back from lowerCamel"],
    ["labels.`a,b`", "a comma would split it"],
    ["", "it is empty"],
    ["a b", "each segment must be a name"],
    ["a*", "each segment must be a name"],
  ]) {
    t.match(
      failure(() => toJson(wkt.FieldMask, { paths: [path] })),
      `is not a path that JSON can hold: ${reason}`,
    );
  }
  for (const json of ["a_b", "a, b", "a.`b", 1])
    t.match(
      failure(() => fromJson(wkt.FieldMask, json)),
      /is not a FieldMask/,
    );
});

t.test("undefined and dates", async (t) => {
  const json = { a: undefined, b: { c: undefined, d: 1 } };
  t.strictSame(wkt.structToJson(wkt.structFromJson(json)), { b: { d: 1 } });
  t.strictSame(toJson(wkt.Struct, fromJson(wkt.Struct, json)), { b: { d: 1 } });
  const known = fromJson(converted.Known, {});
  for (const [run, message] of [
    [() => wkt.structFromJson({ a: [new Date(0)] }), 'Struct["a"][0]: a Date is not a JSON value'],
    [() => wkt.valueFromJson(new Map()), "Value: a Map is not a JSON value"],
    [() => wkt.valueFromJson([undefined]), "Value[0]: undefined is not a JSON value"],
    [() => fromJson(Known, { at: new Date(0) }), "f.Known.at: a Date is not a JSON value"],
    [() => wkt.timestampFromDate(new Date(Number.NaN)), "Timestamp: the value is an Invalid Date"],
    [() => converted.Known.encode({ ...known, at: new Date("never") }), "f.Known.at: the value is an Invalid Date"],
    [() => toJson(converted.Known, { ...known, at: "2024" }), 'f.Known.at: "2024" is not a Date'],
    [
      () => toJson(converted.Known, { ...known, at: new Date(2 ** 50) }),
      "Z is not a valid Date of the years 1 to 9999",
    ],
  ]) {
    t.match(failure(run), message);
  }
  t.strictSame(toJson(converted.Known, { ...known, at: runInNewContext("new Date(0)") }), {
    at: "1970-01-01T00:00:00Z",
  });
});

t.test("an error in JSON has a code, a path and a position", async (t) => {
  // "§" marks the position.
  for (const [type, marked, code, path] of [
    [Item, '{"sku": "a]\\"}",\n "next": {"numbers": [1,\n  §1.5]}}', "invalid", ["next", "numbers", 1]],
    [Item, '{"parts": {"a": {"parts": {}}, "b": {"price_cents": §"x"}}}', "invalid", ["parts", "b", "price_cents"]],
    [Item, '{"flags": {"1": true, "2": §1}}', "invalid", ["flags", "2"]],
    [Item, '{"flags": {"1": true, §"x": true}}', "invalid", ["flags"]],
    [Item, '{"pins": {"a": 1, "card": §"x"}}', "invalid", ["pins", "[REDACTED]"]],
    [Item, '{"next": {"sku": "", §"colour": 1 and no JSON', "unknownField", ["next"]],
    [Item, '{"file": "", "pid": §1}', "duplicate", ["pid"]],
    [Item, '{"sku": "", "sku"§: ""}', "duplicate", ["sku"]],
    [Item, '{"sku": §"\\ud800"}', "utf8", ["sku"]],
    [Item, '{"numbers": [1 §2]}', "malformed", ["numbers", 0]],
    [Item, '{"next": {"next": {"next": {"next": §{}}}}}', "maxDepth", ["next", "next", "next", "next"]],
    [Ticket, '\n §{"color": 1}', "required", ["id"]],
    [converted.Ticket, '§{"id": "", "color": 1}', "required", ["owner"]],
    [Known, '{"any": §{"@type": "x/no.Such"}}', "unknownType", ["any"]],
    [Known, '{"any": {"@type": "x/f.Item", "sku": "", "gift": §1}}', "invalid", ["any", "[f.Item]", "gift"]],
    [wkt.Any, '{"@type": "x/google.protobuf.Duration", "value": §"1"}', "invalid", ["[google.protobuf.Duration]"]],
    [Known, '{"struct": {"a": 1, "b": §1e999}}', "invalid", ["struct", "fields", "b", "number_value"]],
    [Base, '{"[f.labels]": ["a", §2]}', "invalid", ["[f.labels]", 1]],
  ]) {
    const error = errorOf(() => fromJsonString(type, marked.replace("§", ""), { registry, maxDepth: 3 }));
    t.strictSame([error.code, error.path, error.position], [code, path, positionOf(marked)], marked);
  }
  const afterMark = errorOf(() => fromJsonString(Item, '\ufeff{"gift": 1}'));
  t.strictSame(afterMark.position, { offset: 10, line: 1, column: 10 }, "a byte-order mark is in no column");
  const { code, path, position } = errorOf(() => fromJson(Ticket, { id: "" }, { complete: true }));
  t.strictSame([code, path, position], ["required", ["color"], undefined]);
});

t.test("so has an error in text", async (t) => {
  for (const [type, marked, code, path] of [
    [Item, 'sku: "a"\nnext { numbers: [1, §x] }', "invalid", ["next", "numbers", 1]],
    [Item, "§colour: 1", "unknownField", []],
    [Item, "count: 1 §count: 2", "duplicate", ["count"]],
    [Item, "count §1", "malformed", ["count"]],
    [Item, 'sku: §"\\xff"', "utf8", ["sku"]],
    [Item, "next { next §{} }", "maxDepth", ["next", "next"]],
    [Ticket, "color: 1§", "required", ["id"]],
  ]) {
    const error = errorOf(() => fromText(type, marked.replace("§", ""), { maxDepth: 1 }));
    t.strictSame([error.code, error.path, error.position], [code, path, positionOf(marked)], marked);
  }
});

function positionOf(marked) {
  const offset = marked.indexOf("§");
  const lines = marked.slice(0, offset).split("\n");
  return { offset, line: lines.length, column: lines.at(-1).length + 1 };
}

t.test("an error in writing has a code and a path", async (t) => {
  const cyclic = item({});
  cyclic.next = cyclic;
  for (const write of [toJson, toJsonString, toText]) {
    const data = (fields) => {
      const { name, code, path } = errorOf(() => write(Item, item(fields)));
      return [name, code, path.slice(0, 2)];
    };
    t.strictSame(data({ numbers: [1, "2"] }), ["EncodeError", "invalid", ["numbers", 1]]);
    t.strictSame(data({ sku: undefined }), ["EncodeError", "required", ["sku"]]);
    t.strictSame(data({ sku: "\ud800" }), ["EncodeError", "utf8", ["sku"]]);
    t.strictSame(data({ next: cyclic }), ["EncodeError", "cyclic", ["next", "next"]]);
  }
});

t.test("maxValues counts in JSON and text what it counts in binary", async (t) => {
  const leastBudget = (read) => {
    let maxValues = 0;
    while (!failure(() => read({ maxValues, registry })).startsWith("no error") && maxValues < 100) maxValues++;
    t.equal(errorOf(() => read({ maxValues: maxValues - 1, registry })).code, "maxValues");
    return maxValues;
  };
  for (const [type, json] of [
    [Item, { parts: { a: {}, b: { next: {} } }, numbers: [1, 2] }],
    [Lists, { blobs: ["", "AA=="], blobByName: { a: "" }, items: [{}, {}], boxed: 1 }],
    [Known, { struct: { a: [1, {}, []] }, at: "2024-01-01T00:00:00Z" }],
    [Base, { "[f.inner]": { child: {} } }],
  ]) {
    const message = fromJson(type, json, { registry });
    const binary = leastBudget((options) => type.decode(type.encode(message), options));
    const others = [
      (options) => fromJson(type, json, options),
      (options) => fromJsonString(type, JSON.stringify(json), options),
      (options) => fromText(type, toText(type, message, { registry }), options),
    ].map(leastBudget);
    // Binary also builds the message that holds an extension.
    const expected = type === Base ? binary - 1 : binary;
    t.strictSame(others, [expected, expected, expected], type.typeName);
  }
  const options = { registry, maxValues: 1000 };
  const many = `[${"{},".repeat(2000)}`;
  t.match(
    failure(() => fromJsonString(wkt.Value, many, options)),
    "more values than maxValues, 1000",
  );
  t.match(
    failure(() => fromJsonString(wkt.Any, `{"items": ${many}`, options)),
    "maxValues",
    "before an Any is parsed",
  );
  const any = { "@type": "x/f.Lists", items: Array(300).fill({}) };
  t.equal(errorOf(() => fromJson(wkt.Any, any, options)).code, "maxValues", "and inside it");
  t.match(
    failure(() => fromJson(Item, {}, { maxValues: Number.NaN })),
    "NaN is not a valid maxValues",
  );
});

t.test("each byte array that is read owns exactly its memory", async (t) => {
  const blobs = [0, 0, 1, 2, 3, 64, 65, 5000].map((length) => Uint8Array.from({ length }, (_, index) => index * 89));
  const json = { blobs: blobs.map((blob) => Buffer.from(blob).toString("base64url")) };
  const lists = fromJson(Lists, json);
  t.strictSame(lists.blobs, blobs);
  const arrays = [
    ...lists.blobs,
    ...fromJsonString(Lists, toJsonString(Lists, lists)).blobs,
    ...fromText(Lists, toText(Lists, lists)).blobs,
    ...fromJson(Lists, { items: [{}, {}] }).items.map(({ data }) => data),
    ...[{ "@type": "x/f.Item" }, { "@type": "x/f.Item", sku: "a" }, {}].map(
      (any) => fromJson(wkt.Any, any, { registry }).value,
    ),
    fromJson(Base, { "[f.priority]": 1 }, { registry }).$unknown,
    fromText(Base, "[f.priority]: 1", { registry }).$unknown,
    wkt.anyPack(Item, item({ sku: "a" })).value,
  ];
  t.strictSame(
    arrays.filter((array) => array.buffer.byteLength !== array.length),
    [],
  );
  t.equal(new Set(arrays.map(({ buffer }) => buffer)).size, arrays.length);
});
