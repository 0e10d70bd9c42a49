import { clone, fromJsonString, toJsonString } from "strictproto/runtime";
import t from "tap";
import { derive as plan } from "../../../dist/analyzer/derive/derive.js";
import { applyPlan } from "../../../dist/generator/output/apply.js";
import { bytes, hex, Project, protocPath } from "../../support/project.ts";

const derive = (project, ...more) =>
  project.cli(["derive", "src/people.ts", ...more, "--package", "acme.v1", "--out", "gen"]);

/** In this process, which is faster. Resolves to the warnings. */
async function deriveHere(project, sources = ["src/people.ts"]) {
  const outcome = await plan({
    sources: sources.map((source) => project.path(source)),
    packageName: "acme.v1",
    out: project.path("gen"),
  });
  applyPlan(outcome.plan);
  return outcome.warnings.join("\n");
}

t.test("every supported type gets a schema and a codec", async (t) => {
  const project = new Project({
    "src/places.ts": `
      /** @proto */
      export type Address = { street: string; "zip-code"?: string };`,
    "src/people.ts": `
      import type { Address } from "./places.js";
      const SIZES = ["xl", "s"] as const;
      export type Role = "user" | "admin" | /** @tag 9 */ "read-only";
      interface Entity { id: bigint }
      interface Pet { name: string; friend?: Pet }
      /**
       * Somebody.
       * @proto
       */
      export interface Person extends Entity {
        /** As in the passport. */
        readonly fullName: string;
        /** @proto uint32 */
        age: number;
        /** @tag 6 */
        height: number;
        active: boolean;
        photo: Uint8Array<ArrayBuffer>;
        born: Date;
        role: Role;
        nick?: string;
        note: string | undefined;
        size?: (typeof SIZES)[number];
        home: Address;
        roles: readonly Role[];
        tags?: string[];
        /** @proto int64 */
        scores: Map<number, number>;
        visits: Record<string, { at: Date[] }>;
        pets?: ReadonlyMap<bigint, Pet>;
        children: Person[];
        brief?: Pick<Person, "age">;
      }`,
    "src/use.ts": `
      import { Person } from "../gen/people.pb.js";
      import type * as own from "./people.js";
      export const copy = (person: own.Person): own.Person => Person.decode(Person.encode(person));`,
  });
  t.match(derive(project, "src/places.ts"), { status: 0, stdout: "gen: 4 files, 4 written\n", stderr: /^$/ });
  const proto = project.read("gen/people.proto");
  const expected = `// Somebody.|int64 id = 1;|// As in the passport.|string full_name = 2;|uint32 age = 3;|double height = 6;|bool active = 7;
    |bytes photo = 8;|google.protobuf.Timestamp born = 9;|Role role = 10;|optional string nick = 11;|optional string note = 12;
    |repeated Role roles = 15;|map<int32, int64> scores = 17;|SIZE_XL = 1;|SIZE_S = 2;|ROLE_UNSPECIFIED = 0;|ROLE_USER = 1;
    |ROLE_ADMIN = 2;|ROLE_READ_ONLY = 9;|import "places.proto";`;
  t.strictSame(
    expected.split("|").filter((line) => !proto.includes(line.trim())),
    [],
    proto.split("\n")[0],
  );
  t.strictSame(project.tsc(), []);
  t.match(project.cli(["check"]), { status: 0 }, "check leaves the generated files alone");

  const { Person } = await project.import("gen/people.pb.ts");
  const least = {
    ...{ id: 1n, fullName: "", age: 0, height: 0, active: false, photo: bytes(""), born: new Date(-1), role: "admin" },
    ...{ note: undefined, home: { street: "" }, roles: [], scores: new Map(), visits: {}, children: [] },
  };
  const most = {
    ...least,
    ...{ nick: "", note: "", size: "s", home: { street: "a", "zip-code": "1" }, roles: ["read-only"], tags: [] },
    ...{ scores: new Map([[-1, 2 ** 40]]), visits: { a: { at: [new Date(5)] } }, children: [least], brief: { age: 1 } },
    pets: new Map([[2n, { name: "a", friend: { name: "b" } }]]),
  };
  for (const person of [least, most]) t.strictSame(Person.decode(Person.encode(person)), person);
  t.strictSame([clone(Person, least), fromJsonString(Person, toJsonString(Person, least))], [least, least]);
  t.match(toJsonString(Person, most), '"role":"ROLE_ADMIN"');
  const text = project.node([protocPath, "-Igen", "--decode=acme.v1.Person", "people.proto"], {
    input: Person.encode(most),
  });
  t.match(text.stdout, /role: ROLE_ADMIN[\s\S]*zip_code: "1"/, "protoc reads it with the .proto");

  const after = (more) => () => Person.decode(bytes(hex(Person.encode(least)) + more));
  t.strictSame(after("f80701")(), least, "unknown fields are dropped");
  t.throws(after("5003"), { name: "DecodeError", message: "acme.v1.Person.role: 3 is not a value of acme.v1.Role" });
  t.throws(after("7a0100"), { name: "DecodeError", message: /roles\[0\]: ROLE_UNSPECIFIED stands for none/ });
  t.throws(() => Person.decode(bytes("")), { name: "DecodeError", message: /born: a required field is missing/ });
  t.throws(() => Person.encode({ ...least, role: "root" }), {
    name: "EncodeError",
    message: /role: "root" is not one of/,
  });
  t.match(derive(project, "src/places.ts", "--check"), { status: 0 });
  t.match(derive(project), { status: 1, stderr: /src\/places\.ts:3:7: Address is marked @proto and used/ });
});

