// Follows an input that was moved since a commit, as by `git mv proto api`. Otherwise all of it would count as added.
import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { filesBelow, isSchemaName } from "../../../generator/load/find-schemas.js";
import { isInside } from "../../../support/paths.js";
import { realPath } from "./checkout.js";

/**
 * Where a folder or a schema was at the commit, which had the files `old`. That is the folder that held most of the
 * same import names and has lost them since. All paths are absolute.
 */
export function formerPath(path: string, old: readonly string[]): string {
  const real = realPath(path);
  if (!existsSync(path) || old.some((file) => isInside(real, file))) return path;
  const isFolder = statSync(path).isDirectory();
  const names = new Set(
    (isFolder ? filesBelow(real) : [real])
      .filter(isSchemaName)
      .map((file) => relative(isFolder ? real : dirname(real), file)),
  );
  const votes = new Map<string, number>();
  for (const file of old.filter((one) => !existsSync(one))) {
    const parts = file.split(sep);
    for (let index = 1; index < parts.length; index++) {
      const folder = parts.slice(0, index).join(sep);
      if (names.has(parts.slice(index).join(sep))) votes.set(folder, (votes.get(folder) ?? 0) + 1);
    }
  }
  const [best] = [...votes].sort(([, a], [, b]) => b - a);
  if (best === undefined) return path;
  return isFolder ? best[0] : join(best[0], ...names);
}
