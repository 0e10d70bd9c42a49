// The project's own modules behind a config. They are found in the text, so also while the config does not load.
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { findImports } from "../../support/imports.js";
import { isRelativeSpecifier } from "../../support/paths.js";

export const MODULE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

/** The start of a line that is commented out. */
const COMMENT = /^\s*(\/\/|\/?\*)/;

/** Each module comes after those that it imports, so `path` is the last. */
export function withImports(path: string, visited = new Set<string>()): string[] {
  if (visited.has(path) || !isFile(path)) return [];
  visited.add(path);
  const code = textOf(path);
  const imported = findImports(code)
    .filter(({ text }) => isRelativeSpecifier(text))
    .filter(({ position }) => !COMMENT.test(code.slice(code.lastIndexOf("\n", position) + 1, position)))
    .flatMap(({ text }) => moduleAt(resolve(dirname(path), text)) ?? []);
  return [...imported.flatMap((module) => withImports(module, visited)), path];
}

function moduleAt(path: string): string | undefined {
  const completed = [path, resolve(path, "index")].flatMap((stem) => MODULE_EXTENSIONS.map((end) => stem + end));
  return [path, path.replace(/\.([cm]?)js$/, ".$1ts"), ...completed].find(isFile);
}

/** An editor may just have moved it away. */
function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
