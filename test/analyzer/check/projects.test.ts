import { relative } from "node:path";
import { check } from "strictproto";
import t from "tap";
import { Project } from "../../support/project.ts";
import { SHOP, shop, tsconfig } from "./shop.ts";

const cast = (from = "./gen/shop.pb.js") => `import type { Line } from "${from}";\nexport const a = {} as Line;\n`;

const LOAD = "const load = async <T>(text: string): Promise<T> => JSON.parse(text);";

async function run(project, ...configs) {
  const { ok, findings, errors } = await check({ projects: configs.map((config) => project.path(config)) });
  return {
    ok,
    errors,
    found: findings.map(({ file, line, rule }) => `${relative(project.dir, file)}:${line} ${rule}`),
  };
}

t.test("references are followed without a build, and each place is reported once", async (t) => {
  const part = (references, options = {}, rest = {}) =>
    tsconfig({ composite: true, ...options }, { references: references.map((path) => ({ path })), ...rest });
  const project = new Project({
    "tsconfig.json": part(["api", "worker", "scripts"], {}, { files: [] }),
    "schema/tsconfig.json": part([]),
    "schema/shop.pb.ts": `/* A licence. */\n${SHOP}\nexport const generated = {} as Line;`,
    "schema/own.ts": cast("./shop.pb.js"),
    "api/tsconfig.json": part(["../schema"], {}, { include: [".", "../shared.ts"] }),
    "api/main.ts": cast("../schema/shop.pb.js"),
    "worker/tsconfig.json": part(["../schema"], { strictNullChecks: false }, { include: [".", "../shared.ts"] }),
    "shared.ts": cast("./schema/shop.pb.js"),
    "scripts/tsconfig.json": part([], { strict: false }),
    "scripts/main.ts": "export {};",
  });
  t.strictSame(await run(project, ".", "api"), {
    ok: false,
    errors: [],
    found: ["api/main.ts:2 cast", "schema/own.ts:2 cast", "shared.ts:2 cast", "worker/tsconfig.json:1 loose-config"],
  });
});

t.test("a project for TypeScript 5, where strict is off unless it is set", async (t) => {
  const old = { module: "commonjs", moduleResolution: "node", baseUrl: ".", target: "es5", lib: ["es2022"], types: [] };
  const project = shop({
    "a.ts": `${cast("gen/shop.pb")}export type { Timestamp } from "strictproto/wkt";`,
    "tsconfig.json": JSON.stringify({ compilerOptions: old }),
    "nulls.json": JSON.stringify({ extends: "./tsconfig.json", compilerOptions: { strictNullChecks: true } }),
    "off.json": '{\n  "extends": "./tsconfig.json",\n  "compilerOptions": {\n    "strict": false,\n  },\n}',
    "allowed.json":
      '{ "extends": "./tsconfig.json",\n// strictproto-allow loose-config: next year\n"compilerOptions": {} }',
  });
  t.strictSame(await run(project, "tsconfig.json", "nulls.json", "off.json", "allowed.json"), {
    ok: false,
    errors: [],
    found: ["a.ts:2 cast", "off.json:4 loose-config", "tsconfig.json:1 loose-config"],
  });
});

t.test("what could hide a finding is an error", async (t) => {
  const project = shop({
    "broken.ts": "export const a = {;",
    "lost.ts": cast("./gen/absent.pb.js"),
    "fine.ts":
      'import "./style.css";\nimport fs from "node:fs";\nimport plain from "plain";\nimport view from "./view.vue";',
    "node_modules/plain/index.js": "",
    "node_modules/plain/package.json": '{ "main": "index.js" }',
    "listed.json": tsconfig({}, { files: ["gen/shop.pb.ts", "absent.ts"] }),
    "none/tsconfig.json": tsconfig(),
    "none/a.ts": "export const a = {} as { id: string };",
  });
  const { ok, errors, found } = await run(project, ".", "listed.json", "none");
  t.strictSame({ ok, found, count: errors.length }, { ok: false, found: [], count: 4 });
  t.match(errors, [
    /absent\.ts is listed in a tsconfig, but cannot be read/,
    /broken\.ts:1:19: .* expected/,
    /lost\.ts:1:27: "\.\/gen\/absent\.pb\.js" cannot be found/,
    /none\/tsconfig\.json sees no message at all/,
  ]);
});

