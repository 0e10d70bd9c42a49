// Finds the source files beside a project that the compiler does not read, such as tests that a tsconfig excludes.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { ModuleKind, ModuleResolutionKind } from "typescript/async";
import { findImports } from "../imports.js";
import { compareText } from "../paths.js";
import type { OpenProject, Workspace } from "./workspace.js";

const SOURCE = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
/** Hidden folders, libraries, and the usual names for build output. */
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|coverage)$/;

/**
 * The source files below the folders of the configs that no project reads, and that import a file for which
 * `isWanted` holds. All paths are absolute.
 */
export async function findOutsideImporters(
  workspace: Workspace,
  isWanted: (path: string) => boolean,
): Promise<string[]> {
  const { projects, plan } = workspace;
  const known = new Set(projects.flatMap(({ allFiles }) => allFiles));
  const outputs = new Set<string | undefined>(projects.map(({ options }) => options.outDir));
  const roots = new Set([...plan.named.keys(), ...plan.configPaths].map(posix.dirname));
  const outside = [...new Set([...roots].flatMap((root) => sourcesBelow(root, outputs)))].filter(
    (path) => !known.has(path) && !isWanted(path),
  );
  const importers = await Promise.all(projects.map((project) => importersAmong(outside, isWanted, project, workspace)));
  return [...new Set(importers.flat())].sort(compareText);
}

/** Resolves as a bundler does, which is the most lenient way, with the project's `paths`. */
async function importersAmong(
  paths: readonly string[],
  isWanted: (path: string) => boolean,
  { options, configPath }: OpenProject,
  { api }: Workspace,
): Promise<string[]> {
  if (paths.length === 0) return [];
  const base = (options as { pathsBasePath?: string }).pathsBasePath ?? posix.dirname(configPath);
  const absolute = (target: string): string => (/^(\/|[a-z]:)/i.test(target) ? target : posix.join(base, target));
  const aliases = Object.entries(options.paths ?? {}).map(([pattern, targets]) => [pattern, targets.map(absolute)]);
  const resolver = await api.createModuleResolver({
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    allowJs: true,
    paths: Object.fromEntries(aliases),
  });
  const importsWanted = async (path: string): Promise<boolean> => {
    const results = await Promise.all(
      findImports(readIfPossible(path)).map(({ text }) => resolver.resolveModuleName(text, posix.dirname(path))),
    );
    return results.some(({ resolvedModule }) => resolvedModule && isWanted(resolvedModule.resolvedFileName));
  };
  const answers = await Promise.all(paths.map(importsWanted));
  await resolver.dispose();
  return paths.filter((_, index) => answers[index]);
}

/** Follows no links, and passes over a folder that it may not read. */
function sourcesBelow(folder: string, outputs: ReadonlySet<string | undefined>): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      if (!entry.isDirectory()) return entry.isFile() && SOURCE.test(entry.name) ? [path] : [];
      return SKIPPED_FOLDER.test(entry.name) || outputs.has(path) ? [] : sourcesBelow(path, outputs);
    });
  } catch {
    return [];
  }
}

function readIfPossible(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
