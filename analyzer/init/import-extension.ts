// Picks how generated files import each other, so that tsc and the project's other tools all resolve them.
import { readFileSync } from "node:fs";
import { findImports } from "../../support/imports.js";
import { isRelativeSpecifier } from "../../support/paths.js";
import type { Choice } from "./choice.js";
import type { Tool } from "./tools.js";
import { followsNode, type Tsconfig } from "./tsconfig.js";

/** Enough files to see a project's habit. */
const FILES_TO_READ = 200;

export interface ExtensionChoice {
  readonly choice: Choice;
  /** The tools that cannot resolve this extension until their config says how. */
  readonly toolsToConfigure: readonly Tool[];
}

export function chooseImportExtension(
  config: Tsconfig | undefined,
  isModule: boolean,
  tools: readonly Tool[],
): ExtensionChoice {
  const pick = (value: string, reason: string): ExtensionChoice => ({
    choice: { setting: "importExtension", value, reason },
    toolsToConfigure: value === ".js" ? tools : [],
  });
  const { allowImportingTsExtensions, rewriteRelativeImportExtensions } = config?.options ?? {};
  const isDemanded = isModule && config !== undefined && followsNode(config);
  if (rewriteRelativeImportExtensions || (allowImportingTsExtensions && (isDemanded || tools.length === 0))) {
    return pick(".ts", "your tsconfig allows it, and Node needs it to run TypeScript");
  }
  if (isDemanded) return pick(".js", "tsc demands an extension in an ES module for Node");
  if (isModule && config !== undefined && importsWithJs(config)) return pick(".js", "your own imports end so");
  if (tools.length > 0) {
    return pick("", `${tools.map(({ name }) => name).join(" and ")} would not find a.ts for "./a.js"`);
  }
  return isModule
    ? pick(".js", "Node needs an extension in an ES module")
    : pick("", "in CommonJS, every tool resolves an import without one");
}

function importsWithJs({ sources }: Tsconfig): boolean {
  const specifiers = sources
    .slice(0, FILES_TO_READ)
    .flatMap((path) => findImports(readFileSync(path, "utf8")).map(({ text }) => text))
    .filter(isRelativeSpecifier);
  return specifiers.filter((text) => text.endsWith(".js")).length > specifiers.length / 2;
}
