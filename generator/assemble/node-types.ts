// Decides whether the code in `out` may use Node's types, which a project for the browser leaves out.
import { existsSync } from "node:fs";
import type { CompilerOptions } from "typescript/async";
import { findUp } from "../../support/find-up.js";
import { withCompiler } from "../../support/typescript/compiler.js";
import { locateConfig } from "../../support/typescript/configs.js";
import { compilerVersion } from "../../support/typescript/legacy.js";

/** The first TypeScript that loads no `@types` package unless `types` names it. */
const FIRST_WITHOUT_AUTOMATIC_TYPES = 6;

/**
 * Whether the tsconfig nearest to `out` loads `@types/node`. If it only references other configs, all of those must.
 * That the package is installed is not enough: a Vite project has it for its config file alone.
 */
export async function loadsNodeTypes(out: string): Promise<boolean> {
  const nearest = findUp("tsconfig.json", out);
  if (nearest === undefined) return true;
  return withCompiler(async (api) => {
    // Errors are tsc's to report. One of them, that there are no files, is normal before the first run.
    const { options, fileNames, projectReferences = [] } = await api.parseConfigFile(nearest);
    if (fileNames.length > 0 || projectReferences.length === 0) return loadsThem(nearest, options);
    const parts = projectReferences.filter(({ path }) => existsSync(path)).map(({ path }) => locateConfig(path));
    const verdicts = await Promise.all(
      parts.map(async (path) => loadsThem(path, (await api.parseConfigFile(path)).options)),
    );
    return verdicts.every(Boolean);
  });
}

function loadsThem(configPath: string, options: CompilerOptions): boolean {
  if (options.types === undefined) return compilerVersion(configPath, options) < FIRST_WITHOUT_AUTOMATIC_TYPES;
  return options.types.some((name) => name === "node" || name === "*");
}