t.test("allow comments", async (t) => {
  const cases = {
    allowed: ["// strictproto-allow cast: a fixture\nconst a = {} as Line;", []],
    block: ["/* strictproto-allow cast: a fixture */\nconst a = {} as Line;", []],
    crlf: ["// strictproto-allow cast: a fixture\r\nconst a = {} as Line;\r\n", []],
    several: ['// strictproto-allow cast, any: why\nconst a: Line[] = [{} as Line, JSON.parse("")];', []],
    above: ["// strictproto-allow suppressed: why\n// @ts-expect-error\nconst a: Line = {};", []],
    below: ["// @ts-expect-error\n// strictproto-allow suppressed: why\nconst a: Line = {};", []],
    "one-line": ["// strictproto-allow cast: why\nconst a = {} as Line;\nconst b = {} as Line;", ["4 cast"]],
    "no-reason": ["// strictproto-allow cast:\nconst a = {} as Line;", ["2 allow", "3 cast"]],
    "no-colon": ["// strictproto-allow cast\nconst a = {} as Line;", ["2 allow", "3 cast"]],
    "no-rule": ["// strictproto-allow casts: why\nconst a = {} as Line;", ["2 allow", "3 cast"]],
    "other-rule": ["// strictproto-allow any: why\nconst a = {} as Line;", ["2 allow", "3 cast"]],
    "on-function": [`// strictproto-allow cast: why\n${LOAD}\nconst a = [load<Line>(""), load<Line[]>("")];`, []],
    "on-method": [
      'interface Api {\n// strictproto-allow cast: why\nget<T>(url: string): T }\nconst a = (api: Api) => api.get<Line>("");',
      [],
    ],
    "on-function-no-reason": [`// strictproto-allow cast\n${LOAD}\nconst a = load<Line>("");`, ["2 allow", "4 cast"]],
    "on-sound-function": ["// strictproto-allow cast: why\nconst same = <T>(value: T): T => value;", ["2 allow"]],
    quoted: ["// As in `// strictproto-allow cast: why`.\nconst a = {} as Line;", ["3 cast"]],
    unused: ["// strictproto-allow cast: why\nconst a = 1;", ["2 allow"]],
    "in-string": ['const text = "// strictproto-allow cast: why";\nconst a = {} as Line;', ["3 cast"]],
  };
  const head = '\uFEFFimport type { Line } from "./gen/shop.pb.js"; // 𝒳é\n';
  const files = Object.entries(cases).map(([name, [code]]) => [`${name}.ts`, head + code]);
  const { found } = await run(shop(Object.fromEntries(files)), ".");
  for (const [name, [, expected]] of Object.entries(cases)) {
    const own = found.filter((place) => place.startsWith(`${name}.ts:`)).map((place) => place.split(":")[1]);
    t.strictSame(own, expected, name);
  }
});

t.test("a baseline", async (t) => {
  const project = shop({ "a.ts": cast(), "b.ts": cast(), "b.json": tsconfig({}, { files: ["b.ts"] }) });
  const baseline = project.path("known/baseline.json");
  const run = async (options = {}) => {
    const { findings, baselined, mended } = await check({ projects: [project.dir], baseline, ...options });
    return { lines: findings.map(({ line }) => line), baselined, mended };
  };
  t.strictSame(await run({ updateBaseline: true }), { lines: [], baselined: 2, mended: 0 });
  const written = project.read("known/baseline.json");
  const entry = { rule: "cast", code: "export const a = {} as Line;", count: 1 };
  t.strictSame(JSON.parse(written), {
    version: 1,
    findings: ["../a.ts", "../b.ts"].map((file) => ({ file, ...entry })),
  });

  await run({ updateBaseline: true, projects: [project.path("b.json")] });
  t.equal(project.read("known/baseline.json"), written, "an update keeps the entries of other projects");

  project.write({ "a.ts": `\n\n${cast().replace("export", "  export")}namespace N {\n${entry.code}\n}`, "b.ts": "" });
  t.strictSame(await run(), { lines: [6], baselined: 1, mended: 1 }, "a moved line stays known, and its copy is new");

  project.write({ "b.ts": "const {" });
  await run({ updateBaseline: true });
  t.equal(project.read("known/baseline.json"), written, "a run with errors writes nothing");
});

t.test("a file that is no baseline is refused, and never overwritten", async (t) => {
  const texts = { '{ "version": 2 }': /version 2.*Upgrade/, "<<<<<<<": /cannot be read/, "[]": /not a baseline/ };
  for (const [text, cause] of Object.entries(texts)) {
    const project = shop({ "baseline.json": text });
    await t.rejects(
      check({ projects: [project.dir], baseline: project.path("baseline.json"), updateBaseline: true }),
      cause,
    );
    t.equal(project.read("baseline.json"), text);
  }
});
