const STANDARD = /\/lib\.(?:es(?:\d+|next)|dom|webworker|scripthost|decorators)(?:\.\w+)*\.d\.ts$/;

/** Whether a path is one of TypeScript's `lib.*.d.ts`. The API can tell only after the whole file has been fetched. */
export function isStandardLibrary(path: string): boolean {
  return STANDARD.test(path);
}
