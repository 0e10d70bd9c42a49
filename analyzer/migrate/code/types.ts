// Small questions about the checker's types.
import { type Checker, type Type, TypeFlags } from "typescript/async";

/** Whether a value may be missing. `null` stands for either `null` or `undefined`. */
export type Absence = "never" | "undefined" | "null" | "always";

const NULLISH = TypeFlags.Undefined | TypeFlags.Void | TypeFlags.Null;

/** The members of a union, or else the type itself. */
export async function partsOf(type: Type): Promise<readonly Type[]> {
  return type.isUnionType() ? type.getTypes() : [type];
}

/** The members of an intersection, or else the type itself. */
export async function intersected(type: Type): Promise<readonly Type[]> {
  return type.isIntersectionType() ? type.getTypes() : [type];
}

/** The members of a union but for `null` and `undefined`. */
export async function presentParts(type: Type | undefined): Promise<Type[]> {
  return type ? (await partsOf(type)).filter(isPresent) : [];
}

/** Whether the type has values other than `null` and `undefined`. */
export function isPresent({ flags }: Type): boolean {
  return !(flags & (NULLISH | TypeFlags.Never));
}

export function isObject({ flags }: Type): boolean {
  return (flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0;
}

/** Whether it is `any` or `unknown`. */
export function isUntyped({ flags }: Type): boolean {
  return (flags & (TypeFlags.Any | TypeFlags.Unknown)) !== 0;
}

/** The members of all these unions, with each type parameter replaced by its constraint. */
export async function concreteParts(types: readonly Type[], checker: Checker): Promise<Type[]> {
  const parts = (await Promise.all(types.map(partsOf))).flat();
  const concrete = parts.map(async (part) =>
    part.flags & TypeFlags.Instantiable ? partsOf((await checker.getBaseConstraintOfType(part)) ?? part) : [part],
  );
  return [...new Set((await Promise.all(concrete)).flat())];
}

/** Whether a value of the union of these types may be missing. */
export function absenceOfParts(parts: readonly Type[]): Absence {
  if (parts.some((part) => isUntyped(part) || part.flags & TypeFlags.Null)) return "null";
  return parts.some(({ flags }) => flags & NULLISH) ? "undefined" : "never";
}

export async function isPromise(type: Type): Promise<boolean> {
  return /^Promise(Like)?$/.test((await type.getSymbol())?.name ?? "");
}

/** The arguments of a generic type, whether it is an interface or an alias. */
export async function typeArgumentsOf(type: Type, checker: Checker): Promise<readonly Type[]> {
  return type.isTypeReference() ? checker.getTypeArguments(type) : type.getAliasTypeArguments();
}
