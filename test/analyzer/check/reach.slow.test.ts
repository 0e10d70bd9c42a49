// Files that lead to no message are skipped, so each way to lead to one has to count.
import { relative } from "node:path";
import { check } from "strictproto";
import t from "tap";
import { SHOP, shop, tsconfig } from "./shop.ts";

const CAST = "\nexport const a = {} as Line;";
const BARREL = 'export type { Line } from "./gen/shop.pb.js";';
const ALIASED = `import type { Line } from "@shop";${CAST}`;
const OPTIONS = { module: "preserve", allowJs: true, noEmit: true, paths: { "@shop": ["./gen/shop.pb.ts"] } };

async function found(files, options = {}) {
  const project = shop({ "tsconfig.json": tsconfig({ ...OPTIONS, ...options }), ...files });
  const { findings, errors } = await check({ projects: [project.dir] });
  return [...errors, ...findings.map(({ file, rule }) => `${relative(project.dir, file)} ${rule}`)];
}

t.test("through imports", async (t) => {
  const cases = {
    "barrel/a.ts": `import type { Line } from "../second";${CAST}`,
    "folder/a.ts": `import type { Line } from ".";${CAST}`,
    "inline/a.ts": `type Line = import(/* chunk */ // "other"\n  '@shop').Line;${CAST}`,
    "legacy/a.ts": 'import shop = require("@shop");\nexport const a = {} as shop.Line;',
    "dynamic/a.ts": "export const a = (await import(`@shop`)).Line.encode(JSON.parse('') as {} as never as any);",
    "library/a.ts": `import type { Line } from "wrapper";${CAST}`,
    "generic/a.ts":
      'import type { Line } from "@shop";\nimport type { Box } from "../box";\nexport const a = {} as Box<Line>;',
    "quoted/a.ts": `/* from "@shop" */ const from = "from 'x"; ${ALIASED}`,
    "wide/a.ts": `\uFEFF// ${"𝒳é型".repeat(40)}\r\n${ALIASED}`,
    "latin/a.ts": Buffer.from(`// ${"\xe9\xa9 ".repeat(40)}\n${ALIASED}`, "latin1"),
    "utf16/a.ts": Buffer.from(`\uFEFF${ALIASED}`, "utf16le"),
  };
  const others = {
    "first.ts": BARREL,
    "second.ts": 'export * from "./first.js";\nexport * from "./second.js";',
    "folder.ts": "export {};",
    "folder/index.ts": 'export * from "../first";',
    "box.ts": "export interface Box<T> { value: T }",
    "node_modules/wrapper/index.d.ts": 'export * from "../../first.js";',
    "quoted/0.ts": '// Not imported from "@shop".\nexport {};',
  };
  const expected = Object.keys(cases).map((file) => `${file} ${file.startsWith("dynamic") ? "any" : "cast"}`);
  t.strictSame(await found({ ...cases, ...others }), expected.sort());
});

t.test("through a require that fills no variable", async (t) => {
  const send = '.Line.encode(JSON.parse(""));';
  const files = {
    "a.cjs": `require("@shop")${send}`,
    "b.ts": `import shop from "./barrel.cjs";\nshop${send}`,
    "barrel.cjs": 'module.exports = require("@shop");',
    "c.cjs": `require("./api/dist/shop.pb.js")${send}`,
    "api/shop.pb.ts": SHOP,
    "api/tsconfig.json": tsconfig({ composite: true, outDir: "dist" }),
    "tsconfig.json": tsconfig(OPTIONS, { exclude: ["api"], references: [{ path: "api" }] }),
  };
  t.strictSame(await found(files), ["a.cjs any", "b.ts any", "c.cjs any"]);
});

t.test("through a file with a suffix", async (t) => {
  const files = { "a.ts": `import type { Line } from "./b";${CAST}`, "b.ts": "export {};", "b.ios.ts": BARREL };
  t.strictSame(await found(files, { moduleSuffixes: [".ios", ""] }), ["a.ts cast"]);
});

