// A message with hundreds of fields gets no code for each field, which would take tsc many times as long as the rest
// of the file. The runtime interprets its table instead, with the same functions that generated code calls.
import { tableOf } from "../enum.js";
import { lowerCamel } from "../lower-camel.js";
import {
  type AnyEnumType,
  type AnyMessageType,
  type Converter,
  type Extras,
  isMessageType,
  type Label,
  type ScalarName,
  type ValueType,
} from "../table.js";
import { DELIMITED, START_GROUP, VARINT, wireTypeOf } from "../wire-type.js";
import { zero64 } from "../words.js";

export type Kind = ScalarName | "enum" | "message";

/** A row of the table, with what follows from it. */
export interface TableField extends Extras {
  readonly number: number;
  readonly type: ValueType;
  readonly label: Label;
  readonly kind: Kind;
  /** The TypeScript key of the field, or its case in a oneof. */
  readonly name: string;
  /** The key in the message that holds the value: `name`, or the key of the oneof. */
  readonly holder: string;
  /** The wire type of one value that is not packed. */
  readonly wireType: number;
  /** Applies the field's converter, if it has one. */
  convert(value: unknown): unknown;
}

/** `decodeAs` or `encodeAs`. Generated code passes it in, since the wire layer does not import the converters. */
export type ApplyConverter = (number: number, converter: Converter, value: unknown) => unknown;

export function tableFields(message: AnyMessageType, apply: ApplyConverter): TableField[] {
  return message.$codec.fields().map(([number, protoName, type, label = "implicit", extras = {}]) => {
    const kind = typeof type === "string" ? type : isMessageType(type) ? "message" : "enum";
    const name = extras.name ?? lowerCamel(protoName);
    const holder = extras.oneof === undefined ? name : (extras.oneofName ?? lowerCamel(extras.oneof));
    const wireType =
      kind === "message" ? (extras.group ? START_GROUP : DELIMITED) : kind === "enum" ? VARINT : wireTypeOf(kind);
    const { converter } = extras;
    const convert = (value: unknown): unknown => (converter ? apply(number, converter, value) : value);
    return { ...extras, number, type, label, kind, name, holder, wireType, convert };
  });
}

/** The tags of the key and the value within a map's entry. */
export function entryTags({ key = "string", wireType }: TableField): [key: number, value: number] {
  return [1 * 8 + wireTypeOf(key), 2 * 8 + wireType];
}

/** The first name of the number 0, for an enum without presence. */
export function zeroName({ type }: TableField): string {
  return tableOf(type as AnyEnumType).names[0]!;
}

/** The zero value of a string, a bool or a number. */
export function zeroScalar(kind: Kind): unknown {
  return kind === "string" ? "" : kind === "bool" ? false : kind.endsWith("64") ? zero64 : 0;
}

/** Picks `readUint32` or `writePackedEnum` from a module of such functions, as the generator does by name. */
export function functionFor<F>(module: object, verb: string, kind: Kind): F {
  return (module as Record<string, F>)[verb + kind[0]!.toUpperCase() + kind.slice(1)]!;
}
