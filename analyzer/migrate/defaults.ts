import * as ts from "typescript/ast";
import { alternativesOf, applyEdits, findAll, keyText, nameOf, replace } from "../../generator/ts-proto/syntax.js";
import type { ShapeKey } from "./catalog.js";
import type { Context } from "./context.js";
import { attempt, Refusal } from "./refusal.js";

const GLOBALS = ["undefined", "NaN", "Infinity", "BigInt", "Buffer", "Map", "Uint8Array", "globalThis"];

/** ts-proto's default for a key, as it is written at `place`. */
export function defaultOf(key: ShapeKey, place: ts.Node, context: Context): string {
  const { initial } = key;
  if (initial === undefined) return "undefined";
  const member = attempt(() => enumMember(key, place, context));
  if (member !== undefined && !(member instanceof Refusal)) return member;
  const edits = findAll(initial, ts.isIdentifier)
    .filter((name) => !GLOBALS.includes(name.text) && (name.parent as { name?: ts.Node }).name !== name)
    .map((name) => replace(name, context.imports.reference(name, place, "value")));
  return applyEdits(initial.getSourceFile().text, edits, initial.getStart(), initial.end);
}

export function defaultProperties(keys: readonly ShapeKey[], place: ts.Node, context: Context): string[] {
  return keys.map((key) => `${keyText(key.name)}: ${defaultOf(key, place, context)}`);
}

/** ts-proto writes the default of a numeric enum as a bare number, which tells a reader nothing. */
function enumMember({ type, initial }: ShapeKey, place: ts.Node, { catalog, imports }: Context): string | undefined {
  const [reference] = alternativesOf(type);
  if (!initial || !ts.isNumericLiteral(initial) || !reference || !ts.isTypeReferenceNode(reference)) return undefined;
  const declaration = catalog.checker.getTypeFromTypeNode(reference).getSymbol()?.declarations[0]?.resolve();
  if (!declaration || !ts.isEnumDeclaration(declaration)) return undefined;
  const member = declaration.members.find(({ initializer }) => initializer?.getText() === initial.text);
  return member && `${imports.reference(reference.typeName, place, "value")}.${nameOf(member)}`;
}
