// Reads from a git repository through its plumbing commands, which touch neither the work tree nor the index.
import { spawnSync } from "node:child_process";
import { relative, resolve } from "node:path";
import { InputError, reasonOf } from "../../../support/errors.js";
import { displayPath, toPosix } from "../../../support/paths.js";

export interface TreeEntry {
  readonly kind: "file" | "link" | "submodule";
  /** The hash of the content, or of a submodule's commit. */
  readonly hash: string;
  /** From the repository's root, with forward slashes. */
  readonly path: string;
}

const KINDS: Record<string, TreeEntry["kind"]> = { "120000": "link", "160000": "submodule" };

/** Git sets these for a hook. They would make it take any folder for that repository's root. */
const HOOK_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"];

export class Repository {
  /** Absolute, and with its symbolic links resolved. */
  readonly root: string;

  private constructor(root: string) {
    this.root = root;
  }

  /** The repository that holds a folder, or else git's reason why there is none. */
  static around(folder: string): Repository | { readonly problem: string } {
    const { output, problem } = git(folder, ["rev-parse", "--show-toplevel"]);
    return output ? new Repository(resolve(output.toString().replace(/\n$/, ""))) : { problem };
  }

  /** The hash of the commit that a branch, a tag or any other revision names. */
  commitOf(revision: string): string | undefined {
    const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
    return git(this.root, args).output?.toString().trim();
  }

  isShallow(): boolean {
    return this.#read(["rev-parse", "--is-shallow-repository"]).toString().trim() === "true";
  }

  /** The short names of all branches and tags, those of remotes included. */
  refs(): string[] {
    return this.#read(["for-each-ref", "--format=%(refname:short)"]).toString().split("\n").filter(Boolean);
  }

  entriesAt(commit: string): TreeEntry[] {
    return splitRecords(this.#read(["ls-tree", "-r", "-z", commit])).map((record) => {
      const tab = record.indexOf("\t");
      const [mode = "", , hash = ""] = record.slice(0, tab).split(" ");
      return { kind: KINDS[mode] ?? "file", hash, path: record.slice(tab + 1) };
    });
  }

  /** The text that a file of the work tree had, or `undefined` if it did not exist. */
  textAt(commit: string, path: string): string | undefined {
    return git(this.root, ["cat-file", "blob", `${commit}:${toPosix(relative(this.root, path))}`]).output?.toString();
  }

  /** The contents of files and the targets of links, all through one process. */
  contentsOf(entries: readonly TreeEntry[]): Buffer[] {
    if (entries.length === 0) return [];
    const output = this.#read(["cat-file", "--batch"], entries.map(({ hash }) => `${hash}\n`).join(""));
    let position = 0;
    return entries.map(({ path }) => {
      const start = output.indexOf("\n", position) + 1;
      const size = Number(output.toString("latin1", position, start - 1).split(" ")[2]);
      if (Number.isNaN(size)) throw new InputError(`${path}: git does not have its old content. Run \`git fetch\`.`);
      position = start + size + 1;
      return output.subarray(start, start + size);
    });
  }

  /** The files and folders of the work tree that git ignores, such as `node_modules`. Absolute. */
  ignored(): string[] {
    const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
    return splitRecords(this.#read(args)).map((path) => resolve(this.root, path));
  }

  #read(args: readonly string[], input?: string): Buffer {
    const { output, problem } = git(this.root, args, input);
    if (output) return output;
    throw new InputError(`${displayPath(this.root)}: \`git ${args[0]}\` failed: ${problem}`);
  }
}

function splitRecords(output: Buffer): string[] {
  return output.toString().split("\0").filter(Boolean);
}

function git(cwd: string, args: readonly string[], input = ""): { output?: Buffer; problem: string } {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.includes(name)));
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, env, input, maxBuffer: Infinity });
  if (status === 0) return { output: stdout, problem: "" };
  return { problem: status === null ? `git cannot be run: ${reasonOf(error)}` : stderr.toString().trim() };
}
