// What comes through an import that does not resolve is `any` to the checker, so its messages go unseen.
import { isBuiltin } from "node:module";
import {
  isExportDeclaration,
  isImportDeclaration,
  isStringLiteral,
  type SourceFile,
  type StringLiteral,
} from "typescript/ast";
import type { OpenProject } from "./workspace.js";

/** What a bundler or another compiler resolves. */
const ASSET = /\?|\.(vue|svelte|astro|mdx?|json|s?css|less|svg|png|jpe?g|gif|webp|wasm|graphql|html|txt)$/;

/** The specifiers of a file's imports and re-exports that bind names, and whose module cannot be found. */
export async function unresolvedImports(
  { checker, program }: Pick<OpenProject, "checker" | "program">,
  file: SourceFile,
): Promise<StringLiteral[]> {
  const specifiers = file.imports.filter(isStringLiteral).filter(mustResolve);
  // A package without types has no symbol, and a module that is only declared has no file.
  const modules = await Promise.all(
    specifiers.map(
      async (specifier) =>
        (await checker.getSymbolAtLocation(specifier)) ?? program.getResolvedModuleFromModuleSpecifier(specifier),
    ),
  );
  return specifiers.filter((_, index) => modules[index] === undefined);
}

function mustResolve({ text, parent }: StringLiteral): boolean {
  const bindsNames = isImportDeclaration(parent) ? parent.importClause !== undefined : isExportDeclaration(parent);
  return bindsNames && !isBuiltin(text) && !ASSET.test(text) && !/@ts-(ignore|expect-error)/.test(parent.getFullText());
}
