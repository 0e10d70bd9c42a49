// Decides what the compiler is asked to open, and which project each file belongs to.

import type { API, CreateSnapshotParams } from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { locateConfig, nearestConfig, readConfigs } from "./configs.js";
import { compilerVersion, modernOptions } from "./legacy.js";

/** Texts that the compiler reads in place of the files on disk. */
export type Overlay = readonly [path: string, text: string][];

/** The projects to open, and the files that the compiler is shown in place of those on disk. */
export interface Plan {
  /** The configs that hold code, each after those that it references. Absolute, as are all paths here. */
  readonly configPaths: readonly string[];
  /** Each config that was asked for, with itself and all that it references. */
  readonly named: ReadonlyMap<string, ReadonlySet<string>>;
  readonly snapshot: Pick<CreateSnapshotParams, "openProjects" | "fileSystem">;
}

/** Takes tsconfig files or folders that hold one; given none, the nearest. */
export async function planWorkspace(api: API, paths: readonly string[], overlay: Overlay = []): Promise<Plan> {
  const named = (paths.length > 0 ? paths : [nearestConfig()]).map((path) => locateConfig(path));
  const configs = await readConfigs(api, named);
  // The compiler reads the configs of references by itself, so it is shown rewritten files rather than given options.
  const rewritten = [...configs].map(([path, { options, raw }]): [string, string] => {
    const json = raw as { compilerOptions?: object } | undefined;
    const changes = modernOptions(options, compilerVersion(path, options));
    const compilerOptions = { ...json?.compilerOptions, ...changes, disableSourceOfProjectReferenceRedirect: false };
    return [path, JSON.stringify({ ...json, compilerOptions })];
  });
  const reachedFrom = (start: string): Set<string> => {
    const reached = new Set([start]);
    for (const path of reached) for (const reference of configs.get(path)?.references ?? []) reached.add(reference);
    return reached;
  };
  const configPaths = [...configs].filter(([, { fileNames }]) => fileNames.length > 0).map(([path]) => path);
  return {
    configPaths,
    named: new Map(named.map((path) => [path, reachedFrom(path)])),
    snapshot: { openProjects: configPaths, fileSystem: createFileSystemLayer([...rewritten, ...overlay]) },
  };
}

/** Assigns each source file to one program: the first that lists it, or else the first that imports it. */
export function shareFiles(programs: readonly { listed: readonly string[]; all: readonly string[] }[]): string[][] {
  const taken = new Set<string>();
  const take = (files: readonly string[]): string[] => {
    const own = files.filter((file) => !taken.has(file) && !/\.json$|\.d\.([cm]?ts|[^./]+\.ts)$/.test(file));
    for (const file of own) taken.add(file);
    return own;
  };
  return programs
    .map(({ listed, all }) => ({ listed: take(listed), all }))
    .map(({ listed, all }) => [...listed, ...take(all.filter((file) => !file.includes("/node_modules/")))]);
}
