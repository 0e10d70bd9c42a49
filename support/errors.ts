import { inspect } from "node:util";

/** Bad input, settings or surroundings: the text says what and where, so commands print it alone and exit with 1. */
export class InputError extends Error {
  override name = "InputError";
}

/** A command line that makes no sense: commands exit with 2. */
export class UsageError extends InputError {
  override name = "UsageError";
}

export function messageOf(error: unknown): string {
  if (typeof error !== "object" || error === null) return String(error);
  // Not `instanceof`: users' code may throw a plain object, or an error of another realm.
  const { message } = error as { message?: unknown };
  return typeof message === "string" ? message : inspect(error);
}

const REASONS: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a part of the path is a file, not a folder",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

/** A file system error in plain words. */
export function reasonOf(error: unknown): string {
  return REASONS[(error as NodeJS.ErrnoException | undefined)?.code ?? ""] ?? messageOf(error);
}
