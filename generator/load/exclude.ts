// The `exclude` setting: globs of files to leave out of an input folder.
import { createRequire } from "node:module";
import { dirname, isAbsolute, relative } from "node:path";
import type picomatch from "picomatch";
import { displayPath, toPosix } from "../../support/paths.js";

/** Applies the globs to one folder after another, and remembers which of them matched. */
export class Exclusions {
  readonly #globs: readonly string[];
  readonly #used = new Set<string>();

  constructor(globs: readonly string[]) {
    this.#globs = globs;
  }

  /** The `files` of `folder` that no glob matches. */
  keep(folder: string, files: readonly string[]): string[] {
    const excluded = new Set<string>();
    for (const glob of this.#globs) {
      const matched = files.filter(matcherOf(glob, folder));
      if (matched.length > 0) this.#used.add(glob);
      for (const file of matched) excluded.add(file);
    }
    return files.filter((file) => !excluded.has(file));
  }

  /** One for each glob that matched nothing, which is usually a typo. */
  warnings(): string[] {
    return this.#globs
      .filter((glob) => !this.#used.has(glob))
      .map((glob) => {
        const hint = /[\\/]/.test(glob) ? "" : ` To match at any depth, write "**/${glob}".`;
        return `exclude: "${isAbsolute(glob) ? displayPath(glob) : glob}" matches no .proto file in the input folders.${hint}`;
      });
  }
}

function matcherOf(glob: string, folder: string): (file: string) => boolean {
  if (isAbsolute(glob)) {
    const matches = compile(glob);
    return (file) => matches(toPosix(file));
  }
  // For the input `api/proto`, the globs "old/**", "proto/old/**" and "api/proto/old/**" mean the same.
  const pattern = toPosix(glob);
  const bases = foldersFrom(folder).filter(
    (base) => base === folder || pattern.startsWith(`${toPosix(relative(base, folder))}/`),
  );
  const matches = compile(pattern);
  return (file) => bases.some((base) => matches(toPosix(relative(base, file))));
}

/** A glob that matches a folder matches everything in it. */
function compile(glob: string): (path: string) => boolean {
  // Loaded here, so that runs without `exclude` do not pay for it.
  const match = createRequire(import.meta.url)("picomatch") as typeof picomatch;
  const trimmed = glob.replace(/\/+$/, "") || "**";
  const matches = match([trimmed, `${trimmed}/**`], { dot: true });
  return (path) => matches(path);
}

/** The folder, then each one above it. */
export function foldersFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersFrom(dirname(folder))];
}
