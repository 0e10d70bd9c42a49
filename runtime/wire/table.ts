// The shapes that generated code hands to the runtime. They are a contract with every file ever generated for v1.
import type { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** The fifteen scalar types, as a `.proto` names them. */
export type ScalarName =
  | "double"
  | "float"
  | "int32"
  | "uint32"
  | "sint32"
  | "fixed32"
  | "sfixed32"
  | "int64"
  | "uint64"
  | "sint64"
  | "fixed64"
  | "sfixed64"
  | "bool"
  | "string"
  | "bytes";

/** Any message type, whatever its messages look like. */
export interface AnyMessageType {
  /** The full proto name, such as `shop.v1.Order`. */
  readonly typeName: string;
  /** What a `google.protobuf.Any` that holds this type says in its `type_url`. */
  readonly typeUrl: string;
  /** Opaque: read it through `fieldsOf`. */
  readonly $codec: Codec<unknown, unknown, unknown>;
}

/** The const of a generated enum. Its table is a hidden property, so that its type shows the values alone. */
export type AnyEnumType = Readonly<Record<string, string>>;

export type ValueType = ScalarName | AnyEnumType | AnyMessageType;

/**
 * The generated functions and table of one message type. Public types pass `unknown` for `R` and `W`, because the
 * `Reader` and `Writer` classes of two copies of the runtime are not assignable to each other.
 */
export interface Codec<T, R = Reader, W = Writer> {
  /** A function, so that types can refer to each other in any order. */
  fields(): readonly FieldRow[];
  /** The runtime keeps what `fields` returned here. */
  rows?: readonly FieldRow[] | undefined;
  /** The runtime keeps here what one message counts as, for `maxValues`. */
  cost?: number | undefined;
  read(reader: R): T;
  write(writer: W, message: T): void;
  /** Absent where they are stripped. */
  readonly unknownFields?: "keep" | "reject" | undefined;
  /** Extensions use the legacy MessageSet wire format. */
  readonly messageSet?: boolean | undefined;
  /** The reserved names, which the text format skips. */
  readonly reserved?: readonly string[] | undefined;
}

/**
 * No label means a singular field without presence, and `nonzero` means a required enum without presence.
 * On a member of a oneof, `required` means that the oneof is required.
 */
export type Label = "implicit" | "nonzero" | "optional" | "required" | "repeated" | "packed" | "map";

/** One field in the table that JSON, text, `equals` and error messages work from. */
export type FieldRow = readonly [number: number, protoName: string, type: ValueType, label?: Label, extras?: Extras];

/** What only some rows of a table need to say. */
export interface Extras {
  /** The TypeScript key or oneof case, where it is not the proto name in lowerCamel. */
  readonly name?: string;
  /** Where it is not the proto name in lowerCamel. */
  readonly jsonName?: string;
  /** The proto name of the oneof. */
  readonly oneof?: string;
  /** The oneof's TypeScript key, where it is not its proto name in lowerCamel. */
  readonly oneofName?: string;
  readonly key?: ScalarName;
  readonly default?: string | number | bigint | boolean | Uint8Array;
  readonly group?: true;
  readonly redact?: true;
  /** These two say how to read `string` and `bytes`. Only a table that `readByTable` interprets has them. */
  readonly looseUtf8?: true;
  readonly view?: true;
  /** With `"absent"`, a message that is read lacks the key when the field is unset. */
  readonly omittable?: true | "absent";
  /** Stands between the field's whole value (a list, a map) as the user sees it and as the wire has it. */
  readonly converter?: Converter;
}

/** Turns a field's value on the wire into the type that the program uses, and back. */
export interface Converter<T = unknown, Wire = unknown> {
  decode(wire: Wire): T;
  encode(value: T): Wire;
}

export function isMessageType(type: unknown): type is AnyMessageType {
  return !!(type as Partial<AnyMessageType> | undefined)?.$codec;
}

/** The row of the field with that number, if the type has one. */
export function rowOf(type: AnyMessageType, number: number): FieldRow | undefined {
  type.$codec.rows ??= type.$codec.fields();
  return type.$codec.rows.find((row) => row[0] === number);
}
