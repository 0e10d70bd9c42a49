// Reads what a descriptor says of a field or an extension.
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { type Context, type Declared, lookUp } from "./context.js";
import type { descriptor } from "./descriptors.js";
import type { Element } from "./element.js";
import type { Features } from "./features.js";
import type * as model from "./model.js";
import { recordsIn } from "./records.js";

type Proto = descriptor.FieldDescriptorProto;
type FieldFacts = Omit<model.Field, keyof Element | "kind" | "parent" | "oneof">;

const BUF_VALIDATE = 1159;
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const NOT_FINITE: Record<string, number> = { inf: Infinity, "-inf": -Infinity };
const JS_TYPES = { JS_NORMAL: undefined, JS_STRING: "string", JS_NUMBER: "number" } as const;

/** `features` are the field's own. What depends on settings starts at its default. */
export function fieldFacts(proto: Proto, features: Features, file: model.File, context: Context): FieldFacts {
  const isRepeated = proto.label === "LABEL_REPEATED";
  const entry = isRepeated ? context.mapEntries.get(referenced(proto.typeName)) : undefined;
  const [key, value] = [1, 2].map((wanted) => entry?.field.find(({ number }) => number === wanted));
  // A map's entries and values are length-prefixed, whatever the features say.
  const type = fieldType(value ?? proto, entry === undefined && features.messageEncoding === "DELIMITED", context);
  const isPackable =
    type.kind === "enum" || (type.kind === "scalar" && type.scalar !== "string" && type.scalar !== "bytes");
  const isAlwaysTracked = type.kind === "message" || proto.oneofIndex !== undefined || Boolean(proto.extendee);
  return {
    file,
    number: proto.number ?? 0,
    jsonName: proto.jsonName ?? lowerCamel(proto.name ?? ""),
    cardinality: entry ? "map" : isRepeated ? "list" : "singular",
    type,
    mapKey: key && scalarName(key),
    hasPresence: !isRepeated && (isAlwaysTracked || features.fieldPresence !== "IMPLICIT"),
    required: false,
    omittable: false,
    packed:
      isRepeated && !entry && isPackable && (proto.options?.packed ?? features.repeatedFieldEncoding === "PACKED"),
    validatesUtf8: features.utf8Validation === "VERIFY",
    rejectsUnrecognized: false,
    defaultValue: defaultOf(proto.defaultValue, type),
    int64: "bigint",
    bytes: "copy",
    maps: "map",
    redact: false,
    convert: undefined,
  };
}

export function declaredOf({ label, proto3Optional, options }: Proto, features: Features, file: model.File): Declared {
  return {
    required: label === "LABEL_REQUIRED" || features.fieldPresence === "LEGACY_REQUIRED",
    isValidated: options?.$unknown !== undefined && recordsIn(options.$unknown).has(BUF_VALIDATE),
    markedOptional: proto3Optional || file.edition === "proto2" || options?.features?.fieldPresence === "EXPLICIT",
    int64: JS_TYPES[options?.jstype ?? "JS_NORMAL"],
    redact: options?.debugRedact === true,
  };
}

/** The full name in a descriptor's reference to a type, which starts with a dot. */
export function referenced(typeName = ""): string {
  return typeName[0] === "." ? typeName.slice(1) : typeName;
}

function fieldType(proto: Proto, isDelimited: boolean, context: Context): model.FieldType {
  if (proto.type === "TYPE_ENUM") return { kind: "enum", enum: lookUp(context.enums, referenced(proto.typeName)) };
  if (proto.type !== "TYPE_MESSAGE" && proto.type !== "TYPE_GROUP")
    return { kind: "scalar", scalar: scalarName(proto) };
  const message = lookUp(context.messages, referenced(proto.typeName));
  return { kind: "message", message, delimited: isDelimited || proto.type === "TYPE_GROUP" };
}

function scalarName({ type = "TYPE_DOUBLE" }: Proto): model.ScalarName {
  return type.slice("TYPE_".length).toLowerCase() as model.ScalarName;
}

function defaultOf(text: string | undefined, type: model.FieldType): model.Field["defaultValue"] {
  if (text === undefined || type.kind !== "scalar" || type.scalar === "string") return text;
  if (type.scalar === "bytes") return unescapeBytes(text);
  if (type.scalar === "bool") return text === "true";
  return type.scalar.endsWith("64") ? BigInt(text) : (NOT_FINITE[text] ?? Number(text));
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
