import t from "tap";
import { bundledProtoc } from "../../generator/load/bundled.ts";
import { findType as findWithWarnings, indexesOf } from "../../inspector/schema/find-type.ts";
import { loadSchemas as loadWithWarnings } from "../../inspector/schema/load.ts";
import { Project, run } from "../support/project.ts";

const proto = (body) => `syntax = "proto3"; ${body}`;
const project = new Project({
  "a/common.proto": proto("package common; message Id { int32 n = 1; }"),
  "a/dog.proto": proto('package pets; import "common.proto"; message Dog { common.Id id = 1; }'),
  "a/cat.proto": proto('package pets; import "common.proto"; message Cat { map<int32, int32> m = 1; message Id {} }'),
  "b/common.proto": proto("package common; message Id { string text = 1; }"),
  "b/fish.proto": proto('package pets; import "common.proto"; message Fish { common.Id id = 1; }'),
  "sets/README": "These are descriptor sets.",
  "sets/more/.keep": "",
  "home/.pq/.keep": "",
  "empty/.keep": "",
});
const compile = (...args) => run(bundledProtoc(), args, { cwd: project.dir });
compile("-Ia", "dog.proto", "--include_imports", "--include_source_info", "-osets/dog.fdset");
compile("-Ia", "cat.proto", "-osets/cat");
compile("-Ib", "fish.proto", "--include_imports", "-osets/more/fish.pb");
compile("-Ib", "fish.proto", "--include_imports", "-ohome/.pq/fish.fdset");
process.chdir(project.dir);

const warnings = [];
const warn = (text) => warnings.push(text);
const findType = (schemas, name) => findWithWarnings(schemas, name, warn);
const loadSchemas = (flags) => loadWithWarnings(flags, warn);

t.test("a folder of sets that overlap, lack imports and contradict each other", async (t) => {
  const schemas = await loadSchemas({ schema: ["sets"] });
  const idOf = (name) => findType(schemas, name).message.fields[0].type.message.fields[0].protoName;
  t.strictSame([idOf("Dog"), idOf("type.googleapis.com/pets.Fish")], ["n", "text"]);
  t.strictSame(indexesOf(findType(schemas, "Cat.Id")), [0, 1], "a map's entry has an index too");
  t.strictSame(warnings, []);
  findType(schemas, ".common.Id");
  t.match(
    warnings.join(),
    /common.Id has one definition in sets\/cat, sets\/dog.fdset, .* another in sets\/more\/fish.pb/,
  );
  t.throws(() => findType(schemas, "Id"), /ambiguous. Write one of: common.Id, pets.Cat.Id\./);
  for (const slip of ["Fsh", "fish", "pet.Fish", "aquarium.Fish"]) {
    t.throws(() => findType(schemas, slip), /Did you mean pets.Fish/, slip);
  }
  t.throws(() => findType(schemas, "Elephant"), /Its messages are: common.Id, pets.Cat,/);
  await t.rejects(loadSchemas({ schema: ["empty"] }), /empty: no .proto file or descriptor set/);
});

t.test("without --schema", async (t) => {
  const origin = async () => (await loadSchemas({}))[0].origin;
  Object.assign(process.env, { HOME: project.path("empty"), FDSET_PATH: "" });
  await t.rejects(origin(), { name: "UsageError" });
  process.env.HOME = project.path("home");
  t.equal(await origin(), "home/.pq/fish.fdset");
  process.env.FDSET_PATH = "gone:sets/more";
  t.equal(await origin(), "sets/more/fish.pb");
  project.write({
    "strictproto.config.js": 'export default { input: "a", rules: [{ match: "Dog.id", required: true }] };',
  });
  t.equal(findType(await loadSchemas({}), "Dog").message.fields[0].required, true);
});
