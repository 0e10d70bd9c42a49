// Reads what a descriptor says of a field or an extension.
import { type DescExtension, type DescField, isFieldSet, ScalarType } from "@bufbuild/protobuf";
import * as wkt from "@bufbuild/protobuf/wkt";
import { type Context, type Declared, lookUp } from "./context.js";
import type { Element } from "./element.js";
import type * as model from "./model.js";

const BUF_VALIDATE = 1159;

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

type FieldFacts = Omit<model.Field, keyof Element | "kind" | "file" | "parent" | "oneof">;

/** What depends on settings starts at its default. */
export function fieldFacts(desc: DescField | DescExtension, context: Context): FieldFacts {
  const { fieldKind, presence } = desc;
  const isSingular = fieldKind !== "list" && fieldKind !== "map";
  return {
    number: desc.number,
    jsonName: desc.jsonName,
    cardinality: isSingular ? "singular" : fieldKind,
    type: fieldType(desc, context),
    mapKey: desc.fieldKind === "map" ? scalarName(desc.mapKey) : undefined,
    hasPresence: isSingular && presence !== wkt.FeatureSet_FieldPresence.IMPLICIT,
    required: false,
    omittable: false,
    packed: desc.fieldKind === "list" && desc.packed,
    validatesUtf8: desc.utf8Validation,
    rejectsUnrecognized: false,
    defaultValue: defaultOf(desc),
    int64: "bigint",
    bytes: "copy",
    maps: "map",
    redact: false,
    convert: undefined,
  };
}

export function declaredOf({ proto, presence }: DescField | DescExtension, file: model.File): Declared {
  return {
    required: presence === wkt.FeatureSet_FieldPresence.LEGACY_REQUIRED,
    isValidated: proto.options?.$unknown?.some(({ no }) => no === BUF_VALIDATE) === true,
    markedOptional:
      proto.proto3Optional ||
      file.edition === "proto2" ||
      proto.options?.features?.fieldPresence === wkt.FeatureSet_FieldPresence.EXPLICIT,
    int64: ([undefined, "string", "number"] as const)[proto.options?.jstype ?? 0],
    redact: proto.options?.debugRedact === true,
  };
}

function fieldType(desc: DescField | DescExtension, context: Context): model.FieldType {
  if (desc.enum) return { kind: "enum", enum: lookUp(context.enums, desc.enum.typeName) };
  if (desc.scalar) return { kind: "scalar", scalar: scalarName(desc.scalar) };
  const message = lookUp(context.messages, desc.message.typeName);
  return { kind: "message", message, delimited: "delimitedEncoding" in desc && desc.delimitedEncoding };
}

function scalarName(type: ScalarType): model.ScalarName {
  return ScalarType[type].toLowerCase() as model.ScalarName;
}

function defaultOf(desc: DescField | DescExtension): model.Field["defaultValue"] {
  if (desc.fieldKind === "enum") return desc.proto.defaultValue || undefined;
  if (desc.fieldKind !== "scalar") return undefined;
  // Not the library's reading, which drops quotes.
  if (desc.scalar === ScalarType.BYTES && isFieldSet(desc.proto, wkt.FieldDescriptorProtoSchema.field.defaultValue))
    return unescapeBytes(desc.proto.defaultValue);
  const value = desc.getDefaultValue();
  return desc.longAsString && typeof value === "string" && /64$/.test(scalarName(desc.scalar)) ? BigInt(value) : value;
}

/** A descriptor holds the default of a `bytes` field with the escapes of C. */
function unescapeBytes(text: string): Uint8Array {
  const escaped = Buffer.from(text).toString("latin1");
  return Uint8Array.from(
    escaped.matchAll(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))|./gs),
    ([whole, octal, hex, sign]) => {
      if (octal !== undefined) return Number.parseInt(octal, 8);
      if (hex !== undefined) return Number.parseInt(hex, 16);
      return ESCAPES[sign ?? ""] ?? (sign ?? whole).charCodeAt(0);
    },
  );
}
