// Does at run time what `emit/read.ts` prints.
import { isUtf8 } from "node:buffer";
import { entryTagsOf, isPackable, keyOf, type Member, packedTagOf, tagOf } from "../../generator/emit/codec-plan.js";
import { type AnyField, isNonzeroEnum } from "../../generator/emit/types.js";
import { shortestFloat } from "../../runtime/reflect/float.js";
import type { OneofValue } from "../../runtime/reflect/values.js";
import * as $ from "../../runtime/v1.js";
import type { Read } from "../../runtime/wire/read-fields.js";
import { Reader } from "../../runtime/wire/reader.js";
import type { ScalarName } from "../../runtime/wire/table.js";
import type { Mismatches } from "./mismatches.js";
import { absentValue, type Bound, runtimeFunction, type Values } from "./values.js";

type Step = (reader: Reader, values: Values) => void;

export function readerOf(
  fields: readonly Bound[],
  mismatches: Mismatches | undefined,
  onUnknown: (bytes: Uint8Array) => void,
): (reader: Reader) => Values {
  const steps = new Map(fields.flatMap((bound) => stepsOf(bound, mismatches)));
  const members = [...new Set(fields.map(({ field }): Member => (field.kind === "field" && field.oneof) || field))];
  const template: Values = Object.fromEntries(members.map((member) => [keyOf(member), absentOf(member)]));
  const keysOf = (cardinality: string): string[] =>
    fields.filter(({ field }) => field.cardinality === cardinality).map(({ field }) => keyOf(field));
  const [lists, maps] = [keysOf("list"), keysOf("map")];
  const required = members.filter(
    (member) => member.required && (member.kind === "oneof" || member.hasPresence || isNonzeroEnum(member)),
  );

  return (reader) => {
    const values = { ...template };
    for (const key of lists) values[key] = [];
    for (const key of maps) values[key] = new Map();
    const unknownStart = reader.unknown?.pos ?? 0;
    const noted = mismatches?.mark() ?? 0;
    try {
      while (reader.more()) {
        const step = steps.get(reader.tag());
        if (step) step(reader, values);
        else reader.keep();
      }
    } catch (error) {
      // Decoding may start over, with the parts of a message merged. What one part lacked, another may have.
      mismatches?.forgetSince(noted);
      throw error;
    }
    if (reader.unknown && reader.unknown.pos > unknownStart) onUnknown(reader.unknown.copyOut(unknownStart));
    for (const member of required) if (values[keyOf(member)] === absentOf(member)) mismatches?.missing(member.fullName);
    return values;
  };
}

function absentOf(member: Member): unknown {
  return member.kind === "oneof" ? undefined : absentValue(member);
}

function stepsOf({ field, type }: Bound, mismatches: Mismatches | undefined): [tag: number, step: Step][] {
  const [tag, key] = [tagOf(field), keyOf(field)];
  const read = valueReader(field, mismatches);
  if (field.kind === "field" && field.oneof) {
    const oneof = field.oneof.name;
    const step: Step = (reader, values) => {
      const value = read(reader, type as never, (values[oneof] as OneofValue | undefined)?.case === key);
      if (value !== undefined) values[oneof] = { case: key, value };
    };
    return [[tag, step]];
  }
  const assign = (next: (reader: Reader, held: never) => unknown): Step => {
    return (reader, values) => {
      values[key] = next(reader, values[key] as never) ?? values[key];
    };
  };
  if (field.cardinality === "singular") return [[tag, assign((reader, held) => read(reader, type as never, held))]];
  if (field.mapKey) {
    const [keyTag, valueTag] = entryTagsOf(field, field.mapKey);
    const readKey = scalarReader(field.mapKey, field, mismatches);
    const step = assign((reader, map) => {
      const start = reader.pos;
      $.readEntry(reader, map, keyTag, readKey, valueTag, read, type);
      for (const found of tagsInEntry(reader, start)) {
        if (found !== keyTag && found !== valueTag) mismatches?.strayInEntry(field.fullName, found >>> 3);
      }
    });
    return [[tag, step]];
  }
  const steps: [number, Step][] = [[tag, assign((reader, list) => $.readElement(reader, list, read, type))]];
  if (isPackable(field)) steps.push([packedTagOf(field), assign(packedReader(field, read, type))]);
  return steps;
}

/** An entry keeps no unknown fields, so only a second look finds them. */
function tagsInEntry({ input, depthLeft }: Reader, start: number): number[] {
  const entry = new Reader(input, depthLeft);
  const tags: number[] = [];
  entry.pos = start;
  for (entry.enter(); entry.more(); entry.skip()) tags.push(entry.tag());
  return tags;
}

function packedReader(
  { type: held }: AnyField,
  read: Read,
  type: unknown,
): (reader: Reader, list: unknown[]) => unknown {
  // Floats are shortened one by one.
  if (held.kind === "scalar" && held.scalar !== "float") return runtimeFunction("readPacked", held.scalar);
  return (reader, list) => $.readPacked(reader, list, read, type);
}

function valueReader(field: AnyField, mismatches: Mismatches | undefined): Read {
  const { type } = field;
  if (type.kind === "scalar") return scalarReader(type.scalar, field, mismatches);
  return type.kind === "message" ? $.readMessage : type.enum.open ? $.readEnum : $.readClosedEnum;
}

function scalarReader(scalar: ScalarName, field: AnyField, mismatches: Mismatches | undefined): Read {
  // 0.1 rather than 0.10000000149011612, which is the same float.
  if (scalar === "float") return (reader) => shortestFloat($.readFloat(reader));
  if (scalar === "bytes") return $.readBytesView;
  if (scalar !== "string" || field.validatesUtf8) return runtimeFunction("read", scalar);
  return (reader) => {
    const bytes = $.readBytesView(reader);
    if (!isUtf8(bytes)) mismatches?.invalidText(field.fullName);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  };
}
