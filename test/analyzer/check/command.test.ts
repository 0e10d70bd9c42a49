import { readFileSync } from "node:fs";
import Ajv from "ajv";
import t from "tap";
import { dependency } from "../../support/project.ts";
import { shop } from "./shop.ts";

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

t.test("sarif validates against its schema", async (t) => {
  const ajv = new Ajv({ schemaId: "id", meta: false, validateSchema: false, format: "full" });
  const validate = ajv.compile(json("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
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

t.test("exit codes", async (t) => {
  t.match(shop().cli(["check", "--format", "json"]), { status: 0, stdout: /^\[\]\n$/ });
  t.match(project.cli(["check", "--format", "xml"]), { status: 2, stderr: /pretty, json, github, sarif/ });
  t.match(project.cli(["check", "--update-baseline"]), { status: 2, stderr: /needs --baseline/ });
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
