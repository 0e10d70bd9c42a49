// Names the files that a run writes before it moves them into place.
import { statSync } from "node:fs";
import { basename } from "node:path";

/** No run takes this long to write. An older file's process id has gone to another process, as is usual in containers. */
const LONGEST_WRITE_MS = 10 * 60_000;

export function stagedName(index: number): string {
  return `.strictproto-${process.pid}-${index}.tmp`;
}

/** Whether a run that was interrupted left this file behind. One that is still running keeps its files. */
export function isAbandoned(path: string): boolean {
  const pid = Number(/^\.strictproto-(\d+)-\d+\.tmp$/.exec(basename(path))?.[1]);
  if (Number.isNaN(pid)) return false;
  try {
    if (Date.now() - statSync(path).mtimeMs > LONGEST_WRITE_MS) return true;
    // Signal 0 only asks whether the process exists.
    return pid === process.pid || !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
