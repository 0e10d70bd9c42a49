// Small questions to TypeScript's syntax trees.
import type { Node } from "typescript/ast";
import { type Checker, SymbolFlags, type Type, type Symbol as TypeSymbol } from "typescript/async";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";

/** `file:line:column`. */
export function placeOf(node: Node): string {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(node.getStart());
  return `${displayPath(file.fileName)}:${line + 1}:${character + 1}`;
}

/** An error that starts with the place of the node. */
export function problem(node: Node, text: string): InputError {
  return new InputError(`${placeOf(node)}: ${text}`);
}

export async function declarationsOf(symbol: TypeSymbol | undefined): Promise<Node[]> {
  const nodes = await Promise.all(symbol?.declarations.map((handle) => handle.resolve()) ?? []);
  return nodes.filter((node) => node !== undefined);
}

/** The symbol that an import or a re-export stands for. */
export async function withoutAlias(checker: Checker, symbol: TypeSymbol): Promise<TypeSymbol> {
  return symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The members of a union, or else the type itself. */
export async function membersOf(type: Type): Promise<readonly Type[]> {
  return type.isUnionType() ? type.getTypes() : [type];
}

/** Numbers fields or values from 1. A `@tag` sets a number, and the count goes on from there. */
export class Numbering {
  private last = 0;
  private readonly owners = new Map<number, string>();

  next(name: string, tag: string | undefined, node: Node): number {
    if (tag !== undefined && !/^\d+$/.test(tag)) throw problem(node, "@tag needs a number, as in `@tag 6`.");
    const number = tag === undefined ? this.last + 1 : Number(tag);
    if (number < 1 || number >= 2 ** 29 || (number >= 19000 && number <= 19999)) {
      throw problem(
        node,
        `${name} cannot have the number ${number}. Numbers run from 1 to 536870911, without 19000 to 19999.`,
      );
    }
    const owner = this.owners.get(number);
    if (owner !== undefined)
      throw problem(node, `${name} and ${owner} would both have the number ${number}. Change a @tag.`);
    this.owners.set(number, name);
    this.last = number;
    return number;
  }
}
