// Names the files that a run writes before it moves them into place.

export function stagedName(index: number): string {
  return `.strictproto-${process.pid}-${index}.tmp`;
}

/** Whether a run that was interrupted left this file behind. One that is still running keeps its files. */
export function isAbandoned(path: string): boolean {
  const pid = Number(/(?:^|\/)\.strictproto-(\d+)-\d+\.tmp$/.exec(path)?.[1]);
  if (Number.isNaN(pid)) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return pid === process.pid || !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
