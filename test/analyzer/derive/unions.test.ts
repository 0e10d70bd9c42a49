// Discriminated unions and TypeScript enums.
import { clone, fromJsonString, toJsonString } from "strictproto/runtime";
import t from "tap";
import { derive as plan } from "../../../dist/analyzer/derive/derive.js";
import { applyPlan } from "../../../dist/generator/output/apply.js";
import { bytes, hex, Project, protocPath } from "../../support/project.ts";

/** Resolves to the warnings. */
async function derive(project, sources = ["types.ts"]) {
  const paths = sources.map((source) => project.path(source));
  const outcome = await plan({ sources: paths, packageName: "acme.v1", out: project.path("gen") });
  applyPlan(outcome.plan);
  return outcome.warnings.join("\n");
}

const project = new Project({
  "shapes.ts": `
    export interface Square { kind: "square"; side: number; label?: string }
    /** @proto */ export interface Circle { kind: "circle"; radius: number }
    /** @proto */ export type Shape = Square | Circle | /** @tag 7 */ { kind: "free-form"; parts: Shape[] } | { kind: "none" };
    /** @proto */ export enum Level { Low = 5, High = 10, Below = -1, Top = High }`,
  "types.ts": `
    import type { Circle, Level, Shape } from "./shapes.js";
    export enum Mode { On = 2, Off = 0 }
    export const enum Color { Red = "r", /** @tag 4 */ DarkBlue = "b" }
    export enum Op { Neg, Sum }
    enum Only { One = 1 }
    type Result<T> = { ok: true; value: T; error?: never } | { ok: false; error: string };
    type Expr = { op: Op.Sum; left: Expr; right?: Expr } | { op: Op.Neg; number: number };
    type Stamped = { at: Date } & ({ type: "b" | "a"; id: string } | { type: "type" });
    /** @proto */
    export interface Scene {
      main: Shape; spare?: Shape; all: Shape[]; named: Record<string, Shape>; alone: Circle;
      result: Result<"y" | "x">; expr: Expr; events?: Stamped[];
      level: Level; mode: Mode; maybe?: Mode; colors: Color[]; byName: Map<string, Level>;
      some: Level.High | Level.Below; only: Only;
    }`,
  "use.ts": `
    import { Shape } from "./gen/shapes.pb.js";
    import { Scene } from "./gen/types.pb.js";
    import type * as shapes from "./shapes.js";
    import type * as types from "./types.js";
    export const shape = (one: shapes.Shape): shapes.Shape => Shape.decode(Shape.encode(one));
    export const scene = (one: types.Scene): types.Scene => Scene.decode(Scene.encode(one));
    // @ts-expect-error
    Shape.encode({ kind: "circle", side: 1 });`,
});
await derive(project, ["shapes.ts", "types.ts"]);
const { Shape } = await project.import("gen/shapes.pb.ts");
const { Scene } = await project.import("gen/types.pb.ts");
const circle = { kind: "circle", radius: 2 };
const scene = {
  main: { kind: "free-form", parts: [circle, { kind: "none" }] },
  all: [{ kind: "square", side: 0 }, circle],
  named: { a: { kind: "square", side: 1, label: "" } },
  alone: circle,
  result: { ok: true, value: "x" },
  expr: { op: 1, left: { op: 0, number: 3 } },
  events: [
    { type: "a", id: "1", at: new Date(1) },
    { type: "type", at: new Date(2) },
  ],
  ...{ level: -1, mode: 0, colors: ["b", "r"], byName: new Map([["a", 10]]), some: 10, only: 1 },
};

t.test("a union becomes a oneof, and an enum keeps its numbers", async (t) => {
  const schemas = (project.read("gen/shapes.proto") + project.read("gen/types.proto")).replace(/\s+/g, " ");
  for (const expected of [
    "oneof kind { Shape.Square square = 1; Shape.Circle circle = 2; Shape.FreeForm free_form = 7; Shape.None none = 8; }",
    "message Square { double side = 1; optional string label = 2; }",
    "message Circle { .acme.v1.Circle.Kind kind = 1;",
    "oneof ok { Scene.Result.OkTrue ok_true = 1; Scene.Result.OkFalse ok_false = 2; }",
    "oneof op { Expr.Sum sum = 1; Expr.Neg neg = 2; }",
    "oneof type_oneof { Stamped.B b = 1; Stamped.A a = 2; Stamped.Type type = 3; }",
    "enum Level { LEVEL_UNSPECIFIED = 0; LEVEL_LOW = 5; LEVEL_HIGH = 10; LEVEL_BELOW = -1; }",
    "enum Mode { MODE_OFF = 0; MODE_ON = 2; }",
    "enum Color { COLOR_UNSPECIFIED = 0; COLOR_RED = 1; COLOR_DARK_BLUE = 4; }",
  ]) {
    t.ok(schemas.includes(expected), expected);
  }
  t.strictSame(project.tsc({ erasableSyntaxOnly: false }), []);
});

