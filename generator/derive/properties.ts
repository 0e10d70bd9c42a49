import { isInterfaceDeclaration } from "typescript/ast";
import type { Checker, Type, Symbol as TypeSymbol } from "typescript/sync";
import { declarationsOf, problem } from "./source.js";

/** Inherited ones first, so that adding to the end of a type renumbers nothing. */
export function propertiesOf(checker: Checker, type: Type): TypeSymbol[] {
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
