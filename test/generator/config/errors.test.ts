import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { Project } from "../../support/project.ts";

const project = new Project({
  "proto/shop.proto": `syntax = "proto3"; package shop.v1;
    import "google/protobuf/timestamp.proto"; import "uuid.proto";
    message Order {
      uuid.Uuid id = 1; string customer_name = 2; google.protobuf.Timestamp at = 3; Order parent = 4; Kind kind = 5;
      oneof payment { string card = 6; }
    }
    enum Kind { KIND_NONE = 0; }`,
  "vendor/uuid.proto": 'syntax = "proto3"; package uuid; message Uuid { bytes value = 1; }',
});
const descriptors = await loadDescriptors({ input: project.path("proto"), include: project.path("vendor") });
const rule = (settings) => ({ rules: [{ comments: true, ...settings }] });

const errors = [
  [{ unknownField: "strip" }, 'unknown setting "unknownField". Did you mean "unknownFields"?'],
  [{ unknown_fields: "strip" }, 'Did you mean "unknownFields"?'],
  [{ int64: "bigInt" }, 'int64: "bigInt" is not one of "bigint", "string", "number". Did you mean "bigint"?'],
  [{ zod: "yes" }, 'zod: must be a boolean, not "yes".'],
  [{ input: 3 }, "input: must be a string, not 3."],
  [{ input: ["a", 3] }, "input[1]: must be a string, not 3."],
  [{ out: "" }, "out: must not be empty."],
  [{ importExtension: "js" }, 'Did you mean ".js"?'],
  [{ protoc: { arg: [] } }, 'protoc: unknown setting "arg". Did you mean "args"?'],
  [{ runtime: "inlined" }, 'runtime: "inlined" would be imported as a package. Did you mean "inline"?'],
  [{ tags: "@beta" }, 'tags: must be an array, not "@beta".'],
  [{ rules: {} }, "rules: must be an array, not an object."],
  [{ rules: [{ required: true }] }, 'rules[0]: needs "match" or "type".'],
  [rule({ match: ".", requierd: true }), 'rules[0]: unknown setting "requierd". Did you mean "required"?'],
  [rule({ match: ".", zod: true }), "It holds for the whole run: put it at the top of the config."],
  [{ match: "." }, 'unknown setting "match". It belongs in one of the `rules`.'],
  [rule({ match: ".", convert: "Date" }), 'rules[0].convert: "Date" is not one of'],
  [{ convert: ["date", "json"] }, 'convert: an array is not one of "date", "json"'],
  [rule({ match: ".", convert: { from: "x" } }), "rules[0].convert.name: is missing."],
  [rule({ match: ".", convert: { from: "x", name: "a b" } }), "must be the name of an export"],
  [rule({ match: ".shop.v1.Ordr" }), 'matches nothing. Did you mean ".shop.v1.Order"?'],
  [rule({ match: ".Order.id" }), 'Did you mean ".shop.v1.Order.id"?'],
  [rule({ match: "Order.customerName" }), 'Rules use proto names. Did you mean "Order.customer_name"?'],
  [rule({ match: "Order.payment.card" }), 'leaves out its oneof. Did you mean ".shop.v1.Order.card"?'],
  [rule({ match: "shop" }), 'matches nothing. Did you mean ".shop"?'],
  [rule({ match: "shop.v1.*" }), 'Did you mean ".shop.v1"?'],
  [rule({ match: "der.id" }), "matches nothing"],
  [rule({ match: ".sho" }), 'matches nothing. Did you mean ".shop"?'],
  [rule({ type: "Timestmp" }), 'Did you mean "Timestamp"?'],
  [rule({ type: "strng" }), 'Did you mean "string"?'],
  [rule({ match: "Kind", type: "Timestamp" }), "no field there has that type."],
  [rule({ match: "Timestamp" }), 'keeps its own settings. To aim at the fields of that type, write type: ".google'],
  [{ extern: { ".uuid": "u" }, ...rule({ match: "Uuid.value" }) }, "only inside uuid.Uuid.value, which is imported"],
  [rule({ match: "Order.id", convert: "date" }), 'rules[0]: convert: "date" does not fit shop.v1.Order.id.'],
  [rule({ match: "card", required: true }), 'Aim at ".shop.v1.Order.payment".'],
  [rule({ match: "parent", required: true }), "no message can fill: shop.v1.Order.parent → shop.v1.Order."],
  [{ extern: { uuid: "u" } }, 'Did you mean ".uuid"?'],
  [{ extern: { ".uid": "u" } }, 'extern: ".uid" matches no package or type. Did you mean ".uuid"?'],
  [{ customize: [() => {}] }, "customize[0]: must be a customizer"],
  [{ customize: [null] }, "customize[0]: must be a customizer"],
  [{ customize: [{ name: "c", mesage() {} }] }, 'customize[0].mesage: unknown hook. Did you mean "message"?'],
  [{ customize: [{ name: "c", file: "x" }] }, "customize[0].file: must be a function."],
  [{ customize: [{ name: "c", file() {}, field() {} }] }, "customize[0].field: there is no such hook"],
];

t.test("a bad config names the place and the nearest name", async (t) => {
  for (const [config, message] of errors) {
    const error = await generate(descriptors, config).catch((thrown) => thrown);
    t.match({ name: error.name, message: error.message }, { name: "InputError", message }, message);
  }
});

t.test("a rule that matches but can change nothing is a warning", async (t) => {
  const warnings = async (settings) => (await generate(descriptors, rule(settings))).warnings;
  t.match(await warnings({ match: "customer_name", int64: "string" }), [/rules\[0\]: `int64` has no effect/]);
  t.match(await warnings({ type: "Kind", enumPrefix: "keep" }), [/"match" aims at the type itself/]);
  t.strictSame(await warnings({ match: "Kind", unknownFields: "reject", enumPrefix: "keep" }), [
    'rules[0]: `unknownFields` has no effect on an enum. To aim at the fields that hold it, write type: ".shop.v1.Kind".',
  ]);
  t.match(await warnings({ match: "Kind", required: true }), [/`required` has no effect on an enum/]);
  t.strictSame(await warnings({ match: ".shop", int64: "string" }), []);
  t.strictSame(await warnings({ type: "Kind", unknownFields: "reject" }), []);
});
