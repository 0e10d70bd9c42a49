import {
  type Expression,
  isEnumDeclaration,
  isEnumMember,
  isLiteralTypeNode,
  isPropertySignatureDeclaration,
  isStringLiteral,
  isTypeAliasDeclaration,
  isTypeReferenceNode,
  isUnionTypeNode,
  type Node,
} from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol } from "typescript/async";
import type { Types } from "./types.js";

/** Whether a value is the default of the enum that a field holds, which is the enum's first value. */
export async function isZeroOfEnum(types: Types, value: Expression, field: TsSymbol): Promise<boolean> {
  const type = await types.at(value);
  if (type.isNumberLiteralType()) return type.value === 0;
  if (!type.isStringLiteralType()) return false;
  const member = await types.resolve((await type.getSymbol())?.valueDeclaration);
  if (member && isEnumMember(member) && isEnumDeclaration(member.parent)) return member.parent.members[0] === member;
  const declaration = await types.resolve(field.declarations[0]);
  const written = declaration && isPropertySignatureDeclaration(declaration) ? declaration.type : undefined;
  return (await firstValueOf(types, written)) === type.value;
}

/** The checker sorts the members of a union, so the order is read from the declaration. */
async function firstValueOf(types: Types, node: Node | undefined): Promise<string | undefined> {
  if (!node) return undefined;
  if (isUnionTypeNode(node)) return firstValueOf(types, node.types[0]);
  if (isLiteralTypeNode(node)) return isStringLiteral(node.literal) ? node.literal.text : undefined;
  // A reference with arguments, such as `Exclude<Status, "STATUS_UNSPECIFIED">`, is a required enum without a zero.
  if (!isTypeReferenceNode(node) || node.typeArguments) return undefined;
  let symbol = await types.symbolAt(node.typeName);
  if (symbol && symbol.flags & SymbolFlags.Alias) symbol = await types.checker.getAliasedSymbol(symbol);
  const declarations = await Promise.all((symbol?.declarations ?? []).map((handle) => types.resolve(handle)));
  const alias = declarations.find((declaration) => declaration && isTypeAliasDeclaration(declaration));
  return alias && isTypeAliasDeclaration(alias) && !isTypeReferenceNode(alias.type)
    ? firstValueOf(types, alias.type)
    : undefined;
}
