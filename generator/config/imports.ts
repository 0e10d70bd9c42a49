// The project's own modules behind a config. They are found in the text, so also while the config does not load.
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";

export const MODULE_EXTENSIONS = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];

const RELATIVE_IMPORT =
  /(?:^\s*(?:import|export)\b[^;"'`]*?\bfrom|^\s*import|\b(?:require|import)\()\s*["'](\.\.?\/[^"'\n]*)["']/gm;

/** Each module comes after those that it imports, so `path` is the last. */
export function withImports(path: string, visited = new Set<string>()): string[] {
  if (visited.has(path) || !isFile(path)) return [];
  visited.add(path);
  const specifiers = Array.from(textOf(path).matchAll(RELATIVE_IMPORT), (match) => match[1] ?? "");
  const imported = specifiers.flatMap((specifier) => moduleAt(resolve(dirname(path), specifier)) ?? []);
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
