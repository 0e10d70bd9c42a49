// Checks that the `target` fits the other settings and the package that it is written to.
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { nearestPackage } from "../settings/nearest-package.js";
import type { RunSettings } from "../settings/schema.js";

/** Throws where the output could not work at all. Returns a warning where Node would take it for the other kind. */
export function checkTarget({ target = "ts", importExtension }: RunSettings, out: string): string[] {
  if (target === "ts") return [];
  if (importExtension === ".ts") {
    throw new InputError(
      `importExtension: ".ts" does not fit the target "${target}", which writes .js files. Use ".js".`,
    );
  }
  const { path, isModule } = nearestPackage(out);
  if (isModule === (target === "esm")) return [];
  const manifest = path === undefined ? "a package.json" : displayPath(path);
  return [
    isModule
      ? `the target "cjs" writes CommonJS, but ${manifest} has "type": "module", so Node and tsc take .js files for ES modules. Use the target "esm".`
      : `the target "esm" writes ES modules, but without "type": "module" in ${manifest}, Node and tsc take .js files for CommonJS. Add that, or use the target "cjs".`,
  ];
}
