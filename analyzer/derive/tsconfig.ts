import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { API } from "typescript/sync";
import { InputError } from "../../support/errors.js";
import { toPosix } from "../../support/paths.js";
import { type Config, locateConfig, readConfigs } from "../../support/typescript/sync-configs.js";

/** Without strict null checks, `?` would be invisible. */
const OPTIONS = { strictNullChecks: true, lib: ["esnext"], types: [] };

/** A tsconfig for `files` alone. Their project says how imports resolve, and which global types there are. */
export function configFor(files: readonly string[]): object {
  const [first = ""] = files;
  const nearest = configAbove(dirname(first));
  if (nearest === undefined) return { compilerOptions: { ...OPTIONS, module: "preserve" }, files };
  const [path = nearest, owner] = ownerOf(first, nearest) ?? [];
  return {
    extends: path,
    compilerOptions: OPTIONS,
    files: [...files, ...(owner?.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)) ?? [])],
    include: [],
    references: owner?.references.map((reference) => ({ path: reference })),
  };
}

/** The nearest config may only refer to the one that lists the file. */
function ownerOf(file: string, nearest: string): [string, Config] | undefined {
  const api = new API({ cwd: process.cwd() });
  try {
    const real = toPosix(realpathSync(file));
    return [...readConfigs(api, [locateConfig(nearest)])].find(([, { fileNames }]) =>
      fileNames.some((name) => name === real),
    );
  } catch (error) {
    // A fault that bears on these files is reported when they are loaded.
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    api.close();
  }
}

function configAbove(folder: string): string | undefined {
  const path = join(folder, "tsconfig.json");
  if (existsSync(path)) return path;
  return folder === dirname(folder) ? undefined : configAbove(dirname(folder));
}
