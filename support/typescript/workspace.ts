// Opens TypeScript projects in the compiler. Every command that reads users' code starts here.
import type { API, Checker, CompilerOptions, Program, Project, Snapshot } from "typescript/async";
import { withCompiler } from "./compiler.js";
import { cannotLoad } from "./configs.js";
import { type Overlay, type Plan, planWorkspace, shareFiles } from "./plan.js";

/** One tsconfig's program, as the compiler has loaded it. */
export interface OpenProject {
  /** Absolute, as are all paths here. */
  readonly configPath: string;
  /** With the defaults of the project's own compiler for `strict` and `types`, where they differ from today's. */
  readonly options: CompilerOptions;
  readonly project: Project;
  readonly program: Program;
  readonly checker: Checker;
  /** Its own code, without declarations, JSON and libraries. A file that several projects hold is listed by one. */
  readonly files: readonly string[];
  /** Every file that the program reads. */
  readonly allFiles: readonly string[];
}

/** The projects that are open in one snapshot of the compiler. */
export interface Workspace {
  readonly api: API;
  readonly plan: Plan;
  readonly snapshot: Snapshot;
  /** Each after those that it references. One that only references others is left out. */
  readonly projects: readonly OpenProject[];
}

/**
 * Opens tsconfig files or folders that hold one (the nearest, given none), and every project that they reference,
 * for the length of `use`. References are read from source, so they need not be built.
 */
export function withWorkspace<T>(
  configPaths: readonly string[],
  use: (workspace: Workspace) => Promise<T>,
  overlay: Overlay = [],
): Promise<T> {
  return withCompiler(async (api) => use(await openWorkspace(api, configPaths, overlay)));
}

/** As `withWorkspace`, in a compiler that is already running. */
export async function openWorkspace(api: API, paths: readonly string[], overlay: Overlay = []): Promise<Workspace> {
  const plan = await planWorkspace(api, paths, overlay);
  return workspaceOf(api, plan, await api.createSnapshot(plan.snapshot));
}

/** The same projects after the text of some files has changed on disk. The caller disposes of the old snapshot. */
export async function updateWorkspace(
  { api, plan, snapshot }: Workspace,
  changed: readonly string[],
): Promise<Workspace> {
  const updated = await snapshot.update({ fileNotifications: { changed: [...changed] }, ensurePrograms: true });
  return workspaceOf(api, plan, updated);
}

async function workspaceOf(api: API, plan: Plan, snapshot: Snapshot): Promise<Workspace> {
  const opened = await Promise.all(
    plan.configPaths.map(async (configPath) => {
      const project = snapshot.getConfiguredProject(configPath) ?? cannotLoad(configPath);
      const { program, checker } = project;
      const allFiles = await program.getSourceFileNames();
      return { configPath, options: program.getCompilerOptions(), project, program, checker, allFiles };
    }),
  );
  const files = shareFiles(
    opened.map(({ program, allFiles }) => ({ listed: program.getRootFileNames(), all: allFiles })),
  );
  return { api, plan, snapshot, projects: opened.map((project, index) => ({ ...project, files: files[index] ?? [] })) };
}
