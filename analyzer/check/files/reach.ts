// A type can only come from what a file imports, so one that leads to no message needs no look.
import { posix } from "node:path";
import { type Checker, ModuleKind, type Project, SymbolFlags } from "typescript/async";
import { isRelativeSpecifier } from "../../../support/paths.js";
import type { Skim, Specifier } from "./skim.js";

export interface Reach {
  /** Whether a file may name a message, directly or through any chain of imports. When in doubt, it may. */
  readonly seesMessages: (path: string) => boolean;
  /** Whether something in it that looks like an import leads to no module. */
  readonly hasUnresolvedImport: (path: string) => boolean;
}

/** `files` are all those of the project's program. */
export async function reachOf(
  project: Project,
  files: readonly string[],
  skim: (path: string) => Skim,
): Promise<Reach> {
  const plain = new Set(project.program.getCompilerOptions().moduleSuffixes ? [] : files);
  const resolve = resolver(project.checker);
  const importers = new Map<string, string[]>();
  const loose = new Set<string>();
  const link = (path: string, targets: readonly string[]): void => {
    if (targets.length === 0) loose.add(path);
    for (const key of targets.map(keyOf)) if (!importers.get(key)?.push(path)) importers.set(key, [path]);
  };
  const seeing = new Set(files.filter((path) => skim(path).mayDeclareMessage));
  const loaded = new Set(files);
  const follow = async (path: string, specifier: Specifier): Promise<void> => {
    const targets = await resolve(path, specifier);
    link(path, targets);
    if (targets.length > 0 || specifier.keyword !== "require" || !/\.[cm]?jsx?$/.test(path)) return;
    // In JavaScript every `require` has a type, but only one that fills a variable has a symbol.
    const module = await project.program.getResolvedModule(path, specifier.text, ModuleKind.CommonJS);
    if (module && loaded.has(module.resolvedFileName)) link(path, [module.resolvedFileName]);
    // The output of a referenced project, whose source is read in its place.
    else if (module?.extension.endsWith("ts")) seeing.add(path);
  };
  const asked: Promise<void>[] = [];
  for (const path of files) {
    for (const specifier of skim(path).imports) {
      const target = candidatesFor(path, specifier).find((candidate) => plain.has(candidate));
      if (target) link(path, [target]);
      else asked.push(follow(path, specifier));
    }
  }
  await Promise.all(asked);

  for (const path of seeing) for (const importer of importers.get(keyOf(path)) ?? []) seeing.add(importer);
  const isGlobal = [...seeing].some((path) => skim(path).augments) || (await hasScript(project.checker, [...seeing]));
  const blind = new Set(isGlobal ? [] : files.map(keyOf));
  for (const path of seeing) blind.delete(keyOf(path));
  return { seesMessages: (path) => !blind.has(keyOf(path)), hasUnresolvedImport: (path) => loose.has(path) };
}

/** Text cannot tell a script from a module: `export` also stands in namespaces, and CommonJS has none. */
async function hasScript(checker: Checker, files: readonly string[]): Promise<boolean> {
  return files.length > 0 && (await checker.getSymbolOfSourceFile(files)).includes(undefined);
}

/** Most imports name a file beside them, which saves asking. */
function candidatesFor(path: string, { text }: Specifier): string[] {
  if (!isRelativeSpecifier(text) || /(^|\/)\.{0,2}$/.test(text)) return [];
  const stem = posix.join(path, "..", text).replace(/\.[jt]s$/, "");
  return [`${stem}.ts`, `${stem}.tsx`, `${stem}.d.ts`];
}

/** The compiler folds case where the file system does. */
function keyOf(path: string): string {
  return path.toLowerCase();
}

/** Gives the files that declare a module. Neighbours share an answer, unless it is none: that may be a comment's. */
function resolver(checker: Checker): (path: string, specifier: Specifier) => Promise<string[]> {
  const known = new Map<string, Promise<string[]>>();
  const ask = async (path: string, position: number): Promise<string[]> => {
    const symbol = await checker.getSymbolAtPosition(path, position);
    if (!symbol || !(symbol.flags & SymbolFlags.ValueModule) || !symbol.name.startsWith('"')) return [];
    // Between two tokens, the answer is the file itself.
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