t.test("types as applications write them", async (t) => {
  const project = new Project({
    "src/tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }] }',
    "src/app.json": '{ "compilerOptions": { "module": "preserve", "paths": { "@/*": ["./lib/*"] } } }',
    "src/globals.d.ts": "interface Meta { level: 'low' | 'high' }",
    "src/lib/page.ts": "export interface Page<T> { items: T[] }",
    "src/people.ts": `import type { Page } from "@/page";
      interface option { z: string; y: string }
      /** @proto */ export interface Person { /** Years. @proto uint32 @tag 3 */ age: number; _id: string; id: string;
        op: "<" | "c++" | /** See a/b. @tag 7 */ "c"; unit: "m" | "M"; page: Page<"b" | "a">; level: Meta["level"];
        key: keyof option; option: option; /** @tag 20 */ names: Record<"fr" | "en", string> }`,
  });
  await deriveHere(project);
  const expected = `// Years.|uint32 age = 3;|string _id = 4|string id = 5;|OP_LT = 1;|OP_C_PLUS_PLUS = 2;|OP_C = 7;|ITEMS_B = 1;
    |LEVEL_LOW = 1;|KEY_Z = 1;|.acme.v1.option option = 11;|names = 20;|string fr = 1;`;
  t.strictSame(
    expected.split("|").filter((line) => !project.read("gen/people.proto").includes(line.trim())),
    [],
  );
  const { Person } = await project.import("gen/people.pb.ts");
  const person = {
    ...{ age: 1, _id: "a", id: "b", op: "c++", unit: "M", page: { items: ["a"] }, level: "high", key: "y" },
    ...{ option: { z: "", y: "" }, names: { en: "a", fr: "b" } },
  };
  t.strictSame(Person.decode(Person.encode(person)), person);
});

t.test("a type that two files share does not make their schemas import each other", async (t) => {
  const project = new Project({
    "shared.ts": "export interface Money { cents: bigint }",
    "cart.ts": `import type { Item } from "./item.js"; import type { Money } from "./shared.js";
      /** @proto */ export interface Cart { total: Money; items: Item[] }`,
    "item.ts": 'import type { Money } from "./shared.js";\n/** @proto */ export interface Item { price: Money }',
  });
  await deriveHere(project, ["cart.ts", "item.ts"]);
  t.match(project.read("gen/item.proto"), "message Money");
  t.strictSame(project.tsc(), []);
  project.write({ "cart.ts": project.read("cart.ts").replace("Cart", "Basket") });
  t.match(await deriveHere(project, ["cart.ts", "item.ts"]), /^cart\.proto: Cart is no longer derived[^\n]*$/);
});

