import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { InputError, reasonOf } from "../../support/errors.js";
import { displayPath, isInside, toPosix } from "../../support/paths.js";
import { type RawFile, splitSet } from "./descriptor-set.js";

/** The inputs, sorted by kind. Paths are absolute. */
export interface Inputs {
  readonly folders: readonly string[];
  readonly includes: readonly string[];
  /** The `.proto` files that were named, or found in the folders. */
  readonly sources: readonly string[];
  /** The files of the descriptor sets. */
  readonly compiled: readonly RawFile[];
}

export function findInputs(input: readonly string[], include: readonly string[]): Inputs {
  const includes = include.map((root) => resolve(root));
  for (const root of includes) {
    if (!existsSync(root) || !statSync(root).isDirectory()) {
      throw new InputError(`${displayPath(root)}: no such folder. Check the import roots (-I, or \`include\`).`);
    }
  }
  const folders: string[] = [];
  const sources: string[][] = [];
  const compiled: RawFile[][] = [];
  for (const named of input) {
    const path = locate(resolve(named), includes);
    try {
      if (statSync(path).isDirectory()) {
        folders.push(path);
        sources.push(protosBelow(path));
      } else if (path.endsWith(".proto")) {
        sources.push([path]);
      } else {
        compiled.push(readSet(path));
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      const culprit = (error as NodeJS.ErrnoException).path ?? path;
      const hint = named.includes("*") ? " Patterns are not expanded: name the folder." : "";
      throw new InputError(
        `${displayPath(culprit)}: ${reasonOf(error)}. An input is a folder, a .proto or a descriptor set.${hint}`,
      );
    }
  }
  return { folders, includes, sources: [...new Set(sources.flat())], compiled: compiled.flat() };
}

/** Adds the folder of each source that lies in none of the roots. */
export function withOwnFolders(roots: readonly string[], sources: readonly string[]): string[] {
  const all = [...new Set(roots)];
  for (const folder of [...new Set(sources.map((source) => dirname(source)))].sort()) {
    if (!all.some((root) => isInside(root, folder))) all.push(folder);
  }
  return all;
}

/** The name under which other files import it. As in protoc, the first root that holds it counts. */
export function importName(source: string, roots: readonly string[]): string {
  return toPosix(relative(roots.find((root) => isInside(root, source)) ?? dirname(source), source));
}

/** As with protoc, a `.proto` may also be named by its path within an import root. */
function locate(path: string, includes: readonly string[]): string {
  if (existsSync(path) || !path.endsWith(".proto")) return path;
  return includes.map((root) => join(root, displayPath(path))).find((candidate) => existsSync(candidate)) ?? path;
}

function protosBelow(root: string): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  const linked: string[] = [];
  function walk(folder: string): void {
    if (visited.size === visited.add(realpathSync(folder)).size) return;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (target?.isDirectory()) {
        if (entry.name === "node_modules" || entry.name.startsWith(".")) continue;
        if (entry.isSymbolicLink()) linked.push(path);
        else walk(path);
        // macOS leaves `._name` companions on foreign file systems.
      } else if (target?.isFile() && entry.name.endsWith(".proto") && !entry.name.startsWith("._")) {
        found.push(path);
      }
    }
  }
  walk(root);
  // Links come last, so that a folder that is reachable both ways keeps its real name.
  for (const link of linked) walk(link);
  if (found.length === 0) {
    throw new InputError(
      `${displayPath(root)}: no .proto file found in this folder. Name the folder that holds the schemas.`,
    );
  }
  return found.sort();
}

function readSet(path: string): RawFile[] {
  const bytes = readFileSync(path);
  const files = splitSet(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  if (files !== undefined) return files.map((file) => ({ ...file, origin: path }));
  throw new InputError(
    `${displayPath(path)}: neither a .proto file nor a descriptor set. Write a binary set with \`protoc --include_imports -o FILE\` or \`buf build -o FILE.binpb\`.`,
  );
}
