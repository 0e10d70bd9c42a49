// An extern type is imported by its plain name, so `acme.v1.User` and `acme.v2.User` clash if they share a module.
import { InputError } from "../../support/errors.js";
import { compareText } from "../../support/paths.js";
import type { Element, File } from "./model.js";
import { type Declaration, declarationsOf } from "./origins.js";

/** Throws if two types of one name and module are both used, since they would be the same import. Warns if one is. */
export function checkExternClashes(files: readonly File[], own: readonly Element[]): string[] {
  const byImport = new Map<string, Declaration[]>();
  for (const declaration of files.flatMap(declarationsOf)) {
    if (declaration.importedFrom === undefined) continue;
    const key = `${declaration.name} ${declaration.importedFrom}`;
    byImport.set(key, [...(byImport.get(key) ?? []), declaration]);
  }
  const groups = [...byImport.values()].filter((sameName) => sameName.length > 1);
  const used = new Set(groups.length === 0 ? [] : own.flatMap(typesNamedBy));
  return groups.flatMap((sameName) => {
    const usedOnes = sameName.filter((declaration) => used.has(declaration));
    if (usedOnes.length === 0) return [];
    const { name, importedFrom } = sameName[0] as Declaration;
    const names = sameName.map(({ fullName }) => fullName).sort(compareText);
    const problem = `extern: ${names.join(" and ")} are both "${name}" in "${importedFrom}", which can export only one. Map them to different modules.`;
    if (usedOnes.length > 1) throw new InputError(problem);
    return [problem];
  });
}

/** The messages and enums that an element's generated code refers to. */
export function typesNamedBy(element: Element): Declaration[] {
  if (element.kind === "method") return [element.input, element.output];
  if (element.kind !== "field" && element.kind !== "extension") return [];
  const { type } = element;
  const held = type.kind === "scalar" ? [] : [type.kind === "enum" ? type.enum : type.message];
  return element.kind === "extension" ? [...held, element.extendee] : held;
}
