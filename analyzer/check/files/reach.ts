// The graph of imports. A file gets its types from what it imports, so it is skipped if no import leads to a message.
import { posix } from "node:path";
import { type Checker, ModuleKind, type Project, SymbolFlags } from "typescript/async";
import type { Specifier } from "../../../support/imports.js";
import { isRelativeSpecifier } from "../../../support/paths.js";
import type { Skim } from "./skim.js";

export interface Reach {
  /** Whether a file may name a message, directly or through any chain of imports. When in doubt, it may. */
  readonly seesMessages: (path: string) => boolean;
  /** Whether something in it that looks like an import leads to no module. */
  readonly hasUnresolvedImport: (path: string) => boolean;
  readonly mayDeclareMessage: (path: string) => boolean;
  readonly isGenerated: (path: string) => boolean;
  /** Whether it had a `declare global` or the like when this graph was made. */
  readonly augments: (path: string) => boolean;
  /** The files themselves, and all that import one of them, directly or not. */
  readonly dependentsOf: (paths: readonly string[]) => Set<string>;
}

/** `files` are all those of the project's program. */
export async function reachOf(
  project: Project,
  files: readonly string[],
  skim: (path: string) => Skim,
): Promise<Reach> {
  const guessable = new Set(project.program.getCompilerOptions().moduleSuffixes ? [] : files);
  const resolve = resolver(project.checker);
  const importers = new Map<string, string[]>();
  const unresolved = new Set<string>();
  const link = (path: string, targets: readonly string[]): void => {
    if (targets.length === 0) unresolved.add(path);
    for (const key of targets.map(keyOf)) if (!importers.get(key)?.push(path)) importers.set(key, [path]);
  };
  const seeing = new Set(files.filter((path) => skim(path).mayDeclareMessage));
  const loaded = new Set(files);
  const follow = async (path: string, specifier: Specifier): Promise<void> => {
    const targets = await resolve(path, specifier);
    link(path, targets);
    if (targets.length > 0 || specifier.keyword !== "require" || !/\.[cm]?jsx?$/.test(path)) return;
    // In JavaScript, a `require` that is not assigned to a variable has no symbol, so it is resolved by its name.
    const module = await project.program.getResolvedModule(path, specifier.text, ModuleKind.CommonJS);
    if (module && loaded.has(module.resolvedFileName)) link(path, [module.resolvedFileName]);
    // It names the output of a referenced project. Which source stands in for that is unknown, so it may see messages.
    else if (module?.extension.endsWith("ts")) seeing.add(path);
  };
  const asked: Promise<void>[] = [];
  for (const path of files) {
    for (const specifier of skim(path).imports) {
      const target = moduleFilesFor(path, specifier.text).find((candidate) => guessable.has(candidate));
      if (target) link(path, [target]);
      else asked.push(follow(path, specifier));
    }
  }
  await Promise.all(asked);

  const dependentsOf = (paths: Iterable<string>): Set<string> => {
    const dependents = new Set(paths);
    for (const path of dependents) for (const importer of importers.get(keyOf(path)) ?? []) dependents.add(importer);
    return dependents;
  };
  const examined = dependentsOf(seeing);
  const skipped = new Set((await hasGlobalEffect(project.checker, [...examined], skim)) ? [] : files.map(keyOf));
  for (const path of examined) skipped.delete(keyOf(path));
  const those = (test: (skimmed: Skim) => boolean): ((path: string) => boolean) => {
    const keys = new Set(files.filter((path) => test(skim(path))).map(keyOf));
    return (path) => keys.has(keyOf(path));
  };
  return {
    seesMessages: (path) => !skipped.has(keyOf(path)),
    hasUnresolvedImport: (path) => unresolved.has(path),
    mayDeclareMessage: those(({ mayDeclareMessage }) => mayDeclareMessage),
    isGenerated: those(({ isGenerated }) => isGenerated),
    augments: those(({ augments }) => augments),
    dependentsOf,
  };
}

/** Whether one of the files declares something that other files see without an import. */
export async function hasGlobalEffect(
  checker: Checker,
  files: readonly string[],
  skim: (path: string) => Skim,
): Promise<boolean> {
  if (files.some((path) => skim(path).augments)) return true;
  // Text cannot tell a script from a module: `export` also stands in namespaces, and CommonJS has none.
  return files.length > 0 && (await checker.getSymbolOfSourceFile(files)).includes(undefined);
}

/** The files that a relative import most likely names. If the project has one of them, the compiler need not be asked. */
export function moduleFilesFor(path: string, text: string): string[] {
  if (!isRelativeSpecifier(text) || /(^|\/)\.{0,2}$/.test(text)) return [];
  const stem = posix.join(path, "..", text).replace(/\.[jt]s$/, "");
  return [`${stem}.ts`, `${stem}.tsx`, `${stem}.d.ts`];
}

/** The compiler folds case where the file system does. */
function keyOf(path: string): string {
  return path.toLowerCase();
}

/**
 * Finds the files that declare an imported module. Files in one folder share the answer. An empty result is not
 * reused, because that import may have been inside a comment.
 */
function resolver(checker: Checker): (path: string, specifier: Specifier) => Promise<string[]> {
  const known = new Map<string, Promise<string[]>>();
  const ask = async (path: string, position: number): Promise<string[]> => {
    const symbol = await checker.getSymbolAtPosition(path, position);
    if (!symbol || !(symbol.flags & SymbolFlags.ValueModule) || !symbol.name.startsWith('"')) return [];
    // For a position in a comment, the compiler answers with the importing file itself.
    return symbol.declarations.map((one): string => one.path).filter((one) => keyOf(one) !== keyOf(path));
  };
  return async (path, { text, position, keyword }) => {
    const { dir, ext } = posix.parse(path);
    const key = `${keyword} ${ext} ${isRelativeSpecifier(text) ? posix.join(dir, text) : `${dir} ${text}`}`;
    const shared = known.has(key) ? await known.get(key) : undefined;
    if (shared?.length) return shared;
    const own = ask(path, position);
    known.set(key, own);
    return own;
  };
}
