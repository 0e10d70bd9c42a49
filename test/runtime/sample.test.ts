import { createRegistry, fieldsOf, fromJsonString, toJson, toJsonString } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import * as wkt from "strictproto/wkt";
import t from "tap";
import { Project } from "../support/project.ts";
import { converted, failure, plain } from "./formats.ts";

const WEB = Array.from({ length: 14 }, (_, index) => index + 1);

const project = new Project({
  "proto/t.proto": `syntax = "proto2";
    message Before { optional string name = 1; oneof pay { int32 cash = 5; } repeated Before more = 6; }
    message After {
      optional int32 added = 2; optional string name = 1; oneof pay { bool card = 7; int32 cash = 5; } repeated After more = 6;
    }
    message Expr { oneof kind { Sum sum = 1; Literal literal = 2; } }
    message Sum { required Expr left = 1; required Expr right = 2; }
    message Literal { required int32 value = 1; }
    message Endless { required Endless next = 1; }
    message HoldsEndless { optional Endless endless = 1; }
    enum Only { ONLY = 0; }
    enum NoZero { FIRST = 1; SECOND = 2; }
    message Enums { optional Only only = 1; optional NoZero no_zero = 2; }
    message Ids { optional string uuid = 1; repeated string links = 2; optional string picky = 3; }
    ${WEB.map((n) => `message Web${n} { ${WEB.map((to) => `optional Web${to} to${to} = ${to};`).join(" ")} }`).join("\n")}`,
  "converters.ts": `
    const matching = (pattern: RegExp) => ({
      decode(wire: string) { if (!pattern.test(wire)) throw new Error("no"); return wire; },
      encode: (value: string) => value,
    });
    export const uuid = matching(/^[\\da-f]{8}-[\\da-f]{4}-4[\\da-f]{3}-8[\\da-f]{3}-[\\da-f]{12}$/);
    export const picky = matching(/^EUR$/);
    export const links = { decode: (wire: string) => new URL(wire), encode: (url: URL) => url.href };`,
});
const conversion = (name) => ({ match: `Ids.${name}`, convert: { from: project.path("converters.js"), name } });
await project.generate({
  rules: [{ match: "Expr.kind", required: true }, ...["uuid", "links", "picky"].map(conversion)],
});
const { Before, After, Expr, Endless, HoldsEndless, Enums, Ids, Web1 } = await project.import("gen/t.pb.ts");

t.test("a sample survives binary and JSON, and has no zero value, whatever the settings", async (t) => {
  const options = { registry: createRegistry(wkt) };
  const types = [plain, converted, wkt].flatMap(Object.values).filter((member) => member.$codec);
  const problems = [];
  for (const type of types) {
    const message = sample(type);
    t.strictSame(type.decode(type.encode(message)), message, type.typeName);
    t.strictSame(fromJsonString(type, toJsonString(type, message, options), options), message);
    const json = toJson(type, message, { ...options, useProtoFieldName: true, enumAsInteger: true });
    if (typeof json !== "object" || /^google.protobuf.(Any|Struct|ListValue)$/.test(type.typeName)) continue;
    const missing = fieldsOf(type).filter(({ oneof, protoName }) => !oneof && !json[protoName]);
    problems.push(...missing.map(({ protoName }) => `${type.typeName}.${protoName}`));
  }
  t.ok(types.length > 80);
  t.strictSame(problems, []);
  const known = sample(converted.Known);
  t.strictSame([known.at.getUTCFullYear(), typeof known.value, typeof known.wrapped], [2024, "string", "string"]);
  t.strictSame(sample(Enums), { only: "ONLY", noZero: "SECOND" });
});

t.test("values depend on the seed and the path alone", async (t) => {
  const { added, more, ...after } = sample(After);
  const { more: _, ...before } = sample(Before);
  t.strictSame(after, before, "a new field or case changes no other");
  t.strictSame(before, { name: "name-a36cec", pay: { case: "cash", value: 288028 } }, "in every release");
  t.not(more[0].name, after.name);
  t.not(sample(After, {}, { seed: 1 }).added, added);
  t.strictSame(sample(After, {}, { seed: "a" }), sample(After, undefined, { seed: "a" }));
  t.not(sample(plain.Item).data.buffer, sample(plain.Item).data.buffer);
});

t.test("overrides", async (t) => {
  const { Item } = plain;
  const given = { sku: "", next: undefined, source: { case: "pid", value: 1n } };
  t.strictSame(sample(Item, given), { ...sample(Item), ...given });
  t.strictSame(sample(Item, { sku: undefined }), sample(Item), "a field that cannot be unset counts as not given");
  t.match(
    failure(() => sample(Item, { skew: "a" })),
    'f.Item: "skew" is not a key of f.Item',
  );
});

t.test("recursion ends", async (t) => {
  const { next, parts } = sample(plain.Item);
  t.strictSame([parts.size, next.next, next.parts, next.numbers.length], [1, undefined, new Map(), 1]);
  const { kind } = sample(Expr);
  t.strictSame([kind.case, kind.value.left.kind.case], ["sum", "literal"], "in a required oneof too");
  t.strictSame(sample(HoldsEndless), { endless: undefined });
  t.match(
    failure(() => sample(Endless)),
    "its required fields form a cycle",
  );
  const web = sample(Web1);
  t.ok(Object.values(web).every(Boolean) && Web1.size(web) < 100_000, "among types that all hold each other");
});

t.test("a custom converter is offered several kinds of value", async (t) => {
  t.match(
    failure(() => sample(Ids)),
    "Ids.picky: its converter takes no made-up value",
  );
  const { uuid, links } = sample(Ids, { picky: "EUR" });
  t.strictSame([uuid.length, links[0].host], [36, "example.com"]);
});
