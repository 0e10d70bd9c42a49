import { toJsonString } from "strictproto/runtime";
import t from "tap";
import { bytes, hex, Project, protocPath } from "../support/project.ts";

const derive = (project, ...more) =>
  project.cli(["derive", "src/people.ts", ...more, "--package", "acme.v1", "--out", "gen"]);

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
  t.same(
    expected.split("|").filter((line) => !proto.includes(line.trim())),
    [],
    proto.split("\n")[0],
  );
  t.same(project.tsc(), []);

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
    ['a: "x-y" | "xY"', /would both be A_X_Y/],
    ["a: Person", /closes a cycle/],
  ];
  for (const [member, stderr] of table) {
    const project = new Project({
      "src/people.ts": `/** @proto */\nexport interface Person {\n  ok: string;\n  ${member};\n}`,
    });
    const result = derive(project);
    t.match(result, { status: 1, stderr }, member);
    t.match(result.stderr, /^error: src\/people\.ts:4:\d+: /);
  }
});

t.test("a change that would misread stored data is refused", async (t) => {
  const project = new Project();
  const run = (members, literals = '"a" | "b"') => {
    project.write({
      "src/people.ts": `/** @proto */\nexport interface Person {\n${members.join(";\n")}\n}\ntype Kind = ${literals};`,
    });
    return derive(project);
  };
  const [kind, name, age] = ["kind: Kind", "name: string", "age: number"];
  t.equal(run([kind, name, age]).status, 0);
  const before = project.tree("gen");
  t.match(run([kind, age]), { status: 1, stderr: /Person\.age would be renumbered from 3 to 2\. .*@tag 3/ });
  t.match(run([kind, name, "age: bigint"]), { status: 1, stderr: /Person\.age would be retyped from double to int64/ });
  t.match(run([kind, name, "weight: number"]), { status: 1, stderr: /Person\.weight would reuse the number 3 of age/ });
  t.match(run([kind, name, age], '"b" | "a"'), { status: 1, stderr: /Kind\.KIND_B would be renumbered from 2 to 1/ });
  t.same(project.tree("gen"), before);

  t.equal(run([kind, name], '"a"').status, 0, "removing is fine");
  t.match(
    project.read("gen/people.proto"),
    /reserved 3;\n {2}reserved "age";[\s\S]*reserved 2;\n {2}reserved "KIND_B";/,
  );
  t.match(run([kind, name, "weight: number"], '"a" | "c"'), {
    status: 1,
    stderr: /reserved number 3[\s\S]*reserved number 2/,
  });
  t.match(run([kind, name, "/** @tag 4 */ born: Date"], '"a"'), {
    status: 0,
    stderr: /warning: .* born is new and not optional/,
  });
  t.match(project.read("gen/people.proto"), "reserved 3;");
});
