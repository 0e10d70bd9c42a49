// Rebuilds the schemas of a commit in a scratch folder, so that they can be loaded like those of today.
import { existsSync, lstatSync, mkdirSync, realpathSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { InputError } from "../../../support/errors.js";
import { displayPath, isInside } from "../../../support/paths.js";
import { Repository, type TreeEntry } from "./git.js";

const SCHEMA_FILE = /\.proto$|(^|\/)buf(\.work)?\.(ya?ml|lock)$/;

/** The old schemas of the paths that a config names. Other files of the commit are not written. */
export class Checkout {
  readonly #root: string;
  readonly #folder: string;
  /** The absolute paths that the commit's files have in the work tree. */
  readonly #tracked: string[] = [];
  readonly #ignored: string[] = [];

  /** `wanted` are the files and folders of the work tree whose old schemas are written into `folder`. */
  constructor(repository: Repository, commit: string, wanted: readonly string[], folder: string) {
    this.#root = repository.root;
    this.#folder = folder;
    const links = new Map<string, string>();
    const roots = wanted.map(realPath);
    this.#copy(repository, commit, roots, links);
    // What git ignores has no history, so today's stands in: `node_modules`, or schemas that a script downloads.
    for (const path of this.#ignored) if (roots.some((root) => isInside(root, path))) links.set(path, path);
    // Links come last, so that nothing is ever written through one.
    for (const [path, target] of links) this.#link(path, path === target ? target : this.pathOf(target));
  }

  /** Whether git can know what a path held at the commit: it lies in the repository, and is not ignored. */
  hasHistory(path: string): boolean {
    const real = realPath(path);
    if (!isInside(this.#root, real)) return false;
    return (
      !this.#ignored.some((ignored) => isInside(ignored, real)) || this.#tracked.some((one) => isInside(real, one))
    );
  }

  /** Where the old version of a path is, if there was one. A path without history stands for itself. */
  pathOf(path: string): string {
    return this.hasHistory(path) ? this.#copyOf(realPath(path)) : path;
  }

  #copyOf(path: string): string {
    return join(this.#folder, relative(this.#root, path));
  }

  /** Adds the targets of links to `roots`, and the links themselves to `links`. */
  #copy(repository: Repository, commit: string, roots: string[], links: Map<string, string>): void {
    const pathOf = (entry: TreeEntry): string => join(repository.root, entry.path);
    const entries = repository
      .entriesAt(commit)
      .filter((entry) => entry.kind !== "file" || SCHEMA_FILE.test(entry.path) || roots.includes(pathOf(entry)))
      .filter((entry) => isInside(repository.root, pathOf(entry)));
    const isWanted = (entry: TreeEntry): boolean =>
      roots.some((root) => isInside(root, pathOf(entry)) || isInside(pathOf(entry), root));
    const read = (kind: TreeEntry["kind"]): [string, Buffer][] => {
      const found = entries.filter((entry) => entry.kind === kind && isWanted(entry) && !links.has(pathOf(entry)));
      return repository.contentsOf(found).map((content, index) => [pathOf(found[index] as TreeEntry), content]);
    };
    for (let found = read("link"); found.length > 0; found = read("link")) {
      for (const [path, content] of found) {
        const target = resolve(dirname(path), content.toString());
        links.set(path, target);
        if (isInside(this.#root, target)) roots.push(target);
      }
    }
    for (const [path, content] of read("file")) {
      mkdirSync(dirname(this.#copyOf(path)), { recursive: true });
      writeFileSync(this.#copyOf(path), content);
      this.#tracked.push(path);
    }
    for (const path of repository.ignored()) this.#ignored.push(path);
    for (const entry of entries.filter((one) => one.kind === "submodule" && isWanted(one))) {
      const submodule = submoduleAt(pathOf(entry), entry.hash, roots);
      if (submodule) this.#copy(submodule, entry.hash, roots, links);
    }
  }

  #link(path: string, target: string): void {
    const link = this.#copyOf(path);
    const isFolder = statSync(target, { throwIfNoEntry: false })?.isDirectory() ?? !target.endsWith(".proto");
    if (!isFolder && !SCHEMA_FILE.test(path)) return;
    let parent = dirname(link);
    while (!existsSync(parent)) parent = dirname(parent);
    if (!isInside(realpathSync(this.#folder), realpathSync(parent))) return;
    mkdirSync(dirname(link), { recursive: true });
    // Windows needs no special rights for a junction. Other systems ignore the kind.
    if (!lstatSync(link, { throwIfNoEntry: false })) symlinkSync(target, link, isFolder ? "junction" : "file");
  }
}

/** One that is not checked out holds no schema today either, and is left out unless the config points into it. */
function submoduleAt(path: string, commit: string, roots: readonly string[]): Repository | undefined {
  const found = existsSync(join(path, ".git")) ? Repository.around(path) : undefined;
  if (found instanceof Repository && found.commitOf(commit)) return found;
  if (!found && !roots.some((root) => isInside(path, root))) return undefined;
  throw new InputError(
    `${displayPath(path)}: this submodule lacks its old commit ${commit.slice(0, 12)}. Run \`git submodule update --init\`, and \`git fetch\` in it.`,
  );
}

/** Resolves the links to folders, as git's paths have none. A file keeps its name, by which it is imported. */
export function realPath(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(path);
  return path === dirname(path) ? path : join(realPath(dirname(path)), basename(path));
}
