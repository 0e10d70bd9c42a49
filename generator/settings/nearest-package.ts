// What the user's `package.json` says. It is asked instead of `node_modules`, so the output is the same on every machine.
import { readFileSync } from "node:fs";
import { InputError, reasonOf } from "../../support/errors.js";
import { findUp } from "../../support/find-up.js";
import { displayPath } from "../../support/paths.js";

const DEPENDENCY_LISTS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

export interface NearestPackage {
  /** Of the `package.json`; `undefined` if there is none. */
  readonly path: string | undefined;
  /** Whether Node takes its `.js` files for ES modules. */
  readonly isModule: boolean;
  /** The names of its dependencies of every kind. */
  readonly dependencies: ReadonlySet<string>;
}

/** Reads the `package.json` in `folder`, or the nearest above it. */
export function nearestPackage(folder: string): NearestPackage {
  const path = findUp("package.json", folder);
  if (path === undefined) return { path, isModule: false, dependencies: new Set() };
  try {
    const manifest = JSON.parse(
      readFileSync(path, "utf8")
        .replace(/^\ufeff/, "")
        .trim() || "{}",
    );
    const dependencies = new Set(DEPENDENCY_LISTS.flatMap((list) => Object.keys(manifest[list] ?? {})));
    return { path, isModule: manifest.type === "module", dependencies };
  } catch (error) {
    throw new InputError(`${displayPath(path)}: cannot be read: ${reasonOf(error)}`, { cause: error });
  }
}
