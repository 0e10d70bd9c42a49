// Asks the compiler whether an extern module really exports the types of the packages below its key.
import { withCompiler } from "../../support/typescript/compiler.js";
import { quote } from "../emit/syntax.js";
import type { ExternSubpackage } from "../model/extern-packages.js";
import { compilerPath, programInOut } from "../targets/program.js";

/** tsc's codes for a module that is not found, and for one without types. */
const UNREADABLE = [2307, 7016];
const PROBE = "strictproto-extern-probe.ts";

/** A warning for each package that its module does not hold, or probably does not. */
export async function checkExternSubpackages(subpackages: readonly ExternSubpackage[], out: string): Promise<string[]> {
  // One line for each package, so that the line of an error tells the package.
  const lines = subpackages.map(({ names, module }, index) => {
    const bindings = Array.from(names, (name) => `${name} as ${name}$${index}`);
    return `export type { ${bindings.join(", ")} } from ${quote(module)};`;
  });
  const diagnostics = await withCompiler(async (api) => {
    const program = await programInOut(api, out, [{ path: PROBE, text: lines.join("\n") }], [PROBE]);
    return program.getSemanticDiagnostics(compilerPath(out, PROBE));
  });
  return subpackages.flatMap(({ package: name, key, module, keyHasTypes }, index) => {
    const error = diagnostics.find(({ startPosition }) => startPosition?.line === index);
    if (error === undefined) return [];
    const isUnreadable = UNREADABLE.includes(error.code);
    if (isUnreadable && !keyHasTypes) return [];
    const doubt = isUnreadable ? "cannot be read from here, and may not hold it" : "does not export its types";
    return [
      `extern: "${key}" also covers the package ${name}, but "${module}" ${doubt}. Give ".${name}" a module of its own, or name only the types that are extern.`,
    ];
  });
}
