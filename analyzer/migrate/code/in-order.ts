// Rewriting asks the compiler as it goes. One step at a time keeps the first refusal and the names of new imports
// the same in every run.

/** As `map`, but each step starts when the one before it has ended. */
export async function mapInOrder<T, U>(items: Iterable<T>, step: (item: T) => Promise<U>): Promise<U[]> {
  const results: U[] = [];
  for (const item of items) results.push(await step(item));
  return results;
}

/** As `every`, for an async test. */
export async function everyInOrder<T>(items: Iterable<T>, test: (item: T) => Promise<boolean>): Promise<boolean> {
  for (const item of items) if (!(await test(item))) return false;
  return true;
}
