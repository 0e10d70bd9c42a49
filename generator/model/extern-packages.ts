// A key of `extern` also covers the packages below it, although its module often holds only one package.
import type { RunSettings } from "../settings/schema.js";
import { typesNamedBy } from "./extern-clashes.js";
import type { Element, File } from "./model.js";
import { type Declaration, declarationsOf, externKeyOf } from "./origins.js";

/** A package that is taken from the module of a package above it. */
export interface ExternSubpackage {
  readonly package: string;
  /** The key of `extern` that covers it. */
  readonly key: string;
  /** A package, or a path that starts at `out`. */
  readonly module: string;
  /** What the generated code imports from the module. */
  readonly names: Set<string>;
  /** Whether the key's own package has types. If not, the key can only have been meant for the packages below it. */
  readonly keyHasTypes: boolean;
}

/** Those whose types the `generated` elements use. */
export function externSubpackages(
  files: readonly File[],
  generated: readonly Element[],
  extern: RunSettings["extern"],
): ExternSubpackage[] {
  if (extern === undefined) return [];
  const found = new Map<string, ExternSubpackage>();
  for (const { file, fullName, name, importedFrom } of new Set<Declaration>(generated.flatMap(typesNamedBy))) {
    const key = externKeyOf(fullName, extern);
    if (key === undefined || importedFrom === undefined || key.length > file.package.length) continue;
    const keyHasTypes = files.some((other) => `.${other.package}` === key && declarationsOf(other).length > 0);
    const entry = found.get(file.package) ?? {
      package: file.package,
      key,
      module: importedFrom,
      names: new Set(),
      keyHasTypes,
    };
    found.set(file.package, entry);
    entry.names.add(name);
  }
  return [...found.values()];
}
