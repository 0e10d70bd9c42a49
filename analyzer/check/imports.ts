// What comes through an import that does not resolve is `any` to the checker, so its messages would go unseen.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import {
  isExportDeclaration,
  isImportDeclaration,
  isStringLiteral,
  type SourceFile,
  type StringLiteral,
} from "typescript/ast";
import type { Program } from "typescript/async";
import { displayPath, isRelativeSpecifier } from "../../support/paths.js";
import type { Types } from "./types/types.js";

/** What a bundler or another compiler resolves. */
const ASSET = /\?|\.(vue|svelte|astro|mdx?|json|s?css|less|svg|png|jpe?g|gif|webp|wasm|graphql|html|txt)$/;

export class Imports {
  readonly #program: Program;
  readonly #types: Types;
  readonly #asked = new Set<string>();

  constructor(program: Program, types: Types) {
    this.#program = program;
    this.#types = types;
  }

  /** One error for each module that cannot be found, at the first place that asks for it. */
  async errorsIn(file: SourceFile): Promise<string[]> {
    const errors = file.imports.filter(isStringLiteral).map(async (specifier): Promise<string[]> => {
      const { text, parent } = specifier;
      const bindsNames = isImportDeclaration(parent) ? parent.importClause !== undefined : isExportDeclaration(parent);
      const key = isRelativeSpecifier(text) ? posix.join(posix.dirname(file.fileName), text) : text;
      if (!bindsNames || this.#asked.has(key) || isBuiltin(text) || ASSET.test(text)) return [];
      if (/@ts-(ignore|expect-error)/.test(parent.getFullText())) return [];
      this.#asked.add(key);
      if (await this.#resolves(specifier)) return [];
      const { line, character } = file.getLineAndCharacterOfPosition(specifier.getStart());
      return [
        `${displayPath(file.fileName)}:${line + 1}:${character + 1}: "${text}" cannot be found, so messages from it would go unseen. Install, generate or build it first.`,
      ];
    });
    return (await Promise.all(errors)).flat();
  }

  /** A package without types has no symbol, and a module that is only declared has no file. */
  async #resolves(specifier: StringLiteral): Promise<boolean> {
    return Boolean(
      (await this.#types.symbolAt(specifier)) ?? (await this.#program.getResolvedModuleFromModuleSpecifier(specifier)),
    );
  }
}
