// Decides whether the code in `out` may use Node's types, which a project for the browser leaves out.
import { InputError } from "../../support/errors.js";
import { findUp } from "../../support/find-up.js";
import { withCompiler } from "../../support/typescript/compiler.js";
import { locateConfig, readConfigs } from "../../support/typescript/configs.js";
import { compilerVersion } from "../../support/typescript/legacy.js";

/** The first TypeScript that loads no `@types` package unless `types` names it. */
const FIRST_WITHOUT_AUTOMATIC_TYPES = 6;

/**
 * Whether the tsconfig nearest to `out`, and each that it references, loads `@types/node` where that is installed.
 * Being installed is not enough: a Vite project has it for its config file alone.
 */
export async function loadsNodeTypes(out: string): Promise<boolean> {
  const nearest = findUp("tsconfig.json", out);
  if (nearest === undefined) return true;
  try {
    const configs = await withCompiler((api) => readConfigs(api, [locateConfig(nearest)]));
    const own = [...configs].filter(([, { references, fileNames }]) => references.length === 0 || fileNames.length > 0);
    // A config with files of its own references other packages, not parts of this one.
    const deciding = own.at(-1)?.[0] === locateConfig(nearest) ? own.slice(-1) : own;
    return deciding.every(([path, { options }]) =>
      options.types === undefined
        ? compilerVersion(path, options) < FIRST_WITHOUT_AUTOMATIC_TYPES
        : options.types.some((name) => name === "node" || name === "*"),
    );
  } catch (error) {
    // A tsconfig that does not load is tsc's to report.
    if (error instanceof InputError) return false;
    throw error;
  }
}
