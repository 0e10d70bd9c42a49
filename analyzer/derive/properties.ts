import { isInterfaceDeclaration, type Node } from "typescript/ast";
import type { Checker, Type, Symbol as TypeSymbol } from "typescript/sync";
import { findLiterals, writtenType } from "./literals.js";
import { declarationsOf, problem } from "./source.js";
import { commentOf, tagOf } from "./tags.js";

/** A property, with what its comment says. */
export interface Key {
  readonly property: TypeSymbol;
  readonly declaration?: Node;
  readonly comment: string;
  readonly tag?: string | undefined;
  readonly picked?: string | undefined;
}

/** In the order of their numbers. `site` is where the type is written. */
export function keysOf(checker: Checker, type: Type, site: Node): Key[] {
  const keys = propertiesOf(checker, type).map((property): Key => {
    const [declaration] = declarationsOf(property);
    if (declaration === undefined) return { property, comment: "" };
    const [tag, picked] = [tagOf(declaration, "tag"), tagOf(declaration, "proto")];
    return { property, declaration, comment: commentOf(declaration), tag, picked };
  });
  if (keys.some(({ declaration }) => declaration)) return keys;
  // The keys of a `Record<"b" | "a", T>` are declared nowhere, and the checker sorts them.
  const byName = new Map(keys.map((key) => [key.property.name, key]));
  const written = findLiterals(checker, [writtenType(site)], new Set(byName.keys()));
  return written?.literals.map(({ text, tag }) => ({ ...(byName.get(text) as Key), tag })) ?? keys;
}

/** Inherited ones first, so that adding to the end of a type renumbers nothing. */
function propertiesOf(checker: Checker, type: Type): TypeSymbol[] {
  checkBases(checker, type);
  const bases = type.isClassOrInterface() ? (type.getBaseTypes() ?? []) : [];
  const inherited = bases.flatMap((base) => propertiesOf(checker, base));
  const own = new Map(type.getProperties().map((property) => [property.name, property]));
  return [...new Set([...inherited.map(({ name }) => name), ...own.keys()])].flatMap((name) => own.get(name) ?? []);
}

/** The checker leaves out a base that it cannot resolve, and all of its keys with it. */
function checkBases(checker: Checker, type: Type): void {
  // The keys of `Omit<T, K>` and the like are declared in `T`.
  const owners = type.getProperties().flatMap((property) => declarationsOf(property).map(({ parent }) => parent));
  for (const owner of new Set([...declarationsOf(type.getSymbol()), ...owners])) {
    const bases = isInterfaceDeclaration(owner) ? (owner.heritageClauses ?? []).flatMap(({ types }) => [...types]) : [];
    const unknown = bases.find((base) => checker.getTypeAtLocation(base)?.isErrorType());
    if (unknown) throw problem(unknown, `the compiler cannot resolve ${unknown.getText()}, so its keys are unknown.`);
  }
}
