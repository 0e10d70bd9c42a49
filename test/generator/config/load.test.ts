import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { loadConfig } from "../../../dist/generator/config/load.js";
import { cliPath, Project } from "../../support/project.ts";

const settings = '{ input: "proto", out: "gen" }';
const esm = `import { defineConfig } from "strictproto";\nexport default defineConfig(${settings});\n`;
const cjs = `const { defineConfig } = require("strictproto");\nmodule.exports = defineConfig(${settings});\n`;
const load = (project, name = "c.ts") => loadConfig(project.path(name));

t.test("every kind of module is a config", async (t) => {
  const configs = {
    "esm.ts": esm,
    "esm.mts": esm,
    "esm.js": esm,
    "esm.mjs": esm,
    "esm.cts": esm,
    "cjs.cjs": cjs,
    "cjs.cts": cjs,
    "old/cjs.js": cjs,
    "old/esm.js": esm,
    "frozen.cjs": `module.exports = Object.freeze(${settings});`,
    "assigned.cts": `export = ${settings};`,
    "awaits.ts": `export default await Promise.resolve(${settings});`,
    "promise.ts": `export default Promise.resolve(${settings});`,
    "bom-crlf.ts": `\ufeff${esm.replaceAll("\n", "\r\n")}`,
    "utf16.ts": Buffer.from(`\ufeff${esm}`, "utf16le"),
  };
  const project = new Project({ ...configs, "old/package.json": "{}" });
  for (const name of Object.keys(configs)) {
    const { config } = await load(project, name);
    t.strictSame([config.input, config.out], [[project.path(name, "../proto")], project.path(name, "../gen")], name);
  }
});

t.test("a config that does not load names the place", async (t) => {
  const failures = [
    [{ "c.ts": "\nexport default {;" }, /c\.ts:2:\d+: the config cannot be loaded: .*Unexpected token/],
    [{ "c.ts": '\n\nthrow new Error("no");' }, /c\.ts:3:\d+: the config cannot be loaded: no$/],
    [{ "c.ts": 'import "./d.js";', "d.ts": "\nnull.x;" }, /d\.ts:2:\d+: the config cannot be loaded/],
    [{ "c.ts": 'import "./gone.js";' }, /c\.ts.*Cannot find module '.\/gone.js'/],
    [{ "c.ts": "export const config = {};" }, /c\.ts: needs `export default/],
    [{ "c.ts": "" }, /c\.ts: needs `export default/],
    [{ "c.ts": "export default () => ({});" }, /c\.ts: must be an object, not a function/],
    [{ "c.ts": "export default { ouy: 1 };" }, /c\.ts: unknown setting "ouy". Did you mean "out"\?/],
    [{ "c.ts/x": "" }, /c\.ts: this is a folder/],
    [{}, /c\.ts: no such config file/],
  ];
  for (const [files, message] of failures) await t.rejects(load(new Project(files)), { name: "InputError", message });
});

t.test("a second load sees edits to imported modules of every kind", async (t) => {
  const modules = (word) => ({
    "a.ts": `export { b } from "./b.js";\nexport const a: string = "${word}";`,
    "b.js": `import { c } from "./c.mjs";\nexport const b = "${word}" + c;`,
    "c.mjs": `export const c = "${word}";`,
    "d.cjs": `module.exports = { d: "${word}" + require("./e.json").e };`,
    "e.json": `{ "e": "${word}" }`,
  });
  const project = new Project({
    ...modules("x"),
    "c.ts": 'import { a, b } from "./a";\nimport d from "./d.cjs";\nexport default { typeUrlDomain: a + b + d.d };',
  });
  t.equal((await load(project)).config.typeUrlDomain, "xxxxx");
  t.equal((await load(project.write(modules("y")))).config.typeUrlDomain, "yyyyy");
});

t.test("--watch follows the config and its imports, also from a broken start", async (t) => {
  const config = (more) => `import { domain } from "./domain.js";
    export default { input: "proto", out: "gen", typeUrlDomain: domain, ${more} };`;
  const project = new Project({
    "proto/a.proto": 'syntax = "proto3"; message A { int64 n = 1; }',
    "domain.js": "export const domain = ;",
    "strictproto.config.ts": config(""),
  });
  const child = spawn(process.execPath, [cliPath, "generate", "--watch"], {
    cwd: project.dir,
  });
  t.teardown(() => child.kill());
  const edit = async (files) => {
    project.write(files);
    await once(child.stdout, "data");
    return project.read("gen/a.pb.ts");
  };
  await once(child.stdout, "data");
  t.match(await edit({ "domain.js": 'export const domain = "one.test";' }), "one.test");
  t.match(await edit({ "domain.js": 'export const domain = "second.test";' }), "second.test");
  t.match(await edit({ "strictproto.config.ts": config('int64: "string"') }), "n: string;");
});
