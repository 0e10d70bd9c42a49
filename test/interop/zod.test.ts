import { readdirSync } from "node:fs";
import t from "tap";
import { RuledProject, schema } from "../generator/customizers/zod/validate.ts";
import { dependency, Project, readTree, root } from "../support/project.ts";

const NAMES = `syntax = "proto3"; package names;
  import "t.proto";
  message z { map<string, bytes> data = 1; }
  message Foo { FooSchema schema = 1; t.Foo theirs = 2; Foo again = 3; }
  message FooSchema { Foo foo = 1; }
  message Exclude { t.Color color = 1; }
  message ReturnType { bytes _ = 1; }
  message NaN {}
  message lazy {}
  enum Infinity { INFINITY_UNSPECIFIED = 0; }`;

t.test("z.output is the generated type, for every schema of the repository", async (t) => {
  const project = new RuledProject({
    "proto/t.proto": schema("message Foo {} enum Color { NONE = 0; }"),
    "proto/names.proto": NAMES,
  });
  for (const folder of ["test/names", "test/wire", "bench", "example"]) {
    project.write(
      Object.fromEntries(
        Object.entries(readTree(`${root}proto/${folder}`)).map(([path, text]) => [`proto/${path}`, text]),
      ),
    );
  }
  const proof = {
    name: "proof",
    file(file, main) {
      const out = main.file(".proof.ts");
      out.print(
        "export type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;",
      );
      for (const element of [...file.messages, ...file.enums]) {
        const output = `${out.import("output", "zod").asType}<typeof ${out.import(`${element.name}Schema`, file, ".zod.ts").asType}>`;
        out.print(`true satisfies Same<${output}, ${out.ref(element).asType}>;`);
      }
    },
  };
  await project.build({ customize: [proof], index: true });
  const rules = [{ match: "Exclude.color", required: true }];
  await project.build(
    {
      customize: [proof],
      runtime: "inline",
      maps: "record",
      int64: "number",
      bytes: "arrayBuffer",
      omittable: true,
      rules,
    },
    "inline",
  );
  for (const version of [7, 5])
    t.strictSame(project.tsc({ version, skipLibCheck: true }), [], `on TypeScript ${version}`);

  const { names } = await project.import("gen/index.ts");
  t.ok(
    names.FooSchema$.safeParse({ schema: { foo: {} }, theirs: {} }).success,
    "in the index, a message keeps its name",
  );
  t.equal(names.FooSchema.typeName, "names.FooSchema");
});

t.test("a large part of google-proto-files generates with zod and index, compiles and loads", async (t) => {
  const google = dependency("google-proto-files");
  const part =
    /^google\/(api|rpc|type|longrunning|iam|bigtable|firestore|pubsub|spanner|storage|privacy|container|logging|monitoring|cloud\/(aiplatform\/v1|bigquery|dialogflow\/cx|kms|run|vision))\/.*\.proto$/;
  const schemas = readdirSync(google, { recursive: true }).filter((path) => part.test(path));
  const project = new Project({
    "strictproto.config.ts": 'export default { out: "gen", zod: true, index: true, fieldBehavior: true };',
    "load.js": `import * as index from "./js/index.js";
      const counts = { schemas: 0, validators: 0, broken: [] };
      (function visit(namespace) {
        for (const [name, member] of Object.entries(namespace)) {
          if (member[Symbol.toStringTag] === "Module") visit(member);
          if (member.violations) counts.validators++;
          if (!member.safeParse) continue;
          counts.schemas++;
          // Each schema is built when it is first used.
          if (member.safeParse(null).success || member.safeParse({ $: 1 }).success) counts.broken.push(name);
        }
      })(index);
      console.log(JSON.stringify(counts));`,
  });
  t.ok(schemas.length > 600);
  t.match(project.cli(["generate", ...schemas, "-I", google]), { status: 0, stderr: /^$/ });
  t.strictSame(project.tsc({ include: ["gen"], skipLibCheck: true, noEmit: false, rootDir: "gen", outDir: "js" }), []);
  const { stdout, stderr } = project.node(["load.js"]);
  t.equal(stderr, "");
  const exported = Object.entries(project.tree("gen")).flatMap(([path, text]) =>
    path.endsWith(".zod.ts") ? text.match(/^export const [\w$]+/gm) : [],
  );
  t.ok(exported.length > 6000, `${exported.length} schemas`);
  const validators = exported.filter((line) => line.endsWith("Validator")).length;
  t.ok(validators > 100, `${validators} validators`);
  t.strictSame(JSON.parse(stdout), { schemas: exported.length - validators, validators, broken: [] });
});
