import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { type Change, planMigration } from "../analyzer/migrate/migrate.js";
import { writeChanges } from "../analyzer/write-changes.js";
import { displayPath, toPosix } from "../support/paths.js";
import { count } from "./report.js";

/** Returns the exit code. Standard output holds the diff alone, so that it can be applied as a patch. */
export function runMigrate(projects: readonly string[], write: boolean): number {
  const { changes, rewritten, leftovers } = planMigration(projects);
  if (write) writeChanges(changes, "migrate");
  else process.stdout.write(changes.map(diffOf).join(""));

  const extent = `${count(rewritten, "place")} in ${count(changes.length, "file")}`;
  const done = write ? `Rewrote ${extent}.` : `Would rewrite ${extent}. Add --write to do so.`;
  const lines = [
    ...leftovers.map(({ path, line, column, reason }) => `${displayPath(path)}:${line}:${column}: ${reason}`),
    changes.length > 0 ? done : "Nothing was rewritten.",
    ...(leftovers.length > 0 ? [`${count(leftovers.length, "place")} left to rewrite by hand.`] : []),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
  return leftovers.length > 0 ? 1 : 0;
}

/** The change as a unified diff, which `git apply` takes. */
export function diffOf({ path, before, after }: Change): string {
  const name = toPosix(displayPath(path));
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options);
}
