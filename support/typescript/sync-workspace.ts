// Opens TypeScript projects in the compiler, which is another process: batch queries with `api.batch`.
import { API, type Checker, type CompilerOptions, type Program } from "typescript/sync";
import { cannotLoad } from "./configs.js";
import { type Overlay, planProjects, shareFiles } from "./sync-plan.js";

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
export function withWorkspace<T>(
  configPaths: readonly string[],
  use: (workspace: Workspace) => T,
  overlay: Overlay = [],
): T {
  const api = new API({ cwd: process.cwd() });
  try {
    return use({ api, projects: openProjects(api, configPaths, overlay) });
  } finally {
    api.close();
  }
}

function openProjects(api: API, paths: readonly string[], overlay: Overlay): OpenProject[] {
  const plan = planProjects(api, paths, overlay);
  const snapshot = api.createSnapshot(plan.snapshot);
  const projects = plan.configPaths.map((configPath) => {
    const { program, checker } = snapshot.getConfiguredProject(configPath) ?? cannotLoad(configPath);
    return { configPath, options: program.getCompilerOptions(), program, checker };
  });
  const files = shareFiles(
    projects.map(({ program }) => ({ listed: program.getRootFileNames(), all: program.getSourceFileNames() })),
  );
  return projects.map((project, index) => ({ ...project, files: files[index] ?? [] }));
}
