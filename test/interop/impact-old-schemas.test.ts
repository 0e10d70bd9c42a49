// Where the old schemas come from: git, a folder or a descriptor set.
import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import t from "tap";
import { findImpact } from "../../dist/analyzer/impact/impact.js";
import { loadDescriptors } from "../../dist/generator/load/load.js";
import { resolvePaths } from "../../dist/generator/settings/paths.js";
import { commitAll, git } from "../analyzer/impact/repository.ts";
import { Project } from "../support/project.ts";

const schema = (name, body = "", imports = []) =>
  `syntax = "proto3"; ${imports.map((path) => `import "${path}";`).join(" ")} message ${name} { ${body} }`;
const FIELD = "bool gift = 1;";

/** Runs in this process. No project has a tsconfig or generated code, so the compiler is not started. */
async function impact(project, config, against = "main", subfolder = ".") {
  const folder = project.path(subfolder);
  process.chdir(folder);
  const out = project.path("gen");
  const { entries, warnings } = await findImpact({
    against,
    config: resolvePaths(config, folder),
    configPath: project.path(subfolder, "strictproto.config.ts"),
    out,
    projects: [],
  });
  const changes = entries.map(({ change, element, breaksWire }) => `${change} ${element}${breaksWire ? "!" : ""}`);
  return [...changes, ...warnings.filter((warning) => !/there is no tsconfig.json|files are stale/.test(warning))];
}

function committed(files) {
  const project = new Project(files);
  commitAll(project.dir);
  return project;
}

t.test("git: the work tree and the index stay as they are", async (t) => {
  const project = committed({ "api/proto/a b/é.proto": schema("A"), "api/proto/gone.proto": schema("Gone") });
  t.strictSame(await impact(project, { input: "proto" }, "main", "api"), [], "no change");
  rmSync(project.path("api/proto/gone.proto"));
  project.write({ "api/proto/a b/é.proto": schema("A", FIELD), "api/proto/new.proto": schema("New") });
  git(project.dir, "add", "api/proto/new.proto");
  const before = project.tree(".");
  t.strictSame(await impact(project, { input: "proto" }, "main", "api"), ["added A.gift", "removed Gone", "added New"]);
  t.strictSame(project.tree("."), before);
  t.strictSame(await impact(project, { input: "proto/a b/é.proto" }, "HEAD", "api"), ["added A.gift"], "one file");
});

t.test("git: import roots that are tracked, ignored or outside", async (t) => {
  const outside = new Project({ "far.proto": schema("Far") });
  const imports = ["near.proto", "lib.proto", "far.proto", "fetched/b.proto"];
  const project = committed({
    ".gitignore": "node_modules\nfetched",
    "proto/a.proto": schema("A", "", imports),
    "proto/fetched/b.proto": schema("B"),
    "vendor/near.proto": schema("Near", FIELD),
    "node_modules/lib/lib.proto": schema("Lib"),
  });
  project.write({ "proto/a.proto": schema("A", FIELD, imports), "vendor/near.proto": schema("Near") });
  const include = ["vendor", "node_modules/lib", outside.dir];
  t.strictSame(await impact(project, { input: "proto", include }), ["added A.gift", "removed Near.gift!"]);
  t.strictSame((await impact(project, { input: ["proto", "node_modules/lib"], include })).slice(2), [
    "git has no history of node_modules/lib, which it ignores or which lies outside the repository, so changes in there were not looked for.",
  ]);
  await t.rejects(impact(project, { input: outside.dir }), /git has no history of .*Give --against a folder/);
});

t.test("git: an input that did not exist", async (t) => {
  const project = committed({ "proto/a.proto": schema("A") }).write({ "more/b.proto": schema("B") });
  const expected = ["added B", "more is not in main, so all of it counts as added."];
  t.strictSame(await impact(project, { input: ["proto", "more"] }), expected);
  t.strictSame(await impact(project, { input: "more" }), expected);
});

t.test("git: a config that changed is named", async (t) => {
  const project = committed({ "proto/a.proto": schema("A"), "strictproto.config.ts": "export default {};" });
  t.strictSame(await impact(project, { input: "proto" }), []);
  project.write({ "strictproto.config.ts": "export default { required: true };" });
  t.match((await impact(project, { input: "proto" })).join(), /^strictproto\.config\.ts changed too\./);
});

t.test("git: an input that was moved is followed", async (t) => {
  const project = committed({ "proto/v1/a.proto": schema("A", "bool a = 1;") });
  git(project.dir, "mv", "proto", "api");
  project.write({ "api/v1/a.proto": schema("A", "bool a = 2;") });
  t.strictSame(await impact(project, { input: "api" }), ["renumbered A.a!"]);
  t.strictSame(await impact(project, { input: "api/v1/a.proto" }), ["renumbered A.a!"]);
  git(project.dir, "mv", "api/v1/a.proto", "api/b.proto");
  await t.rejects(
    impact(project, { input: "api" }),
    /^none of the inputs is in main, though it has schemas such as proto/,
  );
});

