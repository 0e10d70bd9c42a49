import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { API } from "typescript/async";
import { InputError } from "../../support/errors.js";
import { findUp } from "../../support/find-up.js";
import { toPosix } from "../../support/paths.js";
import { type Config, locateConfig, readConfigs } from "../../support/typescript/configs.js";

/** Without strict null checks, `?` would be invisible. */
const OPTIONS = { strictNullChecks: true, lib: ["esnext"], types: [] };

/** A tsconfig for `files` alone. Their project says how imports resolve, and which global types there are. */
export async function configFor(api: API, files: readonly string[]): Promise<object> {
  const [first = ""] = files;
  const nearest = findUp("tsconfig.json", dirname(first));
  if (nearest === undefined) return { compilerOptions: { ...OPTIONS, module: "preserve" }, files };
  const [path = nearest, owner] = (await ownerOf(api, first, nearest)) ?? [];
  return {
    extends: path,
    compilerOptions: OPTIONS,
    files: [...files, ...(owner?.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)) ?? [])],
    include: [],
    references: owner?.references.map((reference) => ({ path: reference })),
  };
}

/** The config that lists the file: the nearest one, or one that it references. */
async function ownerOf(api: API, file: string, nearest: string): Promise<[string, Config] | undefined> {
  try {
    const real = toPosix(realpathSync(file));
    return [...(await readConfigs(api, [locateConfig(nearest)]))].find(([, { fileNames }]) =>
      fileNames.some((name) => name === real),
    );
  } catch (error) {
    // A fault that bears on these files is reported when they are loaded.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
