// Finds and reads tsconfig files, with all that they reference.
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { API, Diagnostic, ParsedCommandLine } from "typescript/sync";
import { InputError } from "../errors.js";
import { shown, toPosix } from "../paths.js";

/** Options that TypeScript 7 no longer knows at all. None of them changes a type. */
const FORGOTTEN_OPTIONS = [
  "charset",
  "importsNotUsedAsValues",
  "keyofStringsOnly",
  "noImplicitUseStrict",
  "noStrictGenericChecks",
  "out",
  "preserveValueImports",
  "suppressExcessPropertyErrors",
  "suppressImplicitAnyIndexErrors",
];

/** The config that tsc would pick when run in the working folder. */
export function nearestConfig(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    const path = join(folder, "tsconfig.json");
    if (existsSync(path)) return path;
    if (folder === dirname(folder)) {
      throw new InputError("There is no tsconfig.json in this folder or above it. Name one with -p.");
    }
  }
}

/** Each config once, by its absolute path, and after those that it references. */
export function readConfigs(api: API, paths: readonly string[]): Map<string, ParsedCommandLine> {
  const configs = new Map<string, ParsedCommandLine>();
  const seen = new Set<string>();
  const visit = (given: string, referrer?: string): void => {
    const path = locate(given, referrer);
    if (seen.has(path)) return;
    seen.add(path);
    const config = api.parseConfigFile(path);
    const syntaxError = api.readConfigFile(path).error;
    const errors = syntaxError ? [syntaxError] : config.errors.filter((error) => !isAboutDroppedOption(error));
    if (errors.length > 0) {
      throw new InputError(`${shown(path)} cannot be loaded:\n${errors.map(describeDiagnostic).join("\n")}`);
    }
    for (const reference of config.projectReferences ?? []) visit(reference.path, path);
    configs.set(path, config);
  };
  for (const path of paths) visit(path);
  return configs;
}

export function describeDiagnostic({ fileName, startPosition: start, text }: Diagnostic): string {
  return fileName && start ? `${shown(fileName)}:${start.line + 1}:${start.character + 1}: ${text}` : text;
}

function locate(given: string, referrer: string | undefined): string {
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const path = resolve(given, isFolder ? "tsconfig.json" : "");
  if (existsSync(path)) return toPosix(join(realpathSync(dirname(path)), path.slice(dirname(path).length)));
  throw new InputError(`${shown(path)}${referrer ? `, which ${shown(referrer)} references,` : ""} does not exist.`);
}

function isAboutDroppedOption({ text }: Diagnostic): boolean {
  return FORGOTTEN_OPTIONS.some((name) => text.startsWith(`Unknown compiler option '${name}'`));
}
