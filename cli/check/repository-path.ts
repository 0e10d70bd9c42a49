import { existsSync, realpathSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { findUp } from "../../support/find-up.js";
import { isInside, toPosix } from "../../support/paths.js";

/**
 * The root of the git repository that holds the working folder. A checkout without `.git` is known by
 * GITHUB_WORKSPACE. Outside any repository, the working folder stands in.
 */
export function repositoryRoot(): string {
  const git = findUp(".git", process.cwd());
  if (git) return dirname(git);
  const given = process.env["GITHUB_WORKSPACE"];
  const workspace = given && existsSync(given) ? realpathSync(given) : undefined;
  return workspace && isInside(workspace, process.cwd()) ? workspace : process.cwd();
}

/** A file's path from the repository's root, which is how GitHub places annotations and SARIF results. */
export function repositoryPath(file: string, root: string = repositoryRoot()): string {
  return toPosix(relative(root, resolve(file)));
}
