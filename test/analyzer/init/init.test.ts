import t from "tap";
import { planSetup } from "../../../dist/analyzer/init/init.js";
import { Project } from "../../support/project.ts";

const schema = (body = "") => `syntax = "proto3";\n${body}\n`;
const json = (value) => JSON.stringify(value);
const uses = (...names) => ({ devDependencies: Object.fromEntries(names.map((name) => [name, "*"])) });

async function setupOf({ manifest = {}, options, tsconfig = {}, files = {}, folder = "" }) {
  const compilerOptions = { strict: true, target: "es2022", ...options };
  const project = new Project({
    "package.json": json(manifest),
    ...(options && { "tsconfig.json": json({ compilerOptions, ...tsconfig }) }),
    ...files,
  });
  const setup = await planSetup(project.path(folder));
  const settings = Object.fromEntries(setup.choices.map(({ setting, value }) => [setting, value]));
  return { ...setup, settings, tools: setup.toolsToConfigure.map(({ name }) => name) };
}

const MAIN = { "src/main.ts": "" };

t.test("the import extension is one that tsc and the project's tools resolve", async (t) => {
  const esm = { type: "module" };
  const bundler = { module: "esnext", moduleResolution: "bundler" };
  const cases = [
    ["Node", esm, { module: "nodenext" }, ".js", []],
    ["Node, running TypeScript", esm, { module: "nodenext", rewriteRelativeImportExtensions: true }, ".ts", []],
    ["CommonJS", {}, { module: "nodenext" }, "", []],
    ["Jest in CommonJS", uses("jest"), { module: "nodenext" }, "", []],
    ["Next.js", { ...esm, ...uses("next") }, bundler, "", []],
    ["Metro", { ...esm, ...uses("expo") }, { ...bundler, noEmit: true, allowImportingTsExtensions: true }, "", []],
    ["tsc wins", { ...esm, ...uses("jest", "webpack") }, { module: "nodenext" }, ".js", ["Jest", "webpack"]],
  ];
  for (const [name, manifest, options, extension, tools] of cases) {
    const setup = await setupOf({ manifest, options, files: MAIN });
    t.strictSame([setup.settings.importExtension, setup.tools, setup.warnings], [extension, tools, []], name);
  }
  const ownHabit = { "src/main.ts": 'import "./other.js";' };
  const habit = await setupOf({ manifest: { ...esm, ...uses("jest") }, options: bundler, files: ownHabit });
  t.equal(habit.settings.importExtension, ".js", "a project that already imports so");

  const member = { "web/package.json": json(esm), "web/tsconfig.json": json({ compilerOptions: bundler }) };
  const workspace = await setupOf({ manifest: { workspaces: ["web"], ...uses("jest") }, files: member, folder: "web" });
  t.equal(workspace.settings.importExtension, "", "Jest at the root of a workspace");
});

t.test("a JavaScript project gets the target of its package's type", async (t) => {
  t.equal((await setupOf({})).settings.target, "cjs");
  const checked = { options: { allowJs: true, noEmit: true }, files: { "main.js": "" } };
  t.equal((await setupOf({ manifest: { type: "module" }, ...checked })).settings.target, "esm");
  t.equal((await setupOf({ files: MAIN })).settings.target, undefined);
  t.equal((await setupOf({ manifest: uses("tsx") })).settings.target, undefined);
});

