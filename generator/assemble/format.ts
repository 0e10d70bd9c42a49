// The `format` setting: the project's own Prettier, with the config that it would use for each file.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as prettier from "prettier";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";

type Prettier = typeof prettier;

/** `folder` is where the config stands. */
export async function formatFiles(
  files: readonly GeneratedFile[],
  out: string,
  folder: string,
): Promise<GeneratedFile[]> {
  const formatter = await loadPrettier(out, folder);
  // For `--watch`.
  await formatter.clearConfigCache();
  const formatted: GeneratedFile[] = [];
  for (const { path, text } of files) {
    const filepath = join(out, path);
    try {
      const options = await formatter.resolveConfig(filepath, { editorconfig: true });
      formatted.push({ path, text: await formatter.format(text, { ...options, filepath }) });
    } catch (error) {
      // A customizer's file may be of a kind that Prettier does not know.
      if (messageOf(error).startsWith("No parser could be inferred")) formatted.push({ path, text });
      else throw new InputError(`${displayPath(filepath)}: Prettier failed: ${messageOf(error)}`, { cause: error });
    }
  }
  return formatted;
}

async function loadPrettier(out: string, folder: string): Promise<Prettier> {
  let entry: string;
  try {
    entry = createRequire(import.meta.url).resolve("prettier", { paths: [out, folder] });
  } catch {
    throw new InputError(
      "format: this project has no Prettier. Run `npm install --save-dev prettier`, or remove `format`.",
    );
  }
  const loaded: { default?: Prettier } & Prettier = await import(pathToFileURL(entry).href);
  return loaded.default ?? loaded;
}
