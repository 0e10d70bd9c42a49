import {
  create,
  type DescExtension,
  type DescField,
  type DescMessage,
  fromJson,
  getExtension,
  isMessage,
  type JsonValue,
  type Message,
  type Registry,
  ScalarType,
} from "@bufbuild/protobuf";
import { isReflectMessage, type ReflectMessage, reflect } from "@bufbuild/protobuf/reflect";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import type { Options, OptionValue } from "./model.js";

const NO_OPTIONS: Options = Object.freeze({});

export function decodeOptions(schema: DescMessage, options: Message | undefined, registry: Registry): Options {
  return options === undefined ? NO_OPTIONS : plainMessage(reflect(schema, options), registry);
}

function plainMessage(message: ReflectMessage, registry: Registry): Options {
  const entries = message.fields
    .filter((field) => message.isSet(field))
    .map((field): [string, OptionValue] => [lowerCamel(field.name), plainField(message, field, registry)]);
  for (const number of new Set(message.getUnknown()?.map((unknown) => unknown.no))) {
    const extension = registry.getExtensionFor(message.desc, number);
    if (extension === undefined) continue;
    const value = getExtension(message.message, extension);
    const plain = (element: unknown): OptionValue => plainValue(element, extension, registry);
    entries.push([extension.typeName, Array.isArray(value) ? Object.freeze(value.map(plain)) : plain(value)]);
  }
  return Object.freeze(Object.fromEntries(entries));
}

function plainField(message: ReflectMessage, field: DescField, registry: Registry): OptionValue {
  const plain = (value: unknown): OptionValue => plainValue(value, field, registry);
  switch (field.fieldKind) {
    case "list":
      return Object.freeze(Array.from(message.get(field), plain));
    case "map":
      return Object.freeze(
        Object.fromEntries(Array.from(message.get(field), ([key, value]) => [`${key}`, plain(value)])),
      );
    default:
      return plain(message.get(field));
  }
}

function plainValue(value: unknown, field: DescField | DescExtension, registry: Registry): OptionValue {
  if (isReflectMessage(value)) return plainMessage(value, registry);
  if (field.message) return plainMessage(reflect(field.message, asMessage(field.message, value)), registry);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value === "string" && field.scalar !== ScalarType.STRING) return BigInt(value);
  return field.enum?.value[value as number]?.name ?? (value as OptionValue);
}

/** `getExtension` turns a Struct into JSON and unwraps a wrapper, unlike reflection one level further down. */
function asMessage(schema: DescMessage, value: unknown): Message {
  if (isMessage(value, schema)) return value;
  return schema.typeName === "google.protobuf.Struct"
    ? fromJson(schema, value as JsonValue)
    : create(schema, { value });
}

/** The value of an option that is a message, or else no options. */
export function nested(value: OptionValue | undefined): Options {
  return typeof value === "object" && !Array.isArray(value) && !(value instanceof Uint8Array)
    ? (value as Options)
    : NO_OPTIONS;
}
