import { planFill } from "../analyzer/fill/fill.js";
import { writeChanges } from "../analyzer/write-changes.js";
import { displayPath } from "../support/paths.js";
import { diffOf } from "./migrate.js";
import { count, warn } from "./report.js";

export interface FillFlags {
  readonly project?: string[];
  readonly field?: string[];
  readonly value?: string;
  readonly write?: true;
}

/** Returns the exit code. Standard output holds the diff alone, so that it can be applied as a patch. */
export async function runFill(paths: readonly string[], flags: FillFlags): Promise<number> {
  const { project: projects = [], field: fields = [], value, write } = flags;
  const { changes, addedKeys, warnings, ...plan } = await planFill({ paths, projects, fields, value });
  const leftovers = write ? plan.leftovers.after : plan.leftovers.before;
  warn(warnings);
  if (write) writeChanges(changes, "fill");
  else process.stdout.write(changes.map(diffOf).join(""));

  const extent = `${count(addedKeys, "key")} in ${count(changes.length, "file")}`;
  const done = write ? `Added ${extent}.` : `Would add ${extent}. Add --write to do so.`;
  const lines = [
    ...leftovers.map(({ path, line, column, reason }) => `${displayPath(path)}:${line}:${column}: ${reason}`),
    changes.length > 0 ? done : "Nothing to fill.",
    ...(leftovers.length > 0
      ? [`${count(leftovers.length, "key")} left to write by hand, or with --field and --value.`]
      : []),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
  return leftovers.length > 0 ? 1 : 0;
}
