// The promise itself: a change to a schema turns compiling code into an error at the place that has to change.
import t from "tap";
import { Project } from "../../support/project.ts";

const schema = ({ field = "string old_name = 2;", value = "", member = "" } = {}) => `
  syntax = "proto3";
  message Job { string id = 1; ${field} }
  message Wider { string id = 1; string old_name = 2; int32 more = 3; }
  enum Kind { KIND_UNSPECIFIED = 0; ${value} }
  message Event { Kind kind = 1; oneof what { string text = 2; ${member} } }`;

const BUILD = 'export const job: Job = { id: "1", oldName: "" };';
const adding = (field) => [{ field: `string old_name = 2; ${field}` }, BUILD, /TS2741: Property 'added' is missing/];

const CHANGES = {
  scalar: adding("bool added = 3;"),
  optional: adding("optional string added = 3;"),
  enum: adding("Kind added = 3;"),
  message: adding("Wider added = 3;"),
  repeated: adding("repeated string added = 3;"),
  map: adding("map<string, int32> added = 3;"),
  oneof: adding("oneof added { string a = 3; }"),
  reserved: [
    { field: 'reserved 2; reserved "old_name";' },
    'const value = { id: "1", oldName: "" };\nexport const bytes: Uint8Array = Job.encode(value);',
    /TS2(345|379)/,
  ],
  enumValue: [
    { value: "KIND_NEW = 1;" },
    `export function f({ kind }: Event): void {
      switch (kind) { case "KIND_UNSPECIFIED": break; default: kind satisfies Unrecognized; }
    }`,
    /TS1360/,
  ],
  oneofCase: [
    { member: "int32 count = 3;" },
    `export function f({ what }: Event): number {
      switch (what?.case) { case "text": return 1; case undefined: return 0; }
    }`,
    /TS2366/,
  ],
};

const HEAD =
  'import type { Unrecognized } from "strictproto/runtime";\nimport { Event, Job, Kind, Wider } from "./gen/NAME/s.pb.js";\n';

async function errorsWith(schemaOf, programs) {
  const project = new Project();
  for (const [name, program] of Object.entries(programs)) {
    const { files } = await new Project({ "proto/s.proto": schemaOf(name) }).generate();
    project.write({ [`gen/${name}/s.pb.ts`]: files[0].text, [`${name}.ts`]: HEAD.replace("NAME", name) + program });
  }
  return [5, 7].map((version) => project.tsc({ version, noUnusedLocals: false, skipLibCheck: true }));
}

t.test("each change is an error in the code that ignores it", async (t) => {
  const programs = Object.fromEntries(Object.entries(CHANGES).map(([name, [, program]]) => [name, program]));
  t.strictSame(await errorsWith(() => schema(), programs), [[], []], "all of it compiles before");
  const misuses = {
    wider: ["export const f = (wider: Wider): Uint8Array => Job.encode(wider);", /TS2(345|379)/],
    number: ["export const event: Event = { kind: 1, what: undefined };", /TS2322/],
    create: ["Job.create;", /TS2339/],
  };
  const expected = {
    ...Object.fromEntries(Object.entries(CHANGES).map(([name, [, ...rest]]) => [name, rest])),
    ...misuses,
  };
  const all = Object.fromEntries(Object.entries(expected).map(([name, [program]]) => [name, program]));
  for (const errors of await errorsWith((name) => schema(CHANGES[name]?.[0]), all)) {
    for (const [name, [, pattern]] of Object.entries(expected)) {
      t.match(
        errors.find((line) => line.startsWith(`${name}.ts(`)),
        pattern,
        name,
      );
    }
    t.equal(errors.length, Object.keys(expected).length, "and nothing else fails");
  }
});

t.test("honest code compiles, with declarations", async (t) => {
  const project = new Project({
    "proto/s.proto": schema(),
    "use.ts": `
      import type { MessageType } from "strictproto/runtime";
      import { Job, Kind } from "./gen/s.pb.js";
      export const spread = (job: Job) => ({ ...job, id: "2" });
      export const copy = <T>(type: MessageType<T>, message: T) => type.decode(type.encode(message));
      export const jobs: Job[] = [copy(Job, { id: "", oldName: "" })].map(Job.encode).map(Job.decode);
      export const kinds: Kind[] = Object.values(Kind);
      export const body: BodyInit = Job.encode({ id: "", oldName: "" });`,
  });
  await project.generate();
  t.strictSame(project.tsc({ isolatedDeclarations: false, noEmit: false, outDir: "out" }), []);
  t.match(project.read("out/use.d.ts"), '$brand?: "Job"');
  const { Job } = await project.import("gen/s.pb.ts");
  t.strictSame(Object.keys(Job).sort(), ["$codec", "decode", "encode", "encodeInto", "size", "typeName", "typeUrl"]);
});
