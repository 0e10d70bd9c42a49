// Lists the generated files that cannot say so themselves, such as JSON from a customizer. It exists only if there are any.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../support/errors.js";
import { compareText, displayPath } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { headerOf } from "../emit/header.js";

export const MANIFEST = ".strictproto.json";
const VERSION = 1;

/** Adds the manifest, if any file needs it. `kept` has the listed files of earlier runs that stay. */
export function withManifest(files: readonly GeneratedFile[], kept: readonly string[]): readonly GeneratedFile[] {
  const unmarked = files.filter((file) => headerOf(file)?.path !== file.path).map(({ path }) => path);
  return unmarked.length + kept.length === 0 ? files : [...files, manifestOf([...unmarked, ...kept])];
}

/** What to write before any other file: the next manifest, which also still lists the files of the one in `out`. */
export function interimManifest(out: string, next: GeneratedFile): GeneratedFile {
  const earlier = [...readManifest(out)].filter((path) => path !== MANIFEST);
  return manifestOf([...earlier, ...JSON.parse(next.text).files]);
}

function manifestOf(paths: readonly string[]): GeneratedFile {
  const files = [...new Set(paths)].sort(compareText);
  return { path: MANIFEST, text: `${JSON.stringify({ version: VERSION, files }, null, 2)}\n` };
}

/** The listed files, and the manifest itself. */
export function readManifest(out: string): Set<string> {
  const path = join(out, MANIFEST);
  try {
    const { files } = JSON.parse(readFileSync(path, "utf8"));
    return new Set([MANIFEST, ...files]);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return new Set();
    throw new InputError(
      `${displayPath(path)}: this list of generated files is damaged. Restore it, or empty the folder.`,
    );
  }
}
