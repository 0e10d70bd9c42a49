// Paces the work on many files, so that the compiler and this process are both kept busy.

/** The files of a chunk share their round trips. With several chunks under way, both sides work at once.
 * More files at a time cost more than they save, since the garbage collector has to copy all that is under way. */
const CHUNK_SIZE = 20;
const TASKS_AT_ONCE = 3;

export type Task = () => Promise<unknown>;

/** One task for each chunk of the files. A task works on all files of its chunk at once. */
export function chunkTasks(paths: readonly string[], work: (path: string) => Promise<unknown>): Task[] {
  return Array.from({ length: Math.ceil(paths.length / CHUNK_SIZE) }, (_, index) => {
    const chunk = paths.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE);
    return () => Promise.all(chunk.map(work));
  });
}

/** Runs the tasks in order, a few at a time. */
export async function runTasks(tasks: readonly Task[]): Promise<void> {
  const queue = tasks.values();
  const work = async (): Promise<void> => {
    for (const task of queue) await task();
  };
  await Promise.all(Array.from({ length: TASKS_AT_ONCE }, work));
}
