// Turns an element's options into plain data. Standard ones are decoded already. Custom ones are extensions, which lie
// in the unknown fields, and are read here by what the model says of their types.
import { fieldsOf } from "../../runtime/fields.js";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import * as scalars from "../../runtime/wire/read-scalars.js";
import type { Reader } from "../../runtime/wire/reader.js";
import type { AnyMessageType } from "../../runtime/wire/table.js";
import { DELIMITED } from "../../runtime/wire/wire-type.js";
import type { Extension, Field, FieldType, Message, Options, OptionValue, ScalarName } from "./model.js";
import { messageIn, readerOf, recordsIn, type WireRecord } from "./records.js";

/** Each extension of a run, by `extensionKey`. */
export type ExtensionIndex = ReadonlyMap<string, Extension>;

type Entry = [name: string, value: OptionValue];

const NO_OPTIONS: Options = Object.freeze({});
/** Reads as the zero value of any type. */
const ZERO: WireRecord = { wireType: DELIMITED, bytes: new Uint8Array(8) };

const READERS: Record<ScalarName, (reader: Reader) => OptionValue> = {
  double: scalars.readDouble,
  float: scalars.readFloat,
  int32: scalars.readInt32,
  uint32: scalars.readUint32,
  sint32: scalars.readSint32,
  fixed32: scalars.readFixed32,
  sfixed32: scalars.readSfixed32,
  int64: scalars.readInt64,
  uint64: scalars.readUint64,
  sint64: scalars.readSint64,
  fixed64: scalars.readFixed64,
  sfixed64: scalars.readSfixed64,
  bool: scalars.readBool,
  string: scalars.readLooseString,
  bytes: scalars.readBytes,
};

export function extensionKey(extendee: string, number: number): string {
  return `${extendee} ${number}`;
}

/** `options` is a message of `type`, such as `google.protobuf.FieldOptions`. */
export function decodeOptions(type: AnyMessageType, options: object | undefined, extensions: ExtensionIndex): Options {
  if (options === undefined) return NO_OPTIONS;
  const message = options as Record<string, OptionValue | undefined> & { $unknown?: Uint8Array };
  const standard = fieldsOf(type).flatMap(({ name, protoName, type: held }): Entry[] => {
    const value = message[name];
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
    const plain = (one: OptionValue): OptionValue =>
      held.kind === "message" ? decodeOptions(held.message, one as object, extensions) : one;
    return [[lowerCamel(protoName), Array.isArray(value) ? Object.freeze(value.map(plain)) : plain(value)]];
  });
  const custom = readExtensions(type.typeName, recordsIn(message.$unknown), extensions);
  return Object.freeze(Object.fromEntries([...standard, ...custom]));
}

/** The value of an option that is a message, or else no options. */
export function nested(value: OptionValue | undefined): Options {
  return typeof value === "object" && !Array.isArray(value) && !(value instanceof Uint8Array)
    ? (value as Options)
    : NO_OPTIONS;
}

function readExtensions(extendee: string, records: Map<number, WireRecord[]>, extensions: ExtensionIndex): Entry[] {
  return [...records].flatMap(([number, own]): Entry[] => {
    const extension = extensions.get(extensionKey(extendee, number));
    return extension === undefined ? [] : [[extension.fullName, readField(extension, own, extensions)]];
  });
}

function readMessage({ fullName, fields }: Message, bytes: Uint8Array, extensions: ExtensionIndex): Options {
  const records = recordsIn(bytes);
  const entries = fields.flatMap((field): Entry[] => {
    const own = records.get(field.number);
    if (own === undefined) return [];
    const value = readField(field, own, extensions);
    return isUnset(field, value) ? [] : [[lowerCamel(field.protoName), value]];
  });
  return Object.freeze(Object.fromEntries([...entries, ...readExtensions(fullName, records, extensions)]));
}

/** A field without presence is unset when it holds its zero value. */
function isUnset({ hasPresence, cardinality, type }: Field, value: OptionValue): boolean {
  if (hasPresence || cardinality === "map") return false;
  if (typeof value === "object") return value.length === 0;
  return Object.is(value, readValue(type, ZERO, new Map()));
}

function readField(field: Field | Extension, records: readonly WireRecord[], extensions: ExtensionIndex): OptionValue {
  const { type, mapKey } = field;
  if (mapKey !== undefined) {
    const entries = records.map((record): Entry => {
      const entry = recordsIn(messageIn([record]));
      const key = READERS[mapKey](readerOf((entry.get(1)?.at(-1) ?? ZERO).bytes));
      return [String(key), readValue(type, entry.get(2)?.at(-1) ?? ZERO, extensions)];
    });
    return Object.freeze(Object.fromEntries(entries));
  }
  if (field.cardinality === "list")
    return Object.freeze(records.flatMap((record) => readElements(type, record, extensions)));
  if (type.kind === "message") return readMessage(type.message, messageIn(records), extensions);
  return readValue(type, records.at(-1) ?? ZERO, extensions);
}

function readElements(type: FieldType, record: WireRecord, extensions: ExtensionIndex): OptionValue[] {
  const isPackable =
    type.kind === "enum" || (type.kind === "scalar" && type.scalar !== "string" && type.scalar !== "bytes");
  if (!isPackable || record.wireType !== DELIMITED) return [readValue(type, record, extensions)];
  const values: OptionValue[] = [];
  const reader = readerOf(record.bytes);
  for (reader.enter(); reader.more(); ) values.push(readSimple(type, reader));
  return values;
}

function readValue(type: FieldType, record: WireRecord, extensions: ExtensionIndex): OptionValue {
  if (type.kind === "message") return readMessage(type.message, messageIn([record]), extensions);
  return readSimple(type, readerOf(record.bytes));
}

function readSimple(type: Exclude<FieldType, { kind: "message" }>, reader: Reader): OptionValue {
  if (type.kind === "scalar") return READERS[type.scalar](reader);
  const number = scalars.readInt32(reader);
  return type.enum.values.find((value) => value.number === number)?.protoName ?? number;
}
