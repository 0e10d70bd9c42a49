// Decides which files this run generates, and where the types of the others come from.

import { WELL_KNOWN_FILES } from "../load/bundled.js";
import { fromOut } from "../settings/paths.js";
import type { RunSettings } from "../settings/schema.js";
import type { Element, Enum, Extension, File, Message } from "./model.js";
import { covers } from "./patterns.js";
import { containerOf, draft } from "./tree.js";

export const WELL_KNOWN_MODULE = "strictproto/wkt";

export type Declaration = Message | Enum | Extension;

export function declarationsOf(file: File): Declaration[] {
  return [...file.enums, ...file.messages, ...file.extensions];
}

/**
 * The extern types of a generated file, which its output re-exports instead of defining them again. If all of them
 * are extern, the file was named as an input on purpose, and is generated whole.
 */
export function externDeclarations(file: File): Set<Declaration> {
  const all = declarationsOf(file);
  const extern = all.filter((declaration) => !isConfigurable(declaration));
  return new Set(extern.length < all.length ? extern : []);
}

/** Sets `generated` on each file, and `importedFrom` on each declaration. */
export function assignOrigins(
  files: readonly File[],
  inputs: readonly string[],
  config: RunSettings,
  out: string,
): void {
  const { extern = {} } = config;
  const isImportedWellKnown = (file: File): boolean =>
    config.wellKnownTypes !== "generate" && WELL_KNOWN_FILES.has(file.fullName);
  const named = new Set(inputs);
  const needed = new Set(files.filter((file) => named.has(file.fullName)));
  for (const file of files) {
    for (const declaration of declarationsOf(file)) {
      const module = extern[externKeyOf(declaration.fullName, extern) ?? ""];
      const wellKnown = isImportedWellKnown(file) ? WELL_KNOWN_MODULE : undefined;
      draft(declaration).importedFrom = module === undefined ? wellKnown : fromOut(module, out);
    }
  }
  for (const file of needed) {
    draft(file).generated = true;
    for (const imported of visibleImports(file)) {
      const isExtern =
        externKeyOf(imported.package, extern) !== undefined ||
        (declarationsOf(imported).length > 0 && declarationsOf(imported).every(({ importedFrom }) => importedFrom));
      if (!isExtern && !isImportedWellKnown(imported)) needed.add(imported);
    }
  }
}

/** The most specific key of `extern` that covers a full name. */
export function externKeyOf(fullName: string, extern: Readonly<Record<string, string>>): string | undefined {
  return Object.keys(extern)
    .filter((key) => covers(key, fullName))
    .sort((a, b) => b.length - a.length)[0];
}

/** Its imports, and what they re-export through `import public`. */
function visibleImports(file: File): Set<File> {
  const visible = new Set(file.imports);
  for (const imported of visible) for (const reexported of imported.publicImports) visible.add(reexported);
  return visible;
}

/** Whether this run decides how the element looks. Types that are generated elsewhere keep their own settings. */
export function isConfigurable(element: Element): boolean {
  if (element.kind === "file") return element.generated;
  if (!element.file.generated) return false;
  if (!("importedFrom" in element)) return isConfigurable(containerOf(element) as Element);
  return element.importedFrom === undefined || element.importedFrom === WELL_KNOWN_MODULE;
}
