// Finds and reads tsconfig files, with all that they reference.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { API, Diagnostic, ParsedCommandLine } from "typescript/async";
import { InputError } from "../errors.js";
import { findUp } from "../find-up.js";
import { displayPath, toPosix } from "../paths.js";

/** Options that TypeScript 7 no longer knows at all. None of them changes a type. */
const REMOVED_OPTIONS = [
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
  const path = findUp("tsconfig.json", process.cwd());
  if (path === undefined)
    throw new InputError("There is no tsconfig.json in this folder or above it. Name one with -p.");
  return path;
}

/** A parsed tsconfig, with what it extends merged in. */
export interface Config extends ParsedCommandLine {
  /** The absolute paths of the configs that it references. */
  readonly references: readonly string[];
}

/** Reads each config once, and lists it after those that it references. The paths are those of `locateConfig`. */
export async function readConfigs(api: API, paths: readonly string[]): Promise<Map<string, Config>> {
  const configs = new Map<string, Config>();
  const seen = new Set<string>();
  const visit = async (path: string): Promise<void> => {
    if (seen.has(path)) return;
    seen.add(path);
    const [config, { error: syntaxError }] = await Promise.all([api.parseConfigFile(path), api.readConfigFile(path)]);
    const errors = syntaxError ? [syntaxError] : config.errors.filter((error) => !isAboutDroppedOption(error));
    if (errors.length > 0) cannotLoad(path, errors);
    const references = (config.projectReferences ?? []).map((reference) => locateConfig(reference.path, path));
    for (const reference of references) await visit(reference);
    configs.set(path, { ...config, references });
  };
  for (const path of paths) await visit(path);
  return configs;
}

/** Throws the error for a config that the compiler refuses. */
export function cannotLoad(path: string, errors: readonly Diagnostic[] = []): never {
  throw new InputError([`${displayPath(path)} cannot be loaded.`, ...errors.map(describeDiagnostic)].join("\n"));
}

/** As `file:line:column: text`. */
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
  return REMOVED_OPTIONS.some((name) => text.startsWith(`Unknown compiler option '${name}'`));
}
