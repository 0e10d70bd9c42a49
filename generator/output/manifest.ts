// Lists the generated files that cannot say so themselves, such as JSON from a customizer. It exists only if there are any.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { readHeader } from "../emit/header.js";

export const MANIFEST = ".strictproto.json";
const VERSION = 1;

export function withManifest(files: readonly GeneratedFile[]): readonly GeneratedFile[] {
  const unmarked = files.filter(({ path, text }) => readHeader(text)?.path !== path).map(({ path }) => path);
  if (unmarked.length === 0) return files;
  return [...files, { path: MANIFEST, text: `${JSON.stringify({ version: VERSION, files: unmarked }, null, 2)}\n` }];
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
