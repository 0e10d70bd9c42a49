// Runs the rules over a workspace. It keeps each file's result, so that after an edit only the files that the edit
// can affect are checked again.
import { type OpenProject, updateWorkspace, type Workspace } from "../../support/typescript/workspace.js";
import { chunkTasks, runTasks, type Task } from "./files/chunks.js";
import { hasGlobalEffect, type Reach, reachOf } from "./files/reach.js";
import { isSameOutline, type Skim, skim } from "./files/skim.js";
import { testFileMatcher } from "./files/test-files.js";
import { type FileResult, ProjectChecker } from "./project.js";

interface ProjectState {
  readonly reach: Reach;
  /** The files whose results are up to date. */
  readonly checked: ReadonlySet<string>;
  syntaxErrors: readonly string[];
}

/** What has changed since the last run. */
interface Edit {
  readonly before: Workspace;
  readonly paths: readonly string[];
  /** Some of the files now have other imports, or declare other things. */
  readonly changesOutline: boolean;
}

export class Session {
  #workspace: Workspace;
  readonly #testGlobs: readonly string[] | undefined;
  readonly #skims = new Map<string, Skim>();
  readonly #projects = new Map<string, ProjectState>();
  readonly #results = new Map<string, FileResult>();

  private constructor(workspace: Workspace, testGlobs: readonly string[] | undefined) {
    this.#workspace = workspace;
    this.#testGlobs = testGlobs;
  }

  /** Checks every file. */
  static async start(workspace: Workspace, testGlobs: readonly string[] | undefined): Promise<Session> {
    const session = new Session(workspace, testGlobs);
    await session.#run(undefined);
    return session;
  }

  /** Checks again after the text of these files has changed. Files that come or go need a new session. */
  async update(paths: readonly string[]): Promise<void> {
    const before = this.#workspace;
    const outlines = paths.map((path) => {
      const old = this.skim(path);
      this.#skims.delete(path);
      return isSameOutline(old, this.skim(path));
    });
    this.#workspace = await updateWorkspace(before, paths);
    await this.#run({ before, paths, changesOutline: outlines.includes(false) });
    await before.snapshot.dispose();
  }

  get workspace(): Workspace {
    return this.#workspace;
  }

  get syntaxErrors(): string[] {
    return [...this.#projects.values()].flatMap(({ syntaxErrors }) => syntaxErrors);
  }

  /** `undefined` for a file that needed no check. */
  resultOf(path: string): FileResult | undefined {
    return this.#results.get(path);
  }

  readonly skim = (path: string): Skim => {
    const skimmed = this.#skims.get(path) ?? skim(path);
    this.#skims.set(path, skimmed);
    return skimmed;
  };

  async #run(edit: Edit | undefined): Promise<void> {
    const tasks = await Promise.all(this.#workspace.projects.map((project) => this.#tasksFor(project, edit)));
    await runTasks(tasks.flat());
  }

  async #tasksFor(project: OpenProject, edit: Edit | undefined): Promise<Task[]> {
    const { configPath, files, allFiles } = project;
    const old = this.#projects.get(configPath);
    const edited = edit?.paths.filter((path) => allFiles.includes(path)) ?? [];
    if (old && edited.length === 0 && files.every((path) => old.checked.has(path))) return [];

    const reach = old && !edit?.changesOutline ? old.reach : await reachOf(project.project, allFiles, this.skim);
    const affected = reach.dependentsOf(edited);
    const isGlobal = old !== undefined && edit !== undefined && (await this.#isGlobal(project, edit, [...affected]));
    const stale = files.filter((path) => isGlobal || affected.has(path) || !old?.checked.has(path));
    const state: ProjectState = {
      // What is global may have changed without any import doing so.
      reach: isGlobal && reach === old?.reach ? await reachOf(project.project, allFiles, this.skim) : reach,
      checked: new Set(files),
      syntaxErrors: [],
    };
    this.#projects.set(configPath, state);

    const checker = new ProjectChecker(project, state.reach, this.skim, this.#testFilesOf(configPath));
    for (const path of stale) this.#results.delete(path);
    const check = async (path: string): Promise<unknown> => this.#results.set(path, await checker.check(path));
    const checkSyntax = async (): Promise<void> => {
      state.syntaxErrors = await checker.syntaxErrors();
    };
    return [
      ...chunkTasks(
        stale.filter((path) => checker.needsCheck(path)),
        check,
      ),
      checkSyntax,
    ];
  }

  /** Whether the edit can reach files that do not import it: through a script, a `declare global`, or a new library. */
  async #isGlobal(
    project: OpenProject,
    { before, changesOutline }: Edit,
    affected: readonly string[],
  ): Promise<boolean> {
    const old = before.projects.find(({ configPath }) => configPath === project.configPath) ?? project;
    const verdicts = [[old, project] as const, [project, old] as const].map(([{ checker, allFiles }, other]) => {
      const [own, others] = [new Set(allFiles), new Set(other.allFiles)];
      const unshared = changesOutline ? allFiles.filter((path) => !others.has(path)) : [];
      return hasGlobalEffect(checker, [...affected.filter((path) => own.has(path)), ...unshared], this.skim);
    });
    const wasAugmenting = affected.some((path) => this.#projects.get(project.configPath)?.reach.augments(path));
    return wasAugmenting || (await Promise.all(verdicts)).includes(true);
  }

  /** Test folders count below the project that was asked for, so that a referenced `test/tsconfig.json` is one. */
  #testFilesOf(configPath: string): (path: string) => boolean {
    const [named] = [...this.#workspace.plan.named].find(([, reached]) => reached.has(configPath)) ?? [configPath];
    const matchers = [...new Set([named, configPath])].map((path) => testFileMatcher(path, this.#testGlobs));
    return (path) => matchers.some((matches) => matches(path));
  }
}
