// Each folder beside this file is a project as a release left it: generated code, stored files, and a program written
// against that release. Nothing in those folders is ever edited.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { dependency, Project, root } from "../support/project.ts";
import { VALIDATE_SET } from "../support/validate-set.ts";

const folder = join(root, "test/release");
const releases = readdirSync(folder).filter((name) => /^\d+\.\d+\.\d+$/.test(name));
const DERIVE = ["derive", "src/people.ts", "--package", "acme.people.v1", "--out", "derived"];

function checkProject(t, project) {
  for (const compiler of ["typescript", "typescript-5"]) {
    const { status, stdout } = project.node([dependency(`${compiler}/bin/tsc`)]);
    t.strictSame({ status, stdout }, { status: 0, stdout: "" }, `compiles with ${compiler}`);
  }
  for (const program of ["formats", "services", "tools"]) {
    const result = project.node(["--import", "tsx", `src/${program}.ts`]);
    t.strictSame(result, { status: 0, stdout: `${program} work\n`, stderr: "" }, `${program}.ts runs`);
  }
  const { status, stdout } = project.cli(["check", "--baseline", "stored/baseline.json"]);
  t.strictSame({ status, stdout }, { status: 0, stdout: "No findings, and 2 in the baseline.\n" });
}

t.ok(releases.includes("0.1.0"));

for (const release of releases) {
  const project = new Project({ "validate.binpb": VALIDATE_SET });
  cpSync(join(folder, release), project.dir, { recursive: true });

  t.test(`what ${release} generated runs on this runtime`, async (t) => checkProject(t, project));

  t.test(`a project of ${release} works after generating anew`, async (t) => {
    const before = { files: Object.keys(project.tree("gen")), schema: project.read("derived/people.proto") };
    for (const command of [["generate"], DERIVE]) {
      const { status, stderr } = project.cli(command);
      t.equal(status, 0, command[0], { stderr });
      t.notMatch(stderr, /warning/);
    }
    t.strictSame({ files: Object.keys(project.tree("gen")), schema: project.read("derived/people.proto") }, before);
    checkProject(t, project);
  });

  t.test(`the files that ${release} wrote are still known as ours`, async (t) => {
    const stale = new Project({ "other/a.proto": 'syntax = "proto3";' });
    cpSync(join(folder, release), stale.dir, { recursive: true });
    stale.write({ "strictproto.config.ts": 'export default { input: "other", out: "gen" };' });
    t.equal(stale.cli(["generate"]).status, 0);
    t.strictSame(
      Object.keys(stale.tree("gen")).filter((path) => path !== ".strictproto.json"),
      ["a.pb.ts"],
    );

    stale.write({ "src/people.ts": stale.read("src/people.ts").replace("  name: string;\n", "") });
    t.match(stale.cli(DERIVE).stderr, "Person.age would be renumbered from 2 to 1");
  });
}