t.test("anything else is an error at its line", async (t) => {
  const table = [
    ["a: any", /cannot derive a: any\. It takes string/],
    ["a: string | null", /Protobuf has no null/],
    ["a: string | number", /A union must be of string literals alone/],
    ["a: number[][]", /no lists or maps directly inside others/],
    ["a: [number, string]", /cannot derive a: \[number, string\]/],
    ["a: Set<string>", /cannot derive a: Set<string>/],
    ["a(): void", /cannot derive a: \(\) => void/],
    ["a: Missing", /cannot resolve it/],
    ["a: Map<Date, string>", /A map's key must be/],
    ["/** @proto uint32 */ a: bigint", /@proto uint32 does not fit it: the choices are int64/],
    ["/** @tag 1 */ a: string", /a and ok would both have the number 1/],
    ['user: "role_a" | "b"; userRole: "a" | "c"', /a second Person\.USER_ROLE_A/],
    ["a: number; /** @proto uint32 */\n b: number", /@proto counts only in a \/\*\* … \*\/ comment before/],
    ["/* @tag 6 */ a: number", /@tag counts only/],
    ["a: Buffer", /use Uint8Array/],
    ["valueOf?: number", /every object inherits valueOf/],
    ["a: Omit<B, 'b'> } interface B extends Gone { b: string; c: string", /cannot resolve Gone/],
    ["a: Person", /closes a cycle/],
  ];
  for (const [member, expected] of table) {
    const project = new Project({
      "src/people.ts": `/** @proto */\nexport interface Person {\n  ok: string;\n  ${member};\n}`,
    });
    const { name, message } = await deriveHere(project).catch((error) => error);
    t.match({ name, message }, { name: "InputError", message: expected }, member);
    t.match(message, /^\S*src\/people\.ts:4:\d+: /);
  }
});

t.test("a change that would misread stored data is refused", async (t) => {
  const project = new Project();
  const run = (members, type = '"a" | "b"', source = "src/people.ts") => {
    project.write({
      [source]: `/** @proto */\nexport interface Person {\n${members.join(";\n")}\n}\ntype Kind = ${type};`,
    });
    return deriveHere(project, [source]);
  };
  const refuses = (outcome, message) => t.rejects(outcome, { name: "InputError", message });
  const [kind, name, age] = ["kind: Kind", "name: string", "age: number"];
  t.equal(await run([kind, name, age]), "");
  const before = project.tree("gen");
  await refuses(run([kind, age]), /Person\.age would be renumbered from 3 to 2\. .*@tag 3/);
  await refuses(run([kind, name, "age: bigint"]), /Person\.age would be retyped from double to int64/);
  await refuses(run([kind, name, "weight: number"]), /Person\.weight would reuse the number 3 of age/);
  await refuses(run([kind, name, age], '"b" | "a"'), /Kind\.KIND_B would be renumbered from 2 to 1/);
  await refuses(run([kind, name, age], "{ a: string }"), /Kind would be retyped from enum to message/);
  await refuses(run([kind, age], undefined, "src/renamed.ts"), /Person\.age would be renumbered/);
  t.strictSame(project.tree("gen"), before);

  t.match(await run([kind, name], '"a"'), "KIND_B is gone", "removing is fine");
  t.match(
    project.read("gen/people.proto"),
    /reserved 3;\n {2}reserved "age";[\s\S]*reserved 2;\n {2}reserved "KIND_B";/,
  );
  await refuses(run([kind, name, "weight: number"], '"a" | "c"'), /reserved number 3[\s\S]*reserved number 2/);
  t.match(
    await run(["kind?: Kind", "name?: string", "/** @tag 4 */ born: Date"], '"a"'),
    /^\S+ name is now optional.*\n\S+ born is new and not optional.*$/,
  );
  t.match(project.read("gen/people.proto"), "reserved 3;");
  t.match(await run([kind, name], '"a"'), /kind is no longer optional.*\n.*name is no longer optional/);
});
