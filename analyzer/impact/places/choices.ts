// Tells whether a value is of a certain enum, or is the `case` of a certain oneof. Both are unions of strings.
import * as ts from "typescript/ast";
import type { Symbol as TsSymbol, Type } from "typescript/async";
import type { Enum, Oneof } from "../../../generator/model/model.js";
import { lastName, unwrap } from "../../check/syntax/expressions.js";
import type { MessageTypes } from "../code/message-types.js";
import { descendants } from "../code/scopes.js";
import { targetOf } from "../code/symbols.js";
import { branchesOf } from "../code/syntax.js";
import { MAX_STEPS } from "./constants.js";
import { filterAll, isOutputOf } from "./place.js";

/** Whether an expression holds a value of the enum, or the `case` of the oneof. */
export async function isChoiceAmong(known: MessageTypes, value: ts.Expression, among: Enum | Oneof): Promise<boolean> {
  if (among.kind === "oneof") return isCaseOf(known, value, among, 0);
  // A test narrows the type, which then has no name. The declared type still has it.
  const symbol = await targetOf(known.types, unwrap(value));
  const declared = symbol && (await enumVerdict(known, await known.types.of(symbol), among, symbol));
  return declared ?? isEnumType(known, await known.types.at(value), among);
}

/** Whether a type is the enum, perhaps with `undefined` or without some of its values. */
export async function isEnumType(known: MessageTypes, type: Type, enumeration: Enum): Promise<boolean> {
  return (await enumVerdict(known, type, enumeration)) ?? hasEnumShape(known, type, enumeration);
}

/** Whether a symbol is the type or the constant that was generated for the enum. */
export function isEnumSymbol(symbol: TsSymbol | undefined, { name, file }: Enum): boolean {
  return symbol?.name === name && symbol.declarations.some(({ path }) => isOutputOf(path, file));
}

/** Goes by the type's name, since two versions of a package may have enums with the same values. */
async function enumVerdict(
  known: MessageTypes,
  type: Type,
  enumeration: Enum,
  holder?: TsSymbol,
): Promise<boolean | undefined> {
  const alias = await type.getAliasSymbol();
  if (isEnumSymbol(alias, enumeration)) return true;
  if (isGeneratedEnum(alias)) return false;
  // `Status | undefined` and `Exclude<Status, …>` have lost the name, but their declaration spells it.
  const annotation = ((await known.types.resolve(holder?.valueDeclaration)) as { type?: ts.Node } | undefined)?.type;
  const references = annotation ? descendants(annotation, ts.isTypeReferenceNode, true) : [];
  const named = await Promise.all(references.map(({ typeName }) => targetOf(known.types, typeName)));
  if (named.some((symbol) => isEnumSymbol(symbol, enumeration))) return true;
  return named.some(isGeneratedEnum) ? false : undefined;
}

function isGeneratedEnum(symbol: TsSymbol | undefined): boolean {
  const isAlias = ({ kind, path }: TsSymbol["declarations"][number]): boolean =>
    kind === ts.SyntaxKind.TypeAliasDeclaration && /\.pb\.(d\.)?[cm]?ts$/.test(path);
  return symbol?.declarations.some(isAlias) === true;
}

/** Without a name: only the enum's values, and either `Unrecognized` or nearly all of them. */
async function hasEnumShape(known: MessageTypes, type: Type, { values }: Enum): Promise<boolean> {
  const strings = await known.stringsOf(type);
  if (strings.length === 0 || !strings.every((text) => values.some(({ protoName }) => protoName === text)))
    return false;
  const hasUnrecognized = (await known.types.alternatives(type)).some((one) => one.isIntersectionType());
  const named = values.filter(({ number, protoName }) => number !== 0 && !strings.includes(protoName));
  return hasUnrecognized || named.length === 0;
}

/** Follows `const kind = order.payment?.case`, `const { case: kind } = payment`, and a type like `Payment["case"]`. */
async function isCaseOf(known: MessageTypes, value: ts.Expression, oneof: Oneof, steps: number): Promise<boolean> {
  const isCase = async (node: ts.Expression): Promise<boolean> => {
    if (!ts.isIdentifier(node)) {
      const holder = lastName(node) === "case" ? (node as ts.PropertyAccessExpression).expression : undefined;
      return holder !== undefined && isOneofType(known, await known.types.at(holder), oneof);
    }
    const declaration = await known.types.resolve((await targetOf(known.types, node))?.valueDeclaration);
    if (!declaration || steps > MAX_STEPS) return false;
    if (ts.isBindingElement(declaration)) {
      const isTaken = declaration.propertyName && lastName(declaration.propertyName) === "case";
      return isTaken === true && isOneofType(known, await known.types.at(declaration.parent), oneof);
    }
    const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
    if (type) return namesCase(known, type, oneof, steps);
    return initializer !== undefined && isCaseOf(known, initializer, oneof, steps + 1);
  };
  return (await filterAll(branchesOf(value), isCase)).length > 0;
}

async function namesCase(known: MessageTypes, annotation: ts.Node, oneof: Oneof, steps: number): Promise<boolean> {
  for (const { objectType } of descendants(annotation, ts.isIndexedAccessTypeNode, true)) {
    if (await isOneofType(known, await known.types.at(objectType), oneof)) return true;
  }
  if (!ts.isTypeReferenceNode(annotation) || steps > MAX_STEPS) return false;
  const alias = await known.types.resolve((await targetOf(known.types, annotation.typeName))?.declarations[0]);
  return alias !== undefined && ts.isTypeAliasDeclaration(alias) && namesCase(known, alias.type, oneof, steps + 1);
}

/** Whether the type is the oneof's, or one of its `{ case, value }` alternatives. */
export async function isOneofType(known: MessageTypes, type: Type, oneof: Oneof): Promise<boolean> {
  const { types } = known;
  const [alternative] = await types.objects(type);
  const handle = alternative && (await types.properties(alternative)).get("case")?.declarations[0];
  let key = handle?.kind === ts.SyntaxKind.PropertySignature ? (await types.resolve(handle))?.parent : undefined;
  while (key && !ts.isPropertySignatureDeclaration(key)) key = key.parent;
  if (!key || (key.name as { text?: string }).text !== oneof.name) return false;
  return (await known.messageDeclaredBy(key.parent)) === oneof.parent.fullName;
}
