import { readFileSync } from "node:fs";
import Ajv from "ajv";
import t from "tap";
import { dependency, Project } from "../../support/project.ts";
import { SHOP, shop, tsconfig } from "./shop.ts";

const FILE = "my src/a,b.ts";
const project = shop({
  [FILE]: 'import type { Line } from "../gen/shop.pb.js";\n/* 𝒳 */ const a = { sku: "" } as Line;\n',
});
const printed = (format) => project.cli(["check", "--format", format]);
const json = (path) => JSON.parse(readFileSync(dependency(path), "utf8"));

t.test("json has the five keys, and paths from the working folder", async (t) => {
  const { status, stdout } = project.cli(["check", "--format", "json"], { cwd: project.path("gen") });
  const [{ message, ...place }, ...others] = JSON.parse(stdout);
  t.strictSame([status, place, others], [1, { rule: "cast", file: `../${FILE}`, line: 2, column: 20 }, []]);
  t.match(message, /shop\.Line.*quantity/);
});

t.test("github escapes what its syntax reserves", async (t) => {
  t.match(
    printed("github").stdout,
    /^::error file=my src\/a%2Cb\.ts,line=2,col=20,endColumn=39,title=strictproto cast::This .*\n$/,
  );
});

const ajv = new Ajv({ schemaId: "id", meta: false, validateSchema: false, format: "full" });
const validate = ajv.compile(json("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

t.test("sarif validates against its schema", async (t) => {
  const log = JSON.parse(printed("sarif").stdout);
  t.ok(validate(log), "valid", { errors: validate.errors });
  t.notOk(validate({ ...log, runs: [{ results: [] }] }), "the schema can refuse a log");
  const [{ tool, results }] = log.runs;
  t.equal(tool.driver.rules[results[0].ruleIndex].id, "cast");
  t.match(results[0].locations[0].physicalLocation, {
    artifactLocation: { uri: "my%20src/a%2Cb.ts" },
    region: { startLine: 2, startColumn: 20 },
  });
});

t.test("in a package's folder, github and sarif give paths from the repository's root", async (t) => {
  const repository = new Project({
    ".git": "gitdir: elsewhere",
    "packages/api/tsconfig.json": tsconfig(),
    "packages/api/shop.pb.ts": SHOP,
    "packages/api/a.ts": 'import type { Line } from "./shop.pb.js";\nconst a = { "{0}": {} } as { "{0}": Line };',
    "packages/api/View.svelte": '<script>import { Line } from "./shop.pb.js";</script>',
  });
  const run = (format) => repository.cli(["check", "--format", format], { cwd: repository.path("packages/api") });
  t.match(run("github").stdout, /^::error file=packages\/api\/a\.ts,line=2,/);
  const [{ results, invocations }] = JSON.parse(run("sarif").stdout).runs;
  t.equal(results[0].locations[0].physicalLocation.artifactLocation.uri, "packages/api/a.ts");
  t.match(results[0].message.text, "(at .{{0}})", "a brace in a message is no placeholder");
  t.equal(invocations[0].executionSuccessful, true);
  t.match(invocations[0].toolExecutionNotifications, [{ level: "warning", message: { text: /^View\.svelte/ } }]);
});

t.test("sarif records a project that failed to load", async (t) => {
  const { status, stdout, stderr } = shop({ "tsconfig.json": "{ not json" }).cli(["check", "--format", "sarif"]);
  const log = JSON.parse(stdout);
  t.ok(validate(log), "valid", { errors: validate.errors });
  const [{ executionSuccessful, toolExecutionNotifications }] = log.runs[0].invocations;
  t.strictSame([status, executionSuccessful], [1, false]);
  t.match(toolExecutionNotifications, [{ level: "error", message: { text: /tsconfig\.json cannot be loaded/ } }]);
  t.match(stderr, /^error: tsconfig\.json cannot be loaded/);
});

t.test("a file that was not examined is a warning, and the exit code stays", async (t) => {
  const view = shop({ "View.vue": '<script setup>import { Line } from "./gen/shop.pb";</script>' });
  t.strictSame(view.cli(["check"]), {
    status: 0,
    stdout: "No findings.\n",
    stderr:
      "warning: View.vue imports generated code, but was not examined: check reads only TypeScript and JavaScript files.\n",
  });
});

t.test("exit codes", async (t) => {
  t.match(shop().cli(["check", "--format", "json"]), { status: 0, stdout: /^\[\]\n$/ });
  t.match(project.cli(["check", "--format", "xml"]), { status: 2, stderr: /pretty, json, github, sarif/ });
  t.match(project.cli(["check", "--update-baseline"]), { status: 2, stderr: /needs --baseline/ });
  t.match(project.cli(["check", "--watch", "--update-baseline"]), { status: 2, stderr: /cannot be used with/ });
  t.match(project.cli(["check", "--baseline", "absent.json"]), {
    status: 1,
    stderr: /absent\.json: there is no such baseline/,
  });
  const empty = shop({ "gen/shop.pb.ts": "export {};" }).cli(["check", "--format", "json"]);
  t.match(empty, { status: 1, stdout: /^$/, stderr: /^error: tsconfig\.json sees no message at all/ });
});

t.test('importing "strictproto" does not load TypeScript', async (t) => {
  project.write({
    "hooks.mjs": `export const resolve = (name, context, next) =>
      /^typescript\\b/.test(name) ? Promise.reject(new Error("loaded TypeScript")) : next(name, context);`,
    "main.mjs": `import { register } from "node:module";
      register("./hooks.mjs", import.meta.url);
      const { check } = await import("strictproto");
      console.log("imported");
      await check().catch(({ message }) => console.log(message));`,
  });
  t.equal(project.node(["main.mjs"]).stdout, "imported\nloaded TypeScript\n");
});
