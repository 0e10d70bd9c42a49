import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";

export const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The entries that ship in users' programs, as pairs of a subpath and its conditions. */
export function runtimeEntries({ exports }) {
  return Object.entries(exports).filter(([, conditions]) => conditions.import?.startsWith("./dist/runtime/"));
}

export function writeJson(path, value) {
  writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** A resolver that ignores `exports`, such as Metro before 0.82, looks for a folder with a `package.json`. */
export function writeFallbacks(packageManifest, packageFolder) {
  for (const [subpath, conditions] of runtimeEntries(packageManifest).filter(([subpath]) => subpath !== ".")) {
    const fromFolder = (path) => posix.relative(subpath, path);
    mkdirSync(join(packageFolder, subpath), { recursive: true });
    writeJson(join(packageFolder, subpath, "package.json"), {
      // In a checkout, runtime/ is also the folder of the sources, which are ES modules.
      type: "module",
      sideEffects: false,
      main: fromFolder(conditions.require),
      module: fromFolder(conditions.module),
      types: fromFolder(conditions.require.replace(/\.js$/, ".d.ts")),
    });
  }
}
