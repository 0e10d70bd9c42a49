// The zero value of a message's key, as code. It follows from the key's type, so it fits every setting.
import * as ts from "typescript/ast";
import { type Symbol as TsSymbol, type Type, TypeFlags } from "typescript/async";
import { alternativesOf } from "../../generator/ts-proto/syntax.js";
import type { Message } from "../check/types/messages.js";
import type { MessageTypes } from "../impact/code/message-types.js";
import { descendants } from "../impact/code/scopes.js";
import { targetOf } from "../impact/code/symbols.js";
import { fieldRow, implementationOf, tsProtoZero, zeroName } from "./tables.js";

/** Code, or else why there is none. `isName` marks an enum's value, which must not be widened to `string`. */
export type Zero = { readonly code: string; readonly isName?: true } | { readonly reason: string };

const REQUIRED_MESSAGE: Zero = { reason: "it is a required message" };

/** `property` is the key in the type that the literal has to be, which may be narrower than the message's. */
export async function zeroOf(known: MessageTypes, message: Message, property: TsSymbol): Promise<Zero> {
  const { types } = known;
  const type = await types.of(property);
  const alternatives = await types.alternatives(type);
  if (alternatives.some(({ flags }) => flags & TypeFlags.Undefined)) return { code: "undefined" };
  const declaration = await types.resolve(property.declarations[0]);
  const annotation = declaration && ts.isPropertySignatureDeclaration(declaration) ? declaration.type : undefined;
  // Without `strictNullChecks`, only the declaration still has the `undefined`.
  const isDeclaredUnset =
    annotation && alternativesOf(annotation).some(({ kind }) => kind === ts.SyntaxKind.UndefinedKeyword);
  if (isDeclaredUnset && (await types.isAssignable(await types.checker.getUndefinedType(), type)))
    return { code: "undefined" };

  const implementation = declaration ? implementationOf(declaration.getSourceFile()) : "";
  const typeName = (await known.symbolOf(message.type))?.name ?? "";
  const ofTsProto = tsProtoZero(implementation, typeName, property.name);
  if (ofTsProto !== undefined && !/Exclude</.test(annotation?.getText() ?? "")) return { code: ofTsProto };
  if (annotation && /^[\w$.]*\bConverted</.test(annotation.getText()) && !ts.isArrayTypeNode(annotation)) {
    return { reason: "a converter gives it its type" };
  }
  if ((await known.stringsOf(type)).length > 0 || (await isEnum(known, annotation)))
    return enumZero(known, type, annotation);

  const row = fieldRow(implementation, message.name, property.name);
  const [first] = await types.objects(type);
  if (first && (await types.properties(first)).has("case") && !(await known.brandOf(first))) {
    return { reason: "it is a required oneof" };
  }
  // A setting may have turned it into a `string`, a `Date` or JSON.
  if (row?.isSingular && row.scalar === undefined) return REQUIRED_MESSAGE;
  if (type.flags & TypeFlags.String) return { code: row?.scalar?.endsWith("64") ? '"0"' : '""' };
  if (type.flags & TypeFlags.Number) return { code: "0" };
  if (type.flags & TypeFlags.BigInt) return { code: "0n" };
  if (type.flags & TypeFlags.Boolean) return { code: "false" };
  return first ? collectionZero(known, first) : { reason: "its type has no zero value" };
}

const COLLECTIONS = new Map([
  ["Array", "[]"],
  ["ReadonlyArray", "[]"],
  ["Map", "new Map()"],
  ["ReadonlyMap", "new Map()"],
  ["Uint8Array", "new Uint8Array(0)"],
  ["Buffer", "Buffer.alloc(0)"],
]);

async function collectionZero(known: MessageTypes, type: Type): Promise<Zero> {
  if (await known.messages.underlying(type)) return REQUIRED_MESSAGE;
  const isRecord = (await known.types.indexed(type)) && (await known.types.properties(type)).size === 0;
  const code = isRecord ? "{}" : COLLECTIONS.get((await known.symbolOf(type))?.name ?? "");
  return code === undefined ? { reason: "its type has no zero value" } : { code };
}

/** `Exclude<Status, "STATUS_UNSPECIFIED">` may leave no name at all, and ts-proto's enums are no strings. */
async function isEnum(known: MessageTypes, annotation: ts.TypeNode | undefined): Promise<boolean> {
  if (!annotation || !ts.isTypeReferenceNode(annotation)) return false;
  const type = await known.types.at(annotation);
  return /\bExclude$/.test(annotation.typeName.getText()) || (type.flags & TypeFlags.EnumLike) !== 0;
}

async function enumZero(known: MessageTypes, type: Type, annotation: ts.TypeNode | undefined): Promise<Zero> {
  const allowed = await known.stringsOf(type);
  for (const { typeName } of annotation ? descendants(annotation, ts.isTypeReferenceNode, true) : []) {
    const handle = (await targetOf(known.types, typeName))?.declarations.find(
      ({ kind }) => kind === ts.SyntaxKind.TypeAliasDeclaration,
    );
    const alias = typeName.getText().endsWith("Exclude") ? undefined : await known.types.resolve(handle);
    if (!alias || !ts.isTypeAliasDeclaration(alias)) continue;
    const members = alternativesOf(alias.type);
    const names = descendants(alias.type, ts.isStringLiteral, true).map(({ text }) => text);
    // An open enum, which has `Unrecognized`, must start with its zero value.
    const isOpen = members.some((member) => member.getText().endsWith("Unrecognized"));
    const zero = isOpen ? names[0] : zeroName(implementationOf(alias.getSourceFile()), names);
    if (zero !== undefined && allowed.includes(zero)) return { code: JSON.stringify(zero), isName: true };
  }
  return { reason: "it is an enum without a zero value that it may hold" };
}
