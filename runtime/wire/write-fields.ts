// Messages, enums, lists, maps, oneofs and unknown fields.
import { tableOf } from "./enum.js";
import { inElement, invalidValue, missingField } from "./fault.js";
import { isBytes, isMap } from "./platform.js";
import type { AnyEnumType, Codec } from "./table.js";
import { START_GROUP } from "./wire-type.js";
import { isInt32, writeInt32 } from "./write-scalars.js";
import type { Writer } from "./writer.js";

/** Any of the `write` functions. `type` is the const that those of enums and messages take. */
export type Write = (writer: Writer, tag: number, value: never, type: never) => void;

export interface Writable {
  readonly $codec: Pick<Codec<unknown>, "write">;
}

/** Writes a message, or a group if the tag starts one. */
export function writeMessage(writer: Writer, tag: number, message: unknown, type: Writable): void {
  const isGroup = (tag & 7) === START_GROUP;
  const start = writer.open(tag);
  const { setAside } = writer;
  // A group has no length.
  if (isGroup) writer.pos--;
  writer.body(tag, message, type.$codec);
  if (isGroup) writer.pos = writer.tag(tag + 1);
  else writer.close(start, setAside);
}

export function writeEnum(writer: Writer, tag: number, value: string | number, type: AnyEnumType): void {
  writeInt32(writer, tag, enumNumber(tag, type, value));
}

/** A required enum without presence: zero would read as absent. */
export function writeNonzeroEnum(writer: Writer, tag: number, value: string | number, type: AnyEnumType): void {
  const number = enumNumber(tag, type, value);
  if (number === 0) throw missingField(tag, ": the zero value counts as absent");
  writeInt32(writer, tag, number);
}

/** Writes a list that is not packed. */
export function writeList(writer: Writer, tag: number, list: readonly unknown[], write: Write, type?: unknown): void {
  if (!Array.isArray(list)) throw invalidValue(tag, list, "an array");
  let index = 0;
  try {
    for (; index < list.length; index++) write(writer, tag, list[index] as never, type as never);
  } catch (error) {
    throw inElement(error, tag, index);
  }
}

/**
 * Writes each entry as a small message of the key (`keyTag`) and the value (`valueTag`), in the map's order. Generated
 * code calls this through `v1.ts`, which freezes the signature. Plain parameters spare an options object on each call.
 */
export function writeMap(
  writer: Writer,
  tag: number,
  map: ReadonlyMap<unknown, unknown>,
  keyTag: number,
  writeKey: Write,
  valueTag: number,
  writeValue: Write,
  type?: unknown,
): void {
  if (!isMap(map)) throw invalidValue(tag, map, "a Map");
  if (map.size === 0) return;
  for (const entry of map) {
    const start = writer.open(tag);
    const { setAside } = writer;
    try {
      writeKey(writer, keyTag, entry[0] as never, type as never);
      writeValue(writer, valueTag, entry[1] as never, type as never);
    } catch (error) {
      throw inElement(error, tag, entry[0]);
    }
    writer.close(start, setAside);
  }
}

/** The `default` of a oneof's `switch`. It fails unless the oneof is unset and not required. */
export function noCase(oneof: string, value: unknown, required?: boolean): void {
  if (value === undefined && !required) return;
  const name = (value as { case?: unknown } | undefined)?.case;
  throw { ...invalidValue(0, name ?? value, "a case of the oneof"), path: [`.${oneof}`] };
}

/** Writes a message's `$unknown`, if it has any. */
export function writeUnknown(writer: Writer, fields: Uint8Array | undefined): void {
  if (fields === undefined) return;
  if (!isBytes(fields)) throw invalidValue(0, fields, "a Uint8Array in $unknown");
  writer.raw(fields);
}

/** The number of an enum's value. Fails on anything else. */
export function enumNumber(tag: number, type: AnyEnumType, value: unknown): number {
  const table = tableOf(type);
  const number = table.numbers.get(value as string);
  if (number !== undefined) return number;
  if (table.unnamed === "open" && isInt32(value)) return value;
  throw invalidValue(tag, value, `a value of ${table.typeName}`);
}
