// The TypeScript types of fields: as the codec handles them ("wire"), and as users see them.
import type { Output, Reference } from "../customizers/customizer.js";
import type { Enum, Extension, Field, Message, Oneof, ScalarName } from "../model/model.js";
import { WELL_KNOWN_MODULE } from "../model/origins.js";
import { runtimeType } from "./runtime.js";
import { SCALAR_KINDS } from "./scalars.js";
import { quote } from "./syntax.js";

export type AnyField = Field | Extension;

const JSON_TYPES: Record<string, string> = { Struct: "JsonObject", Value: "JsonValue" };

/** The type of a message's key, as users see it. */
export function memberType(member: AnyField | Oneof, out: Output): string {
  if (member.kind === "oneof") return oneofAlternatives(member, out).join(" | ");
  const mayBeUnset = member.hasPresence && !member.required && !(member.kind === "field" && member.oneof);
  return collectionType(member, elementType(member, out), out) + (mayBeUnset ? " | undefined" : "");
}

/** The field's list or map of `element`, or for a singular field `element` itself. */
export function collectionType(field: AnyField, element: string, out: Output): string {
  if (field.mapKey === undefined) return field.cardinality === "list" ? `${element}[]` : element;
  if (field.maps === "record") return `{ [key: string]: ${element} }`;
  return `${out.global("Map").asType}<${scalarType(field.mapKey, field, out)}, ${element}>`;
}

/** One for each field, and then `undefined` unless the oneof is required. */
export function oneofAlternatives(oneof: Oneof, out: Output): string[] {
  const cases = oneof.fields.map((field) => `{ case: ${quote(field.name)}; value: ${elementType(field, out)} }`);
  return oneof.required ? cases : [...cases, "undefined"];
}

/** The whole field before any conversion, without `undefined`. */
export function wireType(field: AnyField, out: Output): string {
  const element = wireElementType(field, out);
  if (field.mapKey !== undefined)
    return `${out.global("Map").asType}<${wireScalarType(field.mapKey, field, out)}, ${element}>`;
  return field.cardinality === "list" ? `${element}[]` : element;
}

/** The built-in conversions expect the well-known types as they ship, whatever this run makes of them. */
export function messageRef(field: AnyField, message: Message, out: Output): Reference {
  return typeof field.convert === "string" ? out.import(message.name, WELL_KNOWN_MODULE) : out.ref(message);
}

/** The scalar inside a wrapper such as `google.protobuf.Int64Value`. */
export function wrappedScalar({ type }: AnyField): ScalarName {
  const inner = type.kind === "message" ? type.message.fields[0]?.type : undefined;
  return inner?.kind === "scalar" ? inner.scalar : "string";
}

/** The names of an enum's zero value, quoted. With aliases there are several. */
export function zeroNames(enumeration: Enum): string[] {
  return enumeration.values.filter((value) => value.number === 0).map((value) => quote(value.protoName));
}

/** Whether it is a required enum without presence, whose type therefore lacks the zero value. */
export function isNonzeroEnum(field: AnyField): boolean {
  return field.required && field.type.kind === "enum" && field.cardinality === "singular" && !field.hasPresence;
}

/** One value as users see it: that of a singular field, an element of a list, or a value of a map. */
export function elementType(field: AnyField, out: Output): string {
  const { convert, type } = field;
  if (convert === "date") return out.global("Date").asType;
  if (convert === "unwrap") return scalarType(wrappedScalar(field), field, out);
  if (convert === "json") {
    const name = JSON_TYPES[type.kind === "message" ? type.message.protoName : ""];
    return name === undefined ? `${runtimeType(out, "JsonValue")}[]` : runtimeType(out, name);
  }
  const plain = unconvertedType(field, out);
  if (convert === undefined) return plain;
  return `${runtimeType(out, "Converted")}<typeof ${out.import(convert.name, convert.from).asValue}, ${plain}>`;
}

function unconvertedType(field: AnyField, out: Output): string {
  const { type } = field;
  if (type.kind === "scalar") return scalarType(type.scalar, field, out);
  if (type.kind === "enum" && isNonzeroEnum(field)) return enumType(field, type.enum, zeroNames(type.enum), out);
  return wireElementType(field, out);
}

function wireElementType(field: AnyField, out: Output): string {
  const { type } = field;
  if (type.kind === "scalar") return wireScalarType(type.scalar, field, out);
  return type.kind === "enum" ? enumType(field, type.enum, [], out) : messageRef(field, type.message, out).asType;
}

function enumType(field: AnyField, enumeration: Enum, without: readonly string[], out: Output): string {
  const excluded =
    field.rejectsUnrecognized && enumeration.open ? [...without, runtimeType(out, "Unrecognized")] : without;
  const name = out.ref(enumeration).asType;
  return excluded.length === 0 ? name : `${out.global("Exclude").asType}<${name}, ${excluded.join(" | ")}>`;
}

function wireScalarType(scalar: ScalarName, { bytes }: AnyField, out: Output): string {
  return scalarType(scalar, { int64: "bigint", bytes }, out);
}

function scalarType(scalar: ScalarName, { int64, bytes }: Pick<Field, "int64" | "bytes">, out: Output): string {
  const kind = SCALAR_KINDS[scalar];
  if (kind === "bytes") {
    const buffer = bytes === "arrayBuffer" ? `<${out.global("ArrayBuffer").asType}>` : "";
    return out.global("Uint8Array").asType + buffer;
  }
  if (kind === "bigint") return int64;
  return kind === "integer" || kind === "float" ? "number" : kind;
}
