// `check --watch`: keeps the compiler running, and after an edit checks only the files that it can affect.
import { dirname, resolve } from "node:path";
import { findUp } from "../../support/find-up.js";
import { toPosix } from "../../support/paths.js";
import { type Workspace, withWorkspace } from "../../support/typescript/workspace.js";
import { FileWatcher, SOURCE } from "./files/watcher.js";
import type { CheckOptions, CheckResult } from "./options.js";
import { resultOf } from "./result.js";
import { Session } from "./session.js";
import { findUnexamined } from "./unexamined.js";

export interface WatchListener {
  /** Called with the whole result, at the start and after each change. */
  readonly onResult: (result: CheckResult) => void;
  /** Called when a run fails, as when a tsconfig is half written. Watching goes on. */
  readonly onError: (error: unknown) => void;
}

/** Runs until the process ends. */
export async function watchCheck(options: CheckOptions, { onResult, onError }: WatchListener): Promise<never> {
  const { projects = [], baseline } = options;
  const watcher = new FileWatcher();
  const named = projects.map((path) => toPosix(resolve(path)));
  const baselines = baseline === undefined ? [] : [toPosix(resolve(baseline))];
  // Until the projects have loaded, this is all that is known of them.
  const folders = named.map((path) => (path.endsWith(".json") ? dirname(path) : path));
  const nearest = findUp("tsconfig.json", process.cwd());
  watcher.add(folders.length > 0 ? folders : [toPosix(nearest ? dirname(nearest) : process.cwd())], baselines);

  /** Returns when a change needs a fresh start: a config has changed, or a file has come or gone. */
  const follow = async (workspace: Workspace): Promise<void> => {
    await watchFilesOf(workspace, watcher);
    const session = await Session.start(workspace, options.tests);
    let unexamined = await findUnexamined(session);
    for (;;) {
      onResult(resultOf(session, unexamined, options));
      const { edited, addedOrRemoved } = await watcher.nextChange();
      const others = edited.filter((path) => !baselines.includes(path));
      if (addedOrRemoved.length > 0 || others.some((path) => !SOURCE.test(path))) return;
      const known = new Set(session.workspace.projects.flatMap(({ allFiles }) => allFiles));
      await session.update(others.filter((path) => known.has(path)));
      const now = session.workspace.projects.flatMap(({ allFiles }) => allFiles);
      if (new Set(now).size === known.size && [...now, ...others].every((path) => known.has(path))) continue;
      await watchFilesOf(session.workspace, watcher);
      unexamined = await findUnexamined(session);
    }
  };

  for (;;) {
    try {
      await withWorkspace(projects, follow);
    } catch (error) {
      onError(error);
      await watcher.nextChange();
    }
  }
}

/** Libraries are left out: an install shows in package.json or the lock file, which the watcher sees. */
async function watchFilesOf({ plan, projects }: Workspace, watcher: FileWatcher): Promise<void> {
  const configs = [...new Set([...plan.named.values()].flatMap((reached) => [...reached]))];
  const extended = await Promise.all(projects.map(({ program }) => program.getConfigFileNames()));
  const files = [...projects.flatMap(({ allFiles }) => allFiles), ...configs, ...extended.flat()];
  const outputs = projects.flatMap(({ options }) => [options.outDir, options.declarationDir]);
  watcher.skip(outputs.filter((folder) => folder !== undefined));
  watcher.add(
    configs.map((path) => dirname(path)),
    files.filter((path) => !path.includes("/node_modules/")),
  );
}
