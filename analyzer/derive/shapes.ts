// Says what kind of thing a TypeScript type is, as far as `derive` cares.
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/sync";
import type { Primitive } from "./schema.js";

export type Shape =
  | { readonly kind: "primitive"; readonly as: Primitive }
  | { readonly kind: "date" }
  | { readonly kind: "literals"; readonly literals: ReadonlySet<string> }
  | { readonly kind: "array"; readonly element: Type }
  | { readonly kind: "map" | "record"; readonly key: Type; readonly element: Type }
  | { readonly kind: "object"; readonly type: Type }
  | { readonly kind: "other"; readonly hint: string };

const PRIMITIVES = new Map<TypeFlags, Primitive>([
  [TypeFlags.String, "string"],
  [TypeFlags.Number, "number"],
  [TypeFlags.BigInt, "bigint"],
]);

const SUPPORTED =
  "It takes string, number, bigint, boolean, Uint8Array, Date, unions of string literals, object types, and arrays, Maps and Records of these.";

const other = (hint: string): Shape => ({ kind: "other", hint });

export function membersOf(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

export function isUndefined(type: Type): boolean {
  return (type.flags & TypeFlags.Undefined) !== 0;
}

/** The shape of the union of `members`. */
export function shapeOf(checker: Checker, members: readonly Type[]): Shape {
  const [type, ...rest] = members;
  if (type === undefined) return other(SUPPORTED);
  if (members.some(({ flags }) => flags & TypeFlags.Null)) return other("Protobuf has no null: use an optional key.");
  if (members.some(({ flags }) => flags & TypeFlags.EnumLike))
    return other("Use a union of string literals for an enum.");
  if (members.length === 2 && members.every((one) => one.isBooleanLiteralType()))
    return { kind: "primitive", as: "boolean" };
  if (members.every((one) => one.isStringLiteralType())) {
    return { kind: "literals", literals: new Set(members.map((one) => one.value)) };
  }
  if (rest.length > 0) return other("A union must be of string literals alone.");
  if (type.isErrorType()) {
    const isBuffer = /^Buffer\b/.test(checker.typeToString(type));
    return other(isBuffer ? "Decoding gives no Buffer: use Uint8Array." : "The compiler cannot resolve it.");
  }
  const primitive = PRIMITIVES.get(type.flags);
  if (primitive !== undefined) return { kind: "primitive", as: primitive };
  const parts = type.isIntersectionType() ? type.getTypes() : [type];
  return parts.every((part) => part.isObjectType()) ? objectShape(checker, type) : other(SUPPORTED);
}

function objectShape(checker: Checker, type: Type): Shape {
  const symbol = type.getSymbol();
  const isBuiltIn =
    symbol?.declarations.some(({ path }) => /(^|\/)lib\.[^/]*d\.ts$/.test(path)) &&
    symbol.flags & SymbolFlags.Interface;
  if (symbol && isBuiltIn) {
    const [first, second] = type.isTypeReference() ? checker.getTypeArguments(type) : [];
    if (symbol.name === "Date") return { kind: "date" };
    if (symbol.name === "Uint8Array") return { kind: "primitive", as: "Uint8Array" };
    if (first && checker.isArrayType(type)) return { kind: "array", element: first };
    if (first && second && /^(Readonly)?Map$/.test(symbol.name)) return { kind: "map", key: first, element: second };
    return other(SUPPORTED);
  }
  if (checker.isArrayLikeType(type) || type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
    return other(SUPPORTED);
  }
  if (symbol && symbol.flags & SymbolFlags.Class) return other("Decoding gives plain objects: use an interface.");
  if (type.getProperty("$brand")) return other("It is a generated message: write that schema as a .proto.");
  const [index, ...moreIndexes] = type.getIndexInfos();
  if (index === undefined) return { kind: "object", type };
  if (moreIndexes.length + type.getProperties().length > 0) return other("A record cannot have named keys too.");
  return { kind: "record", key: index.keyType, element: index.valueType };
}
