// The CommonJS build, for Jest, Metro and a Node that cannot `require` an ES module.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import { manifest, runtimeEntries, writeJson } from "./entries.js";
import { tsc } from "./tsc.js";

export function buildCommonJs() {
  tsc("--project", "scripts/build/tsconfig.commonjs.json");
  const inCommonJs = (path) => path.replace("./dist/", "./");
  const browser = Object.fromEntries(Object.entries(manifest.browser).map((swap) => swap.map(inCommonJs)));
  writeJson("dist/cjs/package.json", { type: "commonjs", sideEffects: false, browser });
  shareDeclarations();
  markAsEsModule();
  writeMainEntry();
}

/**
 * Both builds get their types from the CommonJS declarations. With two sets, a `Metadata` in a CommonJS package would
 * not fit the `Metadata` of an ESM one, since tsc compares classes with private fields by their declaration.
 */
function shareDeclarations() {
  for (const path of readdirSync("dist/runtime", { recursive: true }).filter((name) => name.endsWith(".d.ts"))) {
    cpSync(`dist/runtime/${path}`, `dist/cjs/runtime/${path}`);
  }
  for (const [, conditions] of runtimeEntries(manifest)) {
    const target = posix.relative(posix.dirname(conditions.import), conditions.require);
    writeFileSync(conditions.import.replace(/\.js$/, ".d.ts"), `export * from "${target}";\n`);
  }
}

/**
 * Where Node hands the ES module to `require`, tsc's CommonJS output puts a slow getter before each function of a
 * namespace import, unless it finds `__esModule`. Babel fails on that export, so only Node is sent to this file.
 */
function markAsEsModule() {
  const text = 'export * from "./v1.js";\nexport const __esModule = true;\n';
  writeFileSync(manifest.exports["./runtime/v1"]["module-sync"], text);
}

/** The generator is built as an ES module only. Its functions return promises, so CommonJS can load it when called. */
function writeMainEntry() {
  const lazy = ["check", "generate", "loadDescriptors"];
  const code = [
    '"use strict";',
    "exports.defineConfig = (config) => config;",
    ...lazy.map((name) => `exports.${name} = async (...args) => (await import("../index.js")).${name}(...args);`),
  ];
  const from = 'from "../index.js" with { "resolution-mode": "import" };';
  const types = [
    `import type * as main ${from}`,
    `export type * ${from}`,
    ...["defineConfig", ...lazy].map((name) => `export declare const ${name}: typeof main.${name};`),
  ];
  writeFileSync("dist/cjs/index.js", `${code.join("\n")}\n`);
  writeFileSync("dist/cjs/index.d.ts", `${types.join("\n")}\n`);
}
