// A literal that got `note: undefined` sends the same bytes, unless it is spread over a value that has a note: the
// missing key left that note standing, and the new one clears it. This finds the spreads where that can happen.
import * as ts from "typescript/ast";
import { SymbolFlags, type Type } from "typescript/async";
import { findAll, nameOf } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, ShapeKey } from "../code/catalog.js";
import { presentParts } from "../code/types.js";

/** Keys that were added to the value at a place of the original text. */
export interface AddedKeys {
  readonly path: string;
  readonly position: number;
  readonly keys: readonly ShapeKey[];
}

/** A spread or an argument of `Object.assign`, with a key that it may now clear. */
export interface Override {
  readonly node: ts.Node;
  readonly key: string;
}

/** `file` is as it was before any rewrite. */
export async function findOverrides(
  file: ts.SourceFile,
  catalog: Catalog,
  added: readonly AddedKeys[],
): Promise<Override[]> {
  if (added.length === 0) return [];
  const ids = new Set(added.flatMap(({ keys }) => keys.map(({ id }) => id)));

  /** The keys that a value of this type may have gained. */
  const gained = async (type: Type): Promise<string[]> => {
    const optional = (await type.getProperties()).filter(({ flags }) => flags & SymbolFlags.Optional);
    const keys = await Promise.all(optional.map((property) => catalog.keyOf(property)));
    const symbol = await type.getSymbol();
    const literal =
      symbol && symbol.flags & SymbolFlags.ObjectLiteral ? await symbol.declarations[0]?.resolve() : undefined;
    const own = added.filter(
      ({ path, position }) => path === literal?.getSourceFile().fileName && position === literal.getStart(),
    );
    const declared = keys.filter((key): key is ShapeKey => key !== undefined && ids.has(key.id));
    return [...declared, ...own.flatMap((one) => one.keys)].map(({ name }) => name);
  };
  const typesOf = async (part: ts.Node): Promise<Type[]> =>
    presentParts(await catalog.checker.getTypeAtLocation(ts.isSpreadAssignment(part) ? part.expression : part));
  const isMerged = (part: ts.Node): boolean => ts.isSpreadAssignment(part) || ts.isExpression(part);

  const found = findAll(file, (node): node is ts.Node => mergedParts(node).filter(isMerged).length > 0).map(
    async (node) => {
      const overrides: Override[] = [];
      const earlier = new Set<string | undefined>();
      for (const part of mergedParts(node)) {
        const types = isMerged(part) ? await typesOf(part) : [];
        const key = (await Promise.all(types.map(gained))).flat().find((name) => earlier.has(name));
        if (key !== undefined) overrides.push({ node: part, key });
        for (const type of types) for (const { name } of await type.getProperties()) earlier.add(name);
        if (!isMerged(part)) earlier.add(nameOf(part));
      }
      return overrides;
    },
  );
  return (await Promise.all(found)).flat();
}

/** The properties and spreads of a literal, or the arguments of `Object.assign`. */
function mergedParts(node: ts.Node): readonly ts.Node[] {
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  return ts.isCallExpression(node) && node.expression.getText() === "Object.assign" ? node.arguments : [];
}
