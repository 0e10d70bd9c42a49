const STANDARD = /\/lib\.(?:es(?:\d+|next)|dom|webworker|scripthost|decorators)(?:\.\w+)*\.d\.ts$/;

/** By its name, since the API tells it only of a file that has been fetched. */
export function isStandardLibrary(path: string): boolean {
  return STANDARD.test(path);
}
