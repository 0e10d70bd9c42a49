import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, reasonOf } from "./errors.js";
import { displayPath } from "./paths.js";
import { isAbandoned, stagedName } from "./staging.js";

export interface Write {
  /** Absolute. */
  readonly path: string;
  readonly content: string | Uint8Array;
  /** Permission bits, for a file that has to keep its own. */
  readonly mode?: number;
}

/** Steps that a caller adds to `writeFiles`. If one throws, nothing is written. */
export interface WriteHooks {
  /** Sees each folder before anything is written to it. */
  readonly checkFolder?: (folder: string) => void;
  /** Runs when all files are ready, before the first takes its place. */
  readonly beforeMoving?: () => void;
}

/** Writes every file beside its place first, and only then moves them there in order, so a failure changes nothing. */
export function writeFiles(writes: readonly Write[], { checkFolder, beforeMoving }: WriteHooks = {}): void {
  const staged: [temporary: string, path: string][] = [];
  const made: string[] = [];
  const ready = new Set<string>();
  let current = "";
  try {
    for (const { path, content, mode } of writes) {
      current = dirname(path);
      if (!ready.has(current)) {
        makeFolder(current, made);
        checkFolder?.(current);
        ready.add(current);
      }
      const temporary = join(current, stagedName(staged.length));
      staged.push([temporary, path]);
      writeFileSync(temporary, content);
      if (mode !== undefined) chmodSync(temporary, mode);
    }
    beforeMoving?.();
    for (const [temporary, path] of staged) {
      current = path;
      renameSync(temporary, path);
    }
  } catch (error) {
    for (const path of [...staged.map(([temporary]) => temporary), ...made]) discard(path);
    throw error instanceof InputError ? error : cannotWrite(current, error);
  }
  for (const folder of ready) discardAbandoned(folder);
}

/** The error for a failed write, in plain words. */
export function cannotWrite(path: string, error: unknown): InputError {
  const text = `${displayPath(path)}: cannot write here: ${reasonOf(error)}. Mend that, or choose another place.`;
  return new InputError(text, { cause: error });
}

/** Not `recursive`, with which Node loops for ever on a file system that refuses with ENOENT, such as /proc. */
function makeFolder(path: string, made: string[]): void {
  if (existsSync(path) || path === dirname(path)) return;
  makeFolder(dirname(path), made);
  mkdirSync(path);
  made.push(path);
}

/** Clears away what a run that was killed left in the folder. */
function discardAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) if (isAbandoned(join(folder, name))) discard(join(folder, name));
}

function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The failure that led here is the one to report.
  }
}
