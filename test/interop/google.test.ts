import { readdirSync } from "node:fs";
import t from "tap";
import { cliPath, dependency, Project, run } from "../support/project.ts";

const GOOGLE = dependency("google-proto-files");
const schemas = readdirSync(GOOGLE, { recursive: true }).filter(
  (path) => path.endsWith(".proto") && !/^(google\/protobuf|node_modules)\//.test(path),
);

t.test("all of google-proto-files generates and compiles", async (t) => {
  const project = new Project();
  t.ok(schemas.length > 7900);
  t.match(project.cli(["generate", ...schemas, "-I", GOOGLE, "--out", "gen"]), { status: 0, stderr: /^$/ });
  const files = project.tree("gen");
  t.strictSame(
    schemas.filter((path) => !files[path.replace(/\.proto$/, ".pb.ts")]),
    [],
  );
  const code = (text) => text.replace(/\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"/g, "");
  const loose = Object.keys(files).filter(
    (path) => /@ts-/.test(files[path]) || /(: |as |<)any\b/.test(code(files[path])),
  );
  t.strictSame(loose, [], "with no any and no @ts-nocheck");
  t.strictSame(project.tsc(), [], "on TypeScript 7");
  const include = [
    "api",
    "rpc",
    "type",
    "bigtable",
    "firestore",
    "pubsub",
    "spanner",
    "storage",
    "cloud/aiplatform/v1",
    "cloud/bigquery",
    "cloud/dialogflow/cx",
    "privacy",
    "container",
  ];
  t.strictSame(
    project.tsc({ version: 5, include: include.map((folder) => `gen/google/${folder}`) }),
    [],
    "a large part on 5.9",
  );
});

t.test("a long run shows progress on a terminal", async (t) => {
  const project = new Project();
  const inTerminal = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
  const part = schemas.filter((path) => path.startsWith("google/cloud/")).slice(0, 1500);
  const args = ["-c", inTerminal, process.execPath, cliPath, "generate", ...part, "-I", GOOGLE, "--out", "gen"];
  t.match(run("/usr/bin/python3", args, { cwd: project.dir }), {
    status: 0,
    stdout: /Generating \d+ of \d+…[\s\S]*gen: \d+ files/,
  });
});
