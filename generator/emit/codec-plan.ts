// What the three parts of a codec (table, read, write) have to agree on.
import { DELIMITED, START_GROUP, VARINT, wireTypeOf } from "../../runtime/wire/wire-type.js";
import type { Output } from "../customizers/customizer.js";
import type { Message, Oneof, ScalarName } from "../model/model.js";
import { isIdentifier, RESERVED_WORDS } from "../model/names.js";
import { runtime } from "./runtime.js";
import { quote } from "./syntax.js";
import { type AnyField, messageRef } from "./types.js";

export type Member = AnyField | Oneof;

/** A message or extension, with the names that its generated codec uses. */
export interface CodecPlan {
  /** The TypeScript type of the messages. */
  readonly type: string;
  readonly members: readonly Member[];
  readonly fields: readonly AnyField[];
  readonly unknownFields: Message["unknownFields"];
  /** Whether a decoded message lacks its unset omittable keys, as a derived type expects. */
  readonly omitsUnset?: boolean;
  /** The names of the parameters: `r`, `w` and `m`, unless a type has one of them. */
  readonly reader: string;
  readonly writer: string;
  readonly message: string;
  /** The variable that holds a member. */
  localOf(member: Member): string;
}

/** `type` is "" for an extension, whose codec is typed by the call around it. */
export function planCodec(
  type: string,
  members: readonly Member[],
  unknownFields: Message["unknownFields"],
): CodecPlan {
  const fields = members.flatMap((member): readonly AnyField[] => (member.kind === "oneof" ? member.fields : [member]));
  // A variable must not hide a value that the code refers to.
  const taken = new Set(["$", "Map", ...fields.flatMap(valuesNamedBy)]);
  const free = (wanted: string): string => {
    let name = isIdentifier(wanted) ? wanted : `_${wanted.replace(/\W/g, "_")}`;
    while (taken.has(name) || RESERVED_WORDS.has(name)) name += "$";
    taken.add(name);
    return name;
  };
  const [reader, writer, message] = [free("r"), free("w"), free("m")];
  const locals = new Map(members.map((member) => [member, free(keyOf(member))]));
  return {
    type,
    members,
    fields,
    unknownFields,
    reader,
    writer,
    message,
    localOf: (member) => locals.get(member) as string,
  };
}

/** An extension is coded as a message whose one key is `value`. */
export function keyOf(member: Member): string {
  return member.kind === "extension" ? "value" : member.name;
}

/** The tag of one value that is not packed. */
export function tagOf(field: AnyField): number {
  return field.number * 8 + (field.cardinality === "map" ? DELIMITED : valueWireType(field));
}

/** The tags of the key and the value within a map's entry. */
export function entryTagsOf(field: AnyField, key: ScalarName): [key: number, value: number] {
  return [1 * 8 + wireTypeOf(key), 2 * 8 + valueWireType(field)];
}

export function isPackable(field: AnyField): boolean {
  return field.type.kind !== "message" && valueWireType(field) !== DELIMITED;
}

function valueWireType({ type }: AnyField): number {
  if (type.kind === "message") return type.delimited ? START_GROUP : DELIMITED;
  return type.kind === "enum" ? VARINT : wireTypeOf(type.scalar);
}

export function packedTagOf({ number }: AnyField): number {
  return number * 8 + DELIMITED;
}

/** How the runtime is told what the field holds: a scalar's name, or the const of an enum or message. */
export function valueTypeOf(field: AnyField, out: Output): string {
  const { type } = field;
  if (type.kind === "scalar") return quote(type.scalar);
  if (type.kind === "message") return messageRef(field, type.message, out).asValue;
  const name = out.ref(type.enum).asValue;
  return field.rejectsUnrecognized ? `${runtime(out, "known")}(${name})` : name;
}

/** The last argument of the functions for enums and messages, with its comma. Those for scalars have none. */
export function typeArgument(field: AnyField, out: Output): string {
  return field.type.kind === "scalar" ? "" : `, ${valueTypeOf(field, out)}`;
}

function valuesNamedBy({ type, convert }: AnyField): string[] {
  const declaration = type.kind === "scalar" ? [] : [(type.kind === "enum" ? type.enum : type.message).name];
  return typeof convert === "object" ? [...declaration, convert.name] : declaration;
}
