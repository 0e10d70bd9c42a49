import type { Output } from "../customizers/customizer.js";
import type { File } from "../model/model.js";
import { type Declaration, declarationsOf, externDeclarations } from "../model/origins.js";
import { printEnum } from "./enum.js";
import { printExtension, printMessageInterface, printMessageType } from "./message.js";
import { printSparseInterface } from "./sparse.js";

/** Prints a schema's enums, messages and extensions. Services are a built-in customizer. */
export function printFile(file: File, out: Output): void {
  const extern = externDeclarations(file);
  const own = <T extends Declaration>(all: readonly T[]): T[] => all.filter((declaration) => !extern.has(declaration));
  for (const declaration of [...reexportedDeclarations(file), ...extern]) {
    out.print(`export { ${out.ref(declaration).asValue} as ${declaration.name} };`);
  }
  for (const enumeration of own(file.enums)) {
    out.print("");
    printEnum(enumeration, out);
  }
  for (const message of own(file.messages)) {
    out.print("");
    printMessageInterface(message, out);
    printMessageType(message, out);
    if (message.thirdParty) printSparseInterface(message, out);
  }
  for (const extension of own(file.extensions)) {
    out.print("");
    printExtension(extension, out);
  }
}

/** What `import public` brings in, apart from clashing names. Re-exporting it keeps importers compiling when a type moves. */
export function reexportedDeclarations(file: File): Declaration[] {
  const reexported = new Set(file.publicImports);
  for (const imported of reexported) for (const next of imported.publicImports) reexported.add(next);
  const declarations = [...reexported].flatMap(declarationsOf);
  const services = file.services.flatMap(({ name, serverName, clientName }) => [name, serverName, clientName]);
  const claims = new Map<string, number>();
  for (const name of [...[...declarations, ...declarationsOf(file)].map(({ name }) => name), ...services]) {
    claims.set(name, (claims.get(name) ?? 0) + 1);
  }
  return declarations.filter(({ name }) => claims.get(name) === 1);
}