t.test("git: links lead to the old files", async (t) => {
  const project = new Project({
    "shared/b.proto": schema("B"),
    "other/c.proto": schema("C"),
    "proto/a.proto": schema("A"),
  });
  symlinkSync("../shared", project.path("proto/shared"));
  symlinkSync("../other/c.proto", project.path("proto/c.proto"));
  symlinkSync("proto", project.path("alias"));
  commitAll(project.dir);
  project.write({ "shared/b.proto": schema("B", FIELD), "other/c.proto": schema("C", FIELD) });
  t.strictSame(await impact(project, { input: "alias" }), ["added B.gift", "added C.gift"]);
});

t.test("git: a submodule is read at the commit that it had", async (t) => {
  const library = committed({ "proto/a.proto": schema("A") });
  const project = committed({});
  git(project.dir, "submodule", "--quiet", "add", library.dir, "api");
  commitAll(project.dir);
  project.write({ "api/proto/a.proto": schema("A", FIELD) });
  git(project.path("api"), "commit", "--quiet", "--all", "--message", "Add a field");
  t.strictSame(await impact(project, { input: "api/proto" }), ["added A.gift"]);
  git(project.dir, "update-index", "--cacheinfo", `160000,${"1".repeat(40)},api`);
  git(project.dir, "commit", "--quiet", "--message", "Point elsewhere");
  await t.rejects(impact(project, { input: "api/proto" }), /^api: this submodule lacks its old commit 111111111111/);
});

t.test("git: buf.yaml, exclude and a tracked descriptor set", async (t) => {
  const project = new Project({
    "buf.yaml": "version: v2\nmodules:\n  - path: one\n",
    "one/a.proto": schema("A"),
    "one/drafts/broken.proto": "not a schema",
  });
  const writeSet = async () => {
    writeFileSync(project.path("set.binpb"), (await loadDescriptors({ input: project.path("one/a.proto") })).set);
  };
  await writeSet();
  commitAll(project.dir);
  project.write({
    "buf.yaml": "version: v2\nmodules:\n  - path: one\n  - path: two\n",
    "one/a.proto": schema("A", FIELD),
    "two/b.proto": schema("B"),
  });
  await writeSet();
  t.strictSame(await impact(project, { input: "buf.yaml", exclude: "drafts" }), ["added A.gift", "added B"]);
  t.strictSame(await impact(project, { input: "one", exclude: "./one/drafts" }), ["added A.gift"]);
  t.strictSame(await impact(project, { input: "set.binpb" }), ["added A.gift"]);
  await t.rejects(
    impact(project.write({ "one/drafts/broken.proto": schema("Mended") }), { input: "one" }),
    /^the schemas of main cannot be loaded:\nmain:one\/drafts\/broken\.proto:1:1/,
  );
});

t.test("git: a revision that is not there", async (t) => {
  const origin = committed({ "proto/a.proto": schema("A") });
  commitAll(origin.dir);
  await t.rejects(
    impact(origin, { input: "proto" }, "mian"),
    /no such git revision, file or folder\. Did you mean "main"\?/,
  );
  await t.rejects(impact(origin, { input: "proto" }, "--all"), /no such git revision/);
  const clone = new Project();
  git(clone.dir, "clone", "--quiet", "--depth", "1", `file://${origin.dir}`, "work");
  git(clone.path("work"), "branch", "--move", "feature");
  await t.rejects(impact(clone, { input: "proto" }, "HEAD~1", "work"), /shallow clone.*fetch-depth: 0/);
  await t.rejects(impact(clone, { input: "proto" }, "main", "work"), /Did you mean "origin\/main"\?/);
  t.strictSame(
    await impact(clone, { input: "proto" }, "origin/main", "work"),
    [],
    "a shallow clone that has the revision",
  );
  await t.rejects(impact(clone, { input: "work/proto" }), /no such file or folder, and no git repository/);
});

t.test("a folder or a descriptor set", async (t) => {
  const project = new Project({ "proto/a.proto": schema("A", FIELD), "old/proto/a.proto": schema("A") });
  writeFileSync(project.path("old.binpb"), (await loadDescriptors({ input: project.path("old/proto") })).set);
  for (const against of ["old", "old/proto", "old/proto/a.proto", "old.binpb"]) {
    t.strictSame(await impact(project, { input: "proto" }, against), ["added A.gift"], against);
  }
});

t.test("today's settings hold for both versions", async (t) => {
  const imports = ["google/protobuf/timestamp.proto"];
  const project = new Project({
    "old/a.proto": `${schema("A", "string at = 1;")} message B {}`,
    "proto/a.proto": `${schema("A", "google.protobuf.Timestamp at = 1; B b = 2;", imports)} message B {}`,
  });
  const rules = [
    { match: "A.at", convert: "date" },
    { match: "A.b", required: true },
  ];
  t.strictSame(await impact(project, { input: "proto", rules }, "old"), ["retyped A.at!", "added A.b!"]);
});
