// Says what kind of thing a TypeScript type is, as far as `derive` cares.
import type { EnumDeclaration } from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/async";
import { enumOf } from "./enums.js";
import type { Primitive } from "./schema.js";
import { type DiscriminatedUnion, discriminate } from "./unions.js";

export type Shape =
  | { readonly kind: "primitive"; readonly as: Primitive }
  | { readonly kind: "date" }
  | { readonly kind: "literals"; readonly literals: ReadonlySet<string> }
  /** `literals` are the values that the type takes, which may be only some of the enum's. */
  | { readonly kind: "enum"; readonly declaration: EnumDeclaration; readonly literals: ReadonlySet<unknown> }
  | ({ readonly kind: "union" } & DiscriminatedUnion)
  | { readonly kind: "array"; readonly element: Type }
  | { readonly kind: "map" | "record"; readonly keyType: Type; readonly element: Type }
  | { readonly kind: "object"; readonly type: Type }
  | { readonly kind: "other"; readonly hint: string };

const PRIMITIVES = new Map<TypeFlags, Primitive>([
  [TypeFlags.String, "string"],
  [TypeFlags.Number, "number"],
  [TypeFlags.BigInt, "bigint"],
]);

const SUPPORTED =
  "It takes string, number, bigint, boolean, Uint8Array, Date, enums, unions of string literals, object types and discriminated unions of them, and arrays, Maps and Records of these.";

const other = (hint: string): Shape => ({ kind: "other", hint });

/** The shape of the union of `members`. */
export async function shapeOf(checker: Checker, members: readonly Type[]): Promise<Shape> {
  const [type, ...rest] = members;
  if (type === undefined) return other(SUPPORTED);
  if (members.some(({ flags }) => flags & TypeFlags.Null)) return other("Protobuf has no null: use an optional key.");
  if (members.some(({ flags }) => flags & TypeFlags.EnumLike)) return enumShape(checker, members);
  if (members.length === 2 && members.every((one) => one.isBooleanLiteralType())) {
    return { kind: "primitive", as: "boolean" };
  }
  if (members.every((one) => one.isStringLiteralType())) {
    return { kind: "literals", literals: new Set(members.map((one) => one.value)) };
  }
  if (rest.length > 0) return unionShape(checker, members);
  if (type.isErrorType()) {
    const isBuffer = /^Buffer\b/.test(await checker.typeToString(type));
    return other(isBuffer ? "Decoding gives no Buffer: use Uint8Array." : "The compiler cannot resolve it.");
  }
  const primitive = PRIMITIVES.get(type.flags);
  if (primitive !== undefined) return { kind: "primitive", as: primitive };
  const parts = type.isIntersectionType() ? await type.getTypes() : [type];
  return parts.every((part) => part.isObjectType()) ? objectShape(checker, type) : other(SUPPORTED);
}

async function enumShape(checker: Checker, members: readonly Type[]): Promise<Shape> {
  const [declaration, second] = new Set(await Promise.all(members.map((member) => enumOf(checker, member))));
  const isMixed = second !== undefined || members.some(({ flags }) => !(flags & TypeFlags.EnumLike));
  if (declaration === undefined || isMixed) return other("An enum cannot be in a union with anything else.");
  return { kind: "enum", declaration, literals: new Set(members.map((one) => one.isLiteralType() && one.value)) };
}

async function unionShape(checker: Checker, all: readonly Type[]): Promise<Shape> {
  // `{ kind: "a" } & { kind: "b" }` is `never`, but stays a member of its union until it is reduced.
  const reduced = await Promise.all(all.map((member) => member.getReducedType()));
  const members = reduced.filter(({ flags }) => !(flags & TypeFlags.Never));
  if (members.length < 2) return shapeOf(checker, members);
  const shapes = await Promise.all(members.map((member) => shapeOf(checker, [member])));
  const refused = shapes.find(({ kind }, index) => kind === "other" && members[index]?.isObjectType());
  if (refused) return refused;
  if (shapes.some(({ kind }) => kind !== "object")) {
    return other("A union must be of string literals alone, or of object types alone.");
  }
  const union = await discriminate(checker, members);
  if (union) return { kind: "union", ...union };
  return other('A union of object types needs a key that has another literal in each, such as `kind: "circle"`.');
}

async function objectShape(checker: Checker, type: Type): Promise<Shape> {
  const symbol = await type.getSymbol();
  const isBuiltIn =
    symbol?.declarations.some(({ path }) => /(^|\/)lib\.[^/]*d\.ts$/.test(path)) &&
    symbol.flags & SymbolFlags.Interface;
  if (symbol && isBuiltIn) {
    const [first, second] = type.isTypeReference() ? await checker.getTypeArguments(type) : [];
    if (symbol.name === "Date") return { kind: "date" };
    if (symbol.name === "Uint8Array") return { kind: "primitive", as: "Uint8Array" };
    if (first && (await checker.isArrayType(type))) return { kind: "array", element: first };
    if (first && second && /^(Readonly)?Map$/.test(symbol.name))
      return { kind: "map", keyType: first, element: second };
    return other(SUPPORTED);
  }
  const [isArrayLike, calls, constructions, properties, [index, ...moreIndexes]] = await Promise.all([
    checker.isArrayLikeType(type),
    type.getCallSignatures(),
    type.getConstructSignatures(),
    type.getProperties(),
    type.getIndexInfos(),
  ]);
  if (isArrayLike || calls.length + constructions.length > 0) return other(SUPPORTED);
  if (symbol && symbol.flags & SymbolFlags.Class) return other("Decoding gives plain objects: use an interface.");
  if (properties.some(({ name }) => name === "$brand")) {
    return other("It is a generated message: write that schema as a .proto.");
  }
  if (index === undefined) return { kind: "object", type };
  if (moreIndexes.length + properties.length > 0) return other("A record cannot have named keys too.");
  return { kind: "record", keyType: index.keyType, element: index.valueType };
}
