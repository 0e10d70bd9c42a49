import * as ts from "typescript/ast";
import { alternativesOf, applyEdits, findAll, keyText, nameOf, replace } from "../../../generator/ts-proto/syntax.js";
import type { ShapeKey } from "../code/catalog.js";
import { mapInOrder } from "../code/in-order.js";
import { attempt, Refusal } from "../code/refusal.js";
import type { Context } from "./context.js";

const GLOBALS = ["undefined", "NaN", "Infinity", "BigInt", "Buffer", "Map", "Uint8Array", "globalThis"];

/** ts-proto's default for a key, as it is written at `place`. */
export async function defaultOf(key: ShapeKey, place: ts.Node, context: Context): Promise<string> {
  const { initial } = key;
  if (initial === undefined) return "undefined";
  const member = await attempt(() => enumMember(key, place, context));
  if (member !== undefined && !(member instanceof Refusal)) return member;
  const names = findAll(initial, ts.isIdentifier).filter(
    (name) => !GLOBALS.includes(name.text) && (name.parent as { name?: ts.Node }).name !== name,
  );
  const edits = await mapInOrder(names, async (name) =>
    replace(name, await context.imports.reference(name, place, "value")),
  );
  return applyEdits(initial.getSourceFile().text, edits, initial.getStart(), initial.end);
}

/** `key: default` for each of the keys. */
export function defaultProperties(keys: readonly ShapeKey[], place: ts.Node, context: Context): Promise<string[]> {
  return mapInOrder(keys, async (key) => `${keyText(key.name)}: ${await defaultOf(key, place, context)}`);
}

/** ts-proto writes the default of a numeric enum as a bare number, which tells a reader nothing. */
async function enumMember({ type, initial }: ShapeKey, place: ts.Node, context: Context): Promise<string | undefined> {
  const [reference] = alternativesOf(type);
  if (!initial || !ts.isNumericLiteral(initial) || !reference || !ts.isTypeReferenceNode(reference)) return undefined;
  const symbol = await (await context.catalog.checker.getTypeFromTypeNode(reference)).getSymbol();
  const declaration = await symbol?.declarations[0]?.resolve();
  if (!declaration || !ts.isEnumDeclaration(declaration)) return undefined;
  const member = declaration.members.find(({ initializer }) => initializer?.getText() === initial.text);
  return member && `${await context.imports.reference(reference.typeName, place, "value")}.${nameOf(member)}`;
}
