// Finds `.proto` files on disk.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";

/** Whether the name ends in `.proto`, in any letter case. */
export function isSchemaName(name: string): boolean {
  return /\.proto$/i.test(name);
}

/** Where the schema with this name or path lies, if it is a file. */
export function findSchema(name: string, roots: readonly string[]): string | undefined {
  return roots.map((root) => resolve(root, name)).find((path) => existsSync(path) && statSync(path).isFile());
}

/** The files below `root` that `isWanted` picks by name, sorted. `node_modules` and dot folders are not entered. */
export function filesBelow(root: string, isWanted: (name: string) => boolean = isSchemaName): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  const linked: string[] = [];
  function walk(folder: string): void {
    const real = realpathSync(folder);
    if (visited.has(real)) return;
    visited.add(real);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (target?.isDirectory()) {
        if (entry.name === "node_modules" || entry.name.startsWith(".")) continue;
        if (entry.isSymbolicLink()) linked.push(path);
        else walk(path);
        // macOS leaves `._name` companions on foreign file systems.
      } else if (target?.isFile() && isWanted(entry.name) && !entry.name.startsWith("._")) {
        found.push(path);
      }
    }
  }
  walk(root);
  // Links come last, so that a folder that is reachable both ways keeps its real name.
  for (const link of linked) walk(link);
  return found.sort();
}
