// Opens TypeScript projects in the compiler, which is another process: batch queries with `api.batch`.
import { createFileSystemLayer } from "typescript/fs";
import { API, type Checker, type CompilerOptions, type Program, type Project } from "typescript/sync";
import { InputError } from "../errors.js";
import { shown } from "../paths.js";
import { nearestConfig, readConfigs } from "./configs.js";
import { compilerVersion, modernOptions } from "./legacy.js";

export interface OpenProject {
  /** Absolute, as are all paths here. */
  readonly configPath: string;
  /** With the defaults of the project's own compiler for `strict` and `types`, where they differ from today's. */
  readonly options: CompilerOptions;
  readonly program: Program;
  readonly checker: Checker;
  /** Its own code, without declarations, JSON and libraries. A file that several projects hold is listed by one. */
  readonly files: readonly string[];
}

export interface Workspace {
  readonly api: API;
  /** Each after those that it references. One that only references others is left out. */
  readonly projects: readonly OpenProject[];
}

/**
 * Opens tsconfig files or folders that hold one (the nearest, given none), and every project that they reference,
 * for the length of `use`. References are read from source, so they need not be built.
 */
export function withWorkspace<T>(configPaths: readonly string[], use: (workspace: Workspace) => T): T {
  const paths = configPaths.length > 0 ? configPaths : [nearestConfig()];
  const api = new API({ cwd: process.cwd() });
  try {
    return use({ api, projects: openProjects(api, paths) });
  } finally {
    api.close();
  }
}

function openProjects(api: API, paths: readonly string[]): OpenProject[] {
  const configs = [...readConfigs(api, paths)];
  // The compiler reads the configs of references by itself, so it is shown rewritten files rather than given options.
  const rewritten = configs.map(([path, { options, raw }]): [string, string] => {
    const json = raw as { compilerOptions?: object } | undefined;
    const changes = modernOptions(options, compilerVersion(path, options));
    const compilerOptions = { ...json?.compilerOptions, ...changes, disableSourceOfProjectReferenceRedirect: false };
    return [path, JSON.stringify({ ...json, compilerOptions })];
  });
  const withCode = configs.filter(([, config]) => config.fileNames.length > 0).map(([path]) => path);
  const snapshot = api.createSnapshot({ openProjects: withCode, fileSystem: createFileSystemLayer(rewritten) });
  const projects = withCode.map((path): [string, Project] => {
    const project = snapshot.getConfiguredProject(path);
    if (!project) throw new InputError(`${shown(path)} cannot be loaded.`);
    return [path, project];
  });

  const taken = new Set<string>();
  const take = (files: readonly string[]): string[] => {
    const own = files.filter((file) => isCode(file) && !taken.has(file));
    for (const file of own) taken.add(file);
    return own;
  };
  // A file belongs to a project that lists it sooner than to one that merely imports it.
  const listed = projects.map(([, { program }]) => take(program.getRootFileNames()));
  return projects.map(([configPath, { program, checker }], index) => {
    const imported = program.getSourceFileNames().filter((file) => isCode(file) && !taken.has(file));
    const metadata = api.batch(...imported.map((file) => program.getSourceFileMetadata.gen(file)));
    const own = take(imported.filter((_, at) => !metadata[at]?.isFromExternalLibrary));
    const files = [...(listed[index] ?? []), ...own];
    return { configPath, options: program.getCompilerOptions(), program, checker, files };
  });
}

function isCode(file: string): boolean {
  return !/\.json$|\.d\.([cm]?ts|[^./]+\.ts)$/.test(file);
}
