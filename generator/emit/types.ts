// The TypeScript types of fields: as the codec handles them ("wire"), and as users see them.
import type { Output, Reference } from "../customizers/customizer.js";
import type { Enum, Extension, Field, Message, Oneof, ScalarName } from "../model/model.js";
import { WELL_KNOWN_MODULE } from "../model/origins.js";
import { runtimeType } from "./runtime.js";
import { SCALAR_KINDS } from "./scalars.js";
import { quote } from "./syntax.js";

export type AnyField = Field | Extension;

const JSON_TYPES: Record<string, string> = { Struct: "JsonObject", Value: "JsonValue" };

export function memberType(member: AnyField | Oneof, out: Output): string {
  if (member.kind === "oneof") return oneofAlternatives(member, out).join(" | ");
  if (member.cardinality === "list") return `${elementType(member, out)}[]`;
  if (member.mapKey !== undefined) {
    const value = elementType(member, out);
    if (member.maps === "record") return `{ [key: string]: ${value} }`;
    return `${out.global("Map").asType}<${scalarType(member.mapKey, member.int64, out)}, ${value}>`;
  }
  const mayBeUnset = member.hasPresence && !member.required && !(member.kind === "field" && member.oneof);
  return elementType(member, out) + (mayBeUnset ? " | undefined" : "");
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
    return `${out.global("Map").asType}<${scalarType(field.mapKey, "bigint", out)}, ${element}>`;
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

export function zeroNames(enumeration: Enum): string[] {
  return enumeration.values.filter((value) => value.number === 0).map((value) => quote(value.protoName));
}

export function isNonzeroEnum(field: AnyField): boolean {
  return field.required && field.type.kind === "enum" && field.cardinality === "singular" && !field.hasPresence;
}

function elementType(field: AnyField, out: Output): string {
  const { convert, type } = field;
  if (convert === "date") return out.global("Date").asType;
  if (convert === "unwrap") return scalarType(wrappedScalar(field), field.int64, out);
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
  if (type.kind === "scalar") return scalarType(type.scalar, field.int64, out);
  if (type.kind === "enum" && isNonzeroEnum(field)) return enumType(field, type.enum, zeroNames(type.enum), out);
  return wireElementType(field, out);
}

function wireElementType(field: AnyField, out: Output): string {
  const { type } = field;
  if (type.kind === "scalar") return scalarType(type.scalar, "bigint", out);
  return type.kind === "enum" ? enumType(field, type.enum, [], out) : messageRef(field, type.message, out).asType;
}

function enumType(field: AnyField, enumeration: Enum, without: readonly string[], out: Output): string {
  const excluded =
    field.rejectsUnrecognized && enumeration.open ? [...without, runtimeType(out, "Unrecognized")] : without;
  const name = out.ref(enumeration).asType;
  return excluded.length === 0 ? name : `${out.global("Exclude").asType}<${name}, ${excluded.join(" | ")}>`;
}

function scalarType(scalar: ScalarName, int64: Field["int64"], out: Output): string {
  const kind = SCALAR_KINDS[scalar];
  if (kind === "bytes") return out.global("Uint8Array").asType;
  if (kind === "bigint") return int64;
  return kind === "integer" || kind === "float" ? "number" : kind;
}