t.test("tsc sees the output, and neither it nor the config moves rootDir", async (t) => {
  const vite = {
    "tsconfig.json": json({ files: [], references: [{ path: "tsconfig.node.json" }, { path: "tsconfig.app.json" }] }),
    "tsconfig.node.json": json({ include: ["vite.config.ts"] }),
    "tsconfig.app.json": json({ include: ["src"] }),
    "vite.config.ts": "",
    ...MAIN,
  };
  const emit = { outDir: "dist" };
  const cases = [
    [
      "include",
      { options: emit, tsconfig: { include: ["lib"] }, files: { "lib/a/b.ts": "", "lib/c.ts": "" } },
      "lib/gen",
      "ts",
    ],
    ["no include", { options: emit, files: MAIN }, "src/gen", "mjs"],
    ["sources deeper down", { options: emit, files: { "src/app/main.ts": "" } }, "src/app/gen", "mjs"],
    ["sources at the root", { options: emit, files: { "main.ts": "" } }, "gen", "mjs"],
    ["no sources yet", { options: emit }, "src/gen", "mjs"],
    ["a taken folder", { options: emit, files: { ...MAIN, "src/gen/mine.ts": "" } }, "src/generated", "mjs"],
    ["references", { files: vite }, "src/gen", "ts"],
  ];
  for (const [name, project, out, ending] of cases) {
    const { settings, configName, warnings } = await setupOf(project);
    t.strictSame([settings.out, configName, warnings], [out, `strictproto.config.${ending}`, []], name);
  }
  const withJs = await setupOf({ options: { ...emit, allowJs: true }, files: MAIN });
  t.equal(withJs.configName, ".strictproto.config.mjs");
  const listed = await setupOf({ options: emit, tsconfig: { files: ["src/main.ts"] }, files: MAIN });
  t.match(listed.warnings.join(), 'Add "src/gen" to its `include`');
});

t.test("options that weaken or break the generated code get a warning", async (t) => {
  const base = { "base.json": json({ compilerOptions: { target: "es2017", strict: false } }) };
  const { warnings } = await setupOf({
    files: { ...base, ...MAIN, "tsconfig.json": json({ extends: "./base.json" }) },
  });
  t.match(
    warnings.join("\n"),
    /^tsconfig\.json: `target` is below ES2020.*\ntsconfig\.json: `strictNullChecks` is off.*$/,
  );
});

t.test("the schemas' roots follow from their imports", async (t) => {
  const money = schema("package money; message Money {}");
  const order = schema('package shop.v1;\nimport "money/money.proto";');
  const cases = [
    [{ "api/shop/v1/order.proto": order, "api/money/money.proto": money }, { input: "api" }],
    [
      { "idl/shop/v1/order.proto": order, "third_party/money/money.proto": money },
      { input: "idl", include: ["third_party"] },
    ],
    [{ "src/hero/hero.proto": schema(), "dist/hero/hero.proto": schema() }, { input: "src/hero" }],
    [
      { "a.proto": schema(), "dist/a.proto": schema() },
      { input: ".", exclude: ["./dist"] },
    ],
    [
      { "buf.work.yaml": "directories: [api]", "api/buf.yaml": "version: v1", "api/a.proto": schema() },
      { input: "buf.work.yaml" },
    ],
    [{ "proto/buf.yaml": "version: v2", "proto/a.proto": schema() }, { input: "proto/buf.yaml" }],
  ];
  for (const [files, expected] of cases) {
    const { settings, warnings } = await setupOf({ files });
    const { out, target, bytes, ...found } = settings;
    t.strictSame([found, warnings], [expected, []]);
  }
  const broken = await setupOf({ files: { "proto/a.proto": order } });
  t.match(broken.warnings.join(), /do not compile yet:\n.*the import "money\/money.proto" was not found/);
});

t.test("the command prints its reasons, and overwrites nothing", async (t) => {
  const project = new Project({
    "package.json": json({ type: "module", ...uses("jest") }),
    "tsconfig.json": json({ compilerOptions: { module: "nodenext", allowJs: true, outDir: "dist" } }),
    "proto/a.proto": schema("message A {}"),
    ...MAIN,
  });
  const { status, stdout } = project.cli(["init"]);
  t.equal(status, 0);
  t.match(stdout, /importExtension: ".js" +tsc demands an extension/);
  t.match(stdout, String.raw`moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" }`);
  t.equal(project.cli(["generate"]).stdout, "src/gen: 1 file, 1 written\n");

  project.write({ ".strictproto.config.mjs": "// mine" });
  t.match(project.cli(["init"]), { status: 1, stderr: "already exists, and init overwrites nothing" });
  t.equal(project.read(".strictproto.config.mjs"), "// mine");
});