t.test("values are those of the user's types", async (t) => {
  const other = { ...scene, spare: circle, maybe: 0, mode: 2, result: { ok: false, error: "" } };
  for (const one of [scene, other]) {
    t.strictSame(Scene.decode(Scene.encode(one)), one);
    t.strictSame([clone(Scene, one), fromJsonString(Scene, toJsonString(Scene, one))], [one, one]);
  }
  const protoc = ["-Igen", "--encode=acme.v1.Shape", "shapes.proto"];
  const written = project.node([protocPath, ...protoc], {
    input: bytes(hex("circle { radius: 2 }")),
    encoding: "buffer",
  }).stdout;
  t.equal(hex(Shape.encode(circle)), hex(written));
  t.equal(Shape.size(circle), written.length);
  t.strictSame(Shape.decode(written), circle);
});

t.test("what the types do not allow is an error", async (t) => {
  const encoding = (change) => () => Scene.encode({ ...scene, ...change });
  t.throws(() => Shape.encode({ kind: "oval" }), { name: "EncodeError", message: /"kind: oval" is not a case/ });
  t.throws(encoding({ all: [null] }), { name: "EncodeError", message: /all\[0\]/ });
  t.throws(encoding({ level: 0 }), { name: "EncodeError", message: /level: 0 is not one of \[5,10,-1\]/ });
  t.throws(encoding({ some: 5 }), { name: "EncodeError", message: /some: 5 is not one of \[10,-1\]/ });
  t.throws(() => Shape.decode(bytes("4a00")), { name: "DecodeError", message: /kind: a required field is missing/ });
  const after = (more) => () => Scene.decode(bytes(hex(Scene.encode(scene)) + more));
  t.throws(after("4803"), { name: "DecodeError", message: /level: 3 is not a value/ });
  t.throws(after("7005"), { name: "DecodeError", message: /some: LEVEL_LOW stands for none/ });
});

t.test("a union or an enum that has no place in a .proto is an error at its line", async (t) => {
  for (const [type, message] of [
    ["type T = { a: string } | { b: string }", /needs a key that has another literal in each/],
    ['type T = { kind: "a" } | string', /of string literals alone, or of object types alone/],
    ["type T = E | string; enum E { A }", /An enum cannot be in a union/],
    ['enum T { A = 1, B = "b" }', /mixes numbers and strings/],
    ["enum T { A = 0.5 }", /A is 0.5, but/],
    ['enum T { A = "abc".length }', /A is computed/],
    ["enum T { /** @tag 3 */ A }", /takes no @tag/],
  ]) {
    const files = { "types.ts": `/** @proto */\nexport interface Box { value: T } ${type}` };
    const error = await derive(new Project(files)).catch((thrown) => thrown);
    t.match(error, { name: "InputError", message }, type);
    t.match(error.message, /types\.ts:2:\d+: /);
  }
});

t.test("the guard against renumbering covers both", async (t) => {
  const project = new Project({ "package.json": '{ "dependencies": { "strictproto-runtime": "*" } }' });
  const run = (cases, members) => {
    const union = typeof cases === "string" ? cases : cases.map((name) => `{ kind: "${name}" }`).join(" | ");
    project.write({
      "types.ts": `/** @proto */ export type U = ${union};\n/** @proto */ export enum E { ${members} }`,
    });
    return derive(project);
  };
  const refuses = (outcome, ...messages) =>
    t.rejects(outcome, { name: "InputError", message: new RegExp(messages.map(({ source }) => source).join("[^]*")) });
  t.equal(await run(["a", "b", "c"], "A, B, C, N = -2"), "");
  t.match(project.read("gen/types.pb.ts"), 'from "strictproto-runtime/v1"');
  await refuses(
    run(["b", "a", "c"], "A, C"),
    /U\.b would be renumbered from 2 to 1\. .*@tag 2/,
    /E\.E_C would be renumbered from 2 to 1\. Keep its number, with `= 2`/,
  );
  await refuses(
    run('{ kind: "a" }', "Z, B, C"),
    /U would be retyped from union to message/,
    /reuse the number 0 of E_A/,
  );
  t.match(await run(["a", "b"], "B = 1, C"), /^\S+ c is gone.*\n\S+ E_A is gone.*\n\S+ E_N is gone.*$/);
  t.match(project.read("gen/types.proto"), /reserved 3;[\s\S]*reserved -2;[\s\S]*E_A = 0 \[deprecated = true\];/);
  t.equal(await run(["a", "b"], "B = 1, C"), "", "and says so once");
  await refuses(run(["a", "b", "d"], "Z, B, C, M = -2"), /reserved number 3/, /number 0 of E_A/, /reserved number -2/);
});