t.test("without an import", async (t) => {
  const ways = {
    script: 'type Line = import("@shop").Line;',
    comment: '/* A script, so no\nimport here. */\ntype Line = import("@shop").Line;',
    namespace: 'declare namespace api {\nexport type Item = import("@shop").Line;\n}\nimport Line = api.Item;',
    undeclared: 'import type * as shop from "@shop";\nglobal { type Line = shop.Line }',
    utf16: Buffer.from('\uFEFFexport {};\ndeclare global { type Line = import("@shop").Line }', "utf16le"),
    global: 'import type * as shop from "@shop";\ndeclare global { type Line = shop.Line }',
  };
  for (const [way, text] of Object.entries(ways)) {
    t.strictSame(await found({ "a.ts": CAST, "types.d.ts": text }), ["a.ts cast"], way);
  }
  const augmented = {
    "a.ts": `export interface Line {}${CAST}`,
    "b.ts": 'import type * as shop from "@shop";\ndeclare module "./a" { interface Line { inner: shop.Line } }',
  };
  t.strictSame(await found(augmented), ["a.ts cast"], "augmentation");
  const jsx = {
    "a.tsx": 'export const a = <shop-line line={JSON.parse("")} />;',
    "node_modules/ui/jsx-runtime.d.ts":
      'export namespace JSX { interface IntrinsicElements { "shop-line": { line: import("@shop").Line } } }',
  };
  t.strictSame(await found(jsx, { jsx: "react-jsx", jsxImportSource: "ui" }), ["a.tsx any"], "JSX");
});

t.test("through a library's type that draws a message from its argument", async (t) => {
  const library = `export interface Decoded<C extends { decode: any }> { value: ReturnType<C["decode"]> }
export interface Result<F extends () => any> { value: Awaited<ReturnType<F>> }
export class Call<F extends ((request: any) => any)[]> { request!: Parameters<F[0]>[0] }
export interface Done<T> { value: T extends Partial<infer U> ? U : never }`;
  const types = {
    "call.ts": "Call<[(line: Line) => void]>",
    "decoded.ts": "Decoded<typeof Line>",
    "done.ts": "Done<Partial<Line>>",
    "result.ts": "Result<() => Promise<Line>>",
  };
  const files = Object.entries(types).map(([file, type]) => [
    file,
    `import { Line } from "@shop";\nimport type * as lib from "./library";\nexport const a = {} as lib.${type};`,
  ]);
  t.strictSame(
    await found({ "library.ts": library, ...Object.fromEntries(files) }),
    Object.keys(types).map((file) => `${file} cast`),
  );
});

t.test("a file far from all messages still answers for its allow comments and its imports", async (t) => {
  const files = { "a.ts": "// strictproto-allow cast: why\nexport {};", "b.ts": 'export { x } from "absent";' };
  t.match(await found(files), [/b\.ts:1:19: "absent" cannot be found/, "a.ts allow"]);
});

t.test("a message in minified declarations is seen", async (t) => {
  const files = {
    "gen/shop.pb.ts": "export {};",
    "api.d.ts": 'export interface Line{readonly $brand?:"shop.Line";sku:string}',
    "a.ts": `import{Line}from"./api";${CAST}`,
  };
  t.strictSame(await found(files), ["a.ts cast"]);
});

t.test("a file that is named almost like the standard library's is read", async (t) => {
  const files = {
    "lib.web.d.ts": BARREL,
    "lib.escrow.d.ts": 'export interface Line { readonly $brand?: "escrow.Line"; sku: string }',
    "a.ts": `import type { Line } from "./lib.web";${CAST}`,
    "b.ts": `import type { Line } from "./lib.escrow";${CAST}`,
  };
  t.strictSame(await found(files), ["a.ts cast", "b.ts cast"]);
});
