// Finds and reads tsconfig files, with all that they reference.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { API, Diagnostic, ParsedCommandLine } from "typescript/sync";
import { InputError } from "../errors.js";
import { displayPath, toPosix } from "../paths.js";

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

export interface Config extends ParsedCommandLine {
  readonly references: readonly string[];
}

/** Each config once, and after those that it references. The paths are those of `locateConfig`. */
export function readConfigs(api: API, paths: readonly string[]): Map<string, Config> {
  const configs = new Map<string, Config>();
  const seen = new Set<string>();
  const visit = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const config = api.parseConfigFile(path);
    const syntaxError = api.readConfigFile(path).error;
    const errors = syntaxError ? [syntaxError] : config.errors.filter((error) => !isAboutDroppedOption(error));
    if (errors.length > 0) cannotLoad(path, errors);
    const references = (config.projectReferences ?? []).map((reference) => locateConfig(reference.path, path));
    references.forEach(visit);
    configs.set(path, { ...config, references });
  };
  paths.forEach(visit);
  return configs;
}

export function cannotLoad(path: string, errors: readonly Diagnostic[] = []): never {
  throw new InputError([`${displayPath(path)} cannot be loaded.`, ...errors.map(describeDiagnostic)].join("\n"));
}

export function describeDiagnostic({ fileName, startPosition: start, text }: Diagnostic): string {
  return fileName && start ? `${displayPath(fileName)}:${start.line + 1}:${start.character + 1}: ${text}` : text;
}

/** The absolute path of a config, given as a file or as its folder. */
export function locateConfig(given: string, referrer?: string): string {
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const path = resolve(given, isFolder ? "tsconfig.json" : "");
  if (existsSync(path)) return toPosix(join(realpathSync(dirname(path)), basename(path)));
  throw new InputError(
    `${displayPath(path)}${referrer ? `, which ${displayPath(referrer)} references,` : ""} does not exist.`,
  );
}

function isAboutDroppedOption({ text }: Diagnostic): boolean {
  return FORGOTTEN_OPTIONS.some((name) => text.startsWith(`Unknown compiler option '${name}'`));
}
