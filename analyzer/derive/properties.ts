import { isInterfaceDeclaration, type Node } from "typescript/ast";
import type { Checker, Type, Symbol as TypeSymbol } from "typescript/async";
import { declarationsOf, problem } from "./source.js";
import { commentOf, tagOf } from "./tags.js";
import { findLiterals, writtenType } from "./written-order.js";

/** A property, with what its comment says. */
export interface Key {
  readonly property: TypeSymbol;
  readonly declaration?: Node;
  readonly comment: string;
  readonly tag?: string | undefined;
  /** The scalar that `@proto` names. */
  readonly picked?: string | undefined;
}

/** The keys of an object type, in the order of their numbers. `site` is where the type is written. */
export async function keysOf(checker: Checker, type: Type, site: Node): Promise<Key[]> {
  const properties = await propertiesOf(checker, type);
  const declarations = await Promise.all(properties.map(declarationsOf));
  const keys = properties.map((property, index): Key => {
    const declaration = declarations[index]?.[0];
    if (declaration === undefined) return { property, comment: "" };
    const [tag, picked] = [tagOf(declaration, "tag"), tagOf(declaration, "proto")];
    return { property, declaration, comment: commentOf(declaration), tag, picked };
  });
  if (keys.some(({ declaration }) => declaration)) return keys;
  // The keys of a `Record<"b" | "a", T>` are declared nowhere, and the checker sorts them.
  const byName = new Map(keys.map((key) => [key.property.name, key]));
  const written = await findLiterals(checker, [writtenType(site)], new Set(byName.keys()));
  return written?.members.map(({ text, tag }) => ({ ...(byName.get(text) as Key), tag })) ?? keys;
}

/** Puts inherited properties first, so that adding to the end of a type renumbers nothing. */
async function propertiesOf(checker: Checker, type: Type): Promise<TypeSymbol[]> {
  await checkBases(checker, type);
  const inherited: TypeSymbol[] = [];
  for (const base of (type.isClassOrInterface() && (await type.getBaseTypes())) || []) {
    inherited.push(...(await propertiesOf(checker, base)));
  }
  const own = new Map((await type.getProperties()).map((property) => [property.name, property]));
  return [...new Set([...inherited.map(({ name }) => name), ...own.keys()])].flatMap((name) => own.get(name) ?? []);
}

/** The checker leaves out a base that it cannot resolve, and all of its keys with it. */
async function checkBases(checker: Checker, type: Type): Promise<void> {
  // The keys of `Omit<T, K>` and the like are declared in `T`.
  const properties = (await Promise.all((await type.getProperties()).map(declarationsOf))).flat();
  const owners = new Set([
    ...(await declarationsOf(await type.getSymbol())),
    ...properties.map(({ parent }) => parent),
  ]);
  for (const owner of [...owners].filter(isInterfaceDeclaration)) {
    for (const base of (owner.heritageClauses ?? []).flatMap(({ types }) => [...types])) {
      if (!(await checker.getTypeAtLocation(base)).isErrorType()) continue;
      throw problem(base, `the compiler cannot resolve ${base.getText()}, so its keys are unknown.`);
    }
  }
}
