// Tells test files, in which made-up defaults are welcome, from production code.
import { dirname, relative } from "node:path";
import picomatch from "picomatch";
import { toPosix } from "../../../support/paths.js";

const TEST_FILE = /\.(?:test|spec)\.[^/]+$|(?:^|\/)(?:tests?|__tests__|__mocks__|fixtures)\//;

/**
 * Gives a test for absolute paths. Only the path below the folder of `configPath` counts, so a project that is itself
 * kept in a folder named `test` is still production code.
 *
 * `globs` replace the usual names. They match from the project's folder or from the working folder. A glob without a
 * slash matches at any depth, and one that matches a folder takes in every file below it.
 */
export function testFileMatcher(configPath: string, globs?: readonly string[]): (path: string) => boolean {
  const folder = dirname(configPath);
  if (!globs) return (path) => TEST_FILE.test(toPosix(relative(folder, path)));
  const patterns = globs
    .filter((glob) => glob !== "")
    .map((glob) => (glob.includes("/") ? glob.replace(/\/$/, "") : `**/${glob}`))
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(patterns, { dot: true });
  return (path) => [folder, process.cwd()].some((base) => matches(toPosix(relative(base, path))));
}
