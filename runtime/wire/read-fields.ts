// Enums, lists, maps, and the fields that must or must not be there.
import { tableOf } from "./enum.js";
import { inElement, missingField } from "./fault.js";
import { readInt32 } from "./read-scalars.js";
import { failAt, Reader, stash } from "./reader.js";
import type { AnyEnumType } from "./table.js";
import { END_GROUP } from "./wire-type.js";

/**
 * Any of the `read` functions. `type` is the const that those of enums and messages take. `earlier` is the value that
 * the field already has, and `null` for a new element of a list or map.
 */
export type Read = (reader: Reader, type: never, earlier: unknown) => unknown;

/** Reads an open enum: the name of the number, or else the number itself. */
export function readEnum<T>(reader: Reader, type: AnyEnumType): T {
  const number = readInt32(reader);
  return (tableOf(type).names[number] ?? number) as T;
}

/** Reads a closed enum. A number without a name goes to the unknown fields, and gives `undefined`. */
export function readClosedEnum<T>(reader: Reader, type: AnyEnumType): T {
  const { lastTag, pos } = reader;
  const value = readEnum(reader, type);
  if (typeof value === "string") return value as T;
  reader.more();
  // A number from a packed run is kept as an unpacked field too.
  stash(reader, lastTag - (lastTag & 7), pos);
  return undefined as T;
}

/** Reads an enum, and fails on a number without a name. */
export function readKnownEnum<T>(reader: Reader, type: AnyEnumType): T {
  const start = reader.pos;
  const value = readEnum(reader, type);
  if (typeof value === "string") return value as T;
  reader.more();
  return failAt(reader, start, `is not a value of ${tableOf(type).typeName}`, { subject: `${value}` });
}

/** Reads one element of a list, and returns the list. */
export function readElement<T>(reader: Reader, list: T[], read: Read, type?: unknown): T[] {
  const { lastTag } = reader;
  try {
    const value = read(reader, type as never, null) as T | undefined;
    if (value === undefined) return list;
    // A first `push` would reserve room for seventeen.
    if (list.length === 0) return [value];
    list.push(value);
    return list;
  } catch (error) {
    throw inElement(error, lastTag, list.length);
  }
}

/** Reads one entry of a map. */
export function readEntry(
  reader: Reader,
  map: Map<unknown, unknown>,
  keyTag: number,
  readKey: Read,
  valueTag: number,
  readValue: Read,
  type?: unknown,
): void {
  const { lastTag, end, groupEnd, pos } = reader;
  const mark = reader.unknown?.pos ?? 0;
  let key: unknown;
  let value: unknown = null;
  reader.enter();
  reader.groupEnd = 0;
  try {
    while (reader.more()) {
      const tag = reader.tag();
      if (tag === keyTag) key = readKey(reader, type as never, undefined);
      else if (tag === valueTag) value = readValue(reader, type as never, value);
      else reader.skip();
    }
    key ??= readZero(reader, readKey, type);
    if (value === null) value = readZero(reader, readValue, type);
  } catch (error) {
    throw inElement(error, lastTag, key);
  }
  reader.end = end;
  reader.groupEnd = groupEnd;
  if (reader.unknown) reader.unknown.pos = mark;
  // An entry whose value a closed enum does not know is unknown as a whole.
  if (value === undefined) stash(reader, lastTag, pos);
  else map.set(key, value);
}

/** Fails on a field that the message does not know. */
export function reject(reader: Reader): void {
  const { lastTag, pos } = reader;
  reader.skip();
  if ((lastTag & 7) === END_GROUP) return;
  // Skipping a group has read other tags.
  reader.lastTag = lastTag;
  failAt(reader, pos, `an unknown field, of wire type ${lastTag & 7}`, { code: "unknownField" });
}

/** Fails on a required member that is absent. Takes the number of a field, or the proto name of a oneof. */
export function missing(member: number | string): never {
  throw { ...missingField(0), path: [typeof member === "string" ? `.${member}` : member], provisional: true };
}

/** A required enum without presence: its zero value counts as absent. */
export function nonzero<T>(number: number, value: unknown, zero: string): T {
  return value === zero ? missing(number) : (value as T);
}

/** What an entry has in place of a missing key or value: zero bytes, read as that type. */
function readZero(reader: Reader, read: Read, type: unknown): unknown {
  return read(new Reader(new Uint8Array(8), reader.depthLeft, reader.budget), type as never, null);
}
