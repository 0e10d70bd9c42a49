// The `thirdParty` setting: builds a whole message from the keys that matter to the caller.
import { type FieldInfo, fieldsOf } from "./fields.js";
import { tableOf } from "./wire/enum.js";
import type { AnyMessageType } from "./wire/table.js";

/** What the type of a third-party message gains. `Init` is the message with its optional keys left optional. */
export interface ThirdParty<T, Init> {
  /**
   * Builds a whole message, with zero values for the keys that are left out. It does the same for the third-party and
   * well-known messages inside. Throws a `TypeError` for a key that is no field, and for a missing required field.
   */
  readonly sparse: (init: Init) => T;
}

/** A well-known message, such as a `Timestamp`, as `sparse` takes it: each key may be left out, at any depth. */
export type SparseWellKnown<T> = T extends readonly (infer Element)[]
  ? SparseWellKnown<Element>[]
  : T extends Map<infer Key, infer Value>
    ? Map<Key, SparseWellKnown<Value>>
    : T extends { case: infer Case; value: infer Value }
      ? { case: Case; value: SparseWellKnown<Value> }
      : "$brand" extends keyof T
        ? T extends { namePart: string } // The only one with required fields.
          ? T
          : { [Key in keyof T]?: SparseWellKnown<T[Key]> | undefined }
        : T;

type Keyed = Record<string, unknown>;
type Case = { readonly case: string; readonly value: unknown };
/** Whether a message field holds what a converter made of its messages, such as a `Date`. */
type IsConverted = (field: FieldInfo) => boolean;

/**
 * Adds `sparse` to a message type; the annotation of the generated const gives it its types.
 * `converted` has the numbers of the message fields that a converter gave another type.
 */
export function thirdParty<Type extends AnyMessageType>(
  type: Type,
  converted: readonly number[] = [],
): Type & ThirdParty<never, unknown> {
  const isConverted: IsConverted = ({ number }) => converted.includes(number);
  return Object.assign(type, { sparse: (init: unknown) => fill(type, init, isConverted) as never });
}

function fill(type: AnyMessageType, init: unknown, isConverted: IsConverted): Keyed {
  if (Object.prototype.toString.call(init) !== "[object Object]") throw refusal(type, "needs an object");
  const given = init as Keyed;
  const message: Keyed = {};
  for (const field of fieldsOf(type)) {
    const { name, protoName, required } = field.oneof ?? field;
    const value = given[name];
    if (value === undefined) {
      if (required) throw refusal(type, `needs the required field ${protoName}`);
      message[name] = zeroValue(field);
    } else if (field.oneof === undefined) {
      message[name] = isConverted(field) ? value : fillField(field, value);
    } else if ((value as Case | null)?.case === field.name && !isConverted(field)) {
      message[name] = { case: field.name, value: fillField(field, (value as Case).value) };
    } else message[name] ??= value;
  }
  for (const key of Object.keys(given)) {
    if (given[key] === undefined || Object.prototype.propertyIsEnumerable.call(message, key)) continue;
    // tsc finds a misspelt key only in a literal that is written in place, and not at all in JavaScript.
    if (key !== "$unknown" && key !== "$brand") throw refusal(type, `has no field "${key}"`);
    message[key] = given[key];
  }
  return message;
}

function fillField({ type, cardinality }: FieldInfo, value: unknown): unknown {
  const sparse = type.kind === "message" ? sparseOf(type.message) : undefined;
  if (sparse === undefined) return value;
  if (cardinality === "singular") return sparse(value);
  // What is no list or map at all is left to `encode`, which names the field.
  if (typeof value !== "object" || value === null) return value;
  if (cardinality === "list") return Array.isArray(value) ? value.map((element) => sparse(element)) : value;
  const fillEntry = ([key, element]: [unknown, unknown]): [unknown, unknown] => [key, sparse(element)];
  return Symbol.iterator in value
    ? new Map(Array.from(value as Map<unknown, unknown>, fillEntry))
    : Object.fromEntries(Object.entries(value).map(fillEntry));
}

/** `undefined` for a message of the user's own, which is passed on as it is. */
function sparseOf(type: AnyMessageType): ((init: unknown) => unknown) | undefined {
  if ("sparse" in type) return (type as ThirdParty<unknown, unknown>).sparse;
  if (!type.typeName.startsWith("google.protobuf.")) return undefined;
  return (init) => fill(type, init, ({ $converter }) => $converter !== undefined);
}

/** What `decode` gives for a field that is absent. */
function zeroValue(field: FieldInfo): unknown {
  if (field.hasPresence) return undefined;
  const wire = wireZero(field);
  return field.$converter ? field.$converter.decode(wire) : wire;
}

function wireZero({ cardinality, type }: FieldInfo): unknown {
  if (cardinality !== "singular") return cardinality === "list" ? [] : new Map();
  if (type.kind !== "scalar") return type.kind === "enum" ? tableOf(type.enum).names[0] : undefined;
  if (type.scalar === "string") return "";
  if (type.scalar === "bytes") return new Uint8Array(0);
  if (type.scalar === "bool") return false;
  return type.scalar.endsWith("64") ? 0n : 0;
}

function refusal(type: AnyMessageType, problem: string): TypeError {
  return new TypeError(`sparse: ${type.typeName} ${problem}`);
}
