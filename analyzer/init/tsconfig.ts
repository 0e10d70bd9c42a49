// What `init` needs to know of the project's tsconfig.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { type API, type CompilerOptions, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { isInside, toPosix } from "../../support/paths.js";
import { cannotLoad, locateConfig } from "../../support/typescript/configs.js";
import { compilerVersion } from "../../support/typescript/legacy.js";

/** "No inputs were found", which is no fault in a new project, and "Unknown compiler option" of an older compiler. */
const HARMLESS_ERRORS = [18002, 18003, 5023, 5025];

export interface Tsconfig {
  /** Absolute, as are all paths here. */
  readonly path: string;
  readonly options: CompilerOptions;
  /** The files that it lists, without declarations. */
  readonly sources: readonly string[];
  /** The major version of the project's own compiler. */
  readonly version: number;
}

/**
 * The configs that build the code in `folder`: its `tsconfig.json`, those that it references there, as in a Vite
 * project, and the `tsconfig.build.json` of a Nest project. The one that holds the project's main code comes first.
 */
export async function readTsconfigs(api: API, folder: string): Promise<Tsconfig[]> {
  const names = ["tsconfig.json", "tsconfig.build.json"];
  const paths = new Set(
    names
      .map((name) => join(folder, name))
      .filter((path) => existsSync(path))
      .map((path) => locateConfig(path)),
  );
  const configs: Tsconfig[] = [];
  for (const path of paths) {
    const [parsed, { error }] = await Promise.all([api.parseConfigFile(path), api.readConfigFile(path)]);
    const errors = error ? [error] : parsed.errors.filter(({ code }) => !HARMLESS_ERRORS.includes(code));
    if (errors.length > 0) cannotLoad(path, errors);
    const references = (parsed.projectReferences ?? []).map((reference) => locateConfig(reference.path, path));
    const local = references.filter((reference) => dirname(reference) === dirname(path));
    for (const reference of local) paths.add(reference);
    if (parsed.fileNames.length === 0 && local.length > 0) continue;
    const sources = parsed.fileNames.filter((name) => !/\.d\.[cm]?ts$|\.json$/.test(name));
    configs.push({ path, options: parsed.options, sources, version: compilerVersion(path, parsed.options) });
  }
  const weight = ({ path, sources }: Tsconfig): number => {
    if (path.endsWith("/tsconfig.build.json")) return Number.MAX_SAFE_INTEGER;
    // A config for tests or tools often lists more files than the one for the code.
    if (/\.(spec|test|node|e2e)\.json$/.test(path)) return -1;
    return sources.length;
  };
  return configs.sort((a, b) => weight(b) - weight(a));
}

/** Asks the compiler which of `paths` each config would list, if those files existed. Nothing is written. */
export async function probeIncludes(
  api: API,
  configs: readonly Tsconfig[],
  paths: readonly string[],
): Promise<(config: Tsconfig, path: string) => boolean> {
  const fileSystem = createFileSystemLayer(paths.map((path) => [toPosix(path), ""]));
  const snapshot = await api.createSnapshot({ openProjects: configs.map(({ path }) => path), fileSystem });
  const listed = new Map(
    configs.map((config) => [
      config,
      new Set<string>(snapshot.getConfiguredProject(config.path)?.program.getRootFileNames()),
    ]),
  );
  return (config, path) => listed.get(config)?.has(toPosix(path)) === true;
}

/** The folder whose layout tsc repeats in `outDir`. Without `rootDir`, a new file outside it would move it. */
export function sourceRoot({ options, sources }: Tsconfig): string | undefined {
  if (options.rootDir !== undefined) return options.rootDir;
  let common = sources[0] === undefined ? undefined : dirname(sources[0]);
  for (const source of sources) while (common !== undefined && !isInside(common, source)) common = dirname(common);
  return common;
}

/** Whether tsc follows Node's rules, under which a relative import in an ES module needs its extension. */
export function followsNode({ options: { module, moduleResolution } }: Tsconfig): boolean {
  if (moduleResolution !== undefined) {
    return moduleResolution === ModuleResolutionKind.Node16 || moduleResolution === ModuleResolutionKind.NodeNext;
  }
  return module !== undefined && module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
}

export function isBelowEs2020(config: Tsconfig): boolean {
  const { target, module } = config.options;
  if (target !== undefined) return target < ScriptTarget.ES2020;
  // TypeScript 5 defaults to ES5, unless `module` names a version of Node.
  return config.version < 6 && (module === undefined || !followsNode({ ...config, options: { module } }));
}

export function hasStrictNullChecks({ options, version }: Tsconfig): boolean {
  return options.strictNullChecks ?? options.strict ?? version >= 6;
}
