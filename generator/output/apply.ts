import { existsSync, mkdirSync, realpathSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import { cannotWrite, type Plan } from "./plan.js";
import { stagedName } from "./staging.js";

export interface Write {
  /** Absolute. */
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** `others` are written along with the plan, all or nothing. */
export function applyPlan({ out, write, remove }: Plan, others: readonly Write[] = []): void {
  writeAll([...write.map(({ path, text }) => ({ path: join(out, path), content: text })), ...others], out);
  for (const path of remove) {
    const absolute = join(out, path);
    try {
      rmSync(absolute, { force: true });
    } catch (error) {
      throw cannotWrite(absolute, error);
    }
    removeEmptyFolders(dirname(absolute), out);
  }
}

/** Every file is first written beside its place, and only then moved there, so a failure changes nothing. */
function writeAll(writes: readonly Write[], out: string): void {
  const staged: [temporary: string, path: string][] = [];
  const made: string[] = [];
  const ready = new Set<string>();
  let current = out;
  try {
    for (const { path, content } of writes) {
      current = dirname(path);
      if (!ready.has(current)) {
        makeFolder(current, made);
        if (isInside(out, current) && !isInside(realpathSync(out), realpathSync(current))) {
          throw new InputError(
            `${displayPath(current)}: this is a link that leads outside the output folder. Remove it.`,
          );
        }
        ready.add(current);
      }
      const temporary = join(current, stagedName(staged.length));
      staged.push([temporary, path]);
      writeFileSync(temporary, content);
    }
    for (const [temporary, path] of staged) {
      current = path;
      renameSync(temporary, path);
    }
  } catch (error) {
    for (const path of [...staged.map(([temporary]) => temporary), ...made]) discard(path);
    throw error instanceof InputError ? error : cannotWrite(current, error);
  }
}

/** Not `recursive`, with which Node loops for ever on a file system that refuses with ENOENT, such as /proc. */
function makeFolder(path: string, made: string[]): void {
  if (existsSync(path) || path === dirname(path)) return;
  makeFolder(dirname(path), made);
  mkdirSync(path);
  made.push(path);
}

function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The failure that led here is the one to report.
  }
}

function removeEmptyFolders(start: string, out: string): void {
  try {
    for (let folder = start; folder !== out; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // The first folder that still holds something ends it.
  }
}
