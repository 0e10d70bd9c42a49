// The read-only picture of a schema that emitters and customizers work from. Every decision is made once, in here.
import type { ScalarName } from "../../runtime/wire/table.js";

export type { ScalarName };

/** Any part of a schema. `kind` tells which. */
export type Element = File | Message | Field | Oneof | Enum | EnumValue | Extension | Service | Method;

/** The value of an option. Enums are the names of their values, 64-bit integers are `bigint`, and maps are objects. */
export type OptionValue = string | number | bigint | boolean | Uint8Array | readonly OptionValue[] | Options;

/** The options that are set: standard ones in lowerCamel (`deprecated`), custom ones by full name (`acme.pii`). */
export interface Options {
  readonly [name: string]: OptionValue | undefined;
}

/** The comments around an element in its `.proto`, without their slashes. */
export interface Comments {
  readonly leading: string | undefined;
  readonly trailing: string | undefined;
  /** The comments above the leading one, set apart from it by empty lines. */
  readonly detached: readonly string[];
}

interface ElementBase {
  /** The proto name with its package, such as `shop.v1.Order.id`. For a file, its path: `shop/v1/order.proto`. */
  readonly fullName: string;
  /** The name as it was declared. */
  readonly protoName: string;
  /** The name in TypeScript. For a file, its output's path within `out`, without the extension: `shop/v1/order`. */
  readonly name: string;
  readonly comments: Comments;
  readonly options: Options;
  readonly deprecated: boolean;
  /** The lines of its JSDoc: comments and tags, as the settings have them. */
  readonly doc: readonly string[];
}

/** A `.proto` file. */
export interface File extends ElementBase {
  readonly kind: "file";
  /** Empty when it has none. */
  readonly package: string;
  /** `"proto2"`, `"proto3"`, or an edition such as `"2023"`. */
  readonly edition: string;
  /** Whether this run writes code for it. */
  readonly generated: boolean;
  readonly imports: readonly File[];
  readonly publicImports: readonly File[];
  /** These three include the nested ones. */
  readonly messages: readonly Message[];
  readonly enums: readonly Enum[];
  readonly extensions: readonly Extension[];
  readonly services: readonly Service[];
}

interface Declaration extends ElementBase {
  readonly file: File;
  /** The message that it is nested in. */
  readonly parent: Message | undefined;
  /** The module that other files import it from, if it is well known or extern. A relative one starts at `out`. */
  readonly importedFrom: string | undefined;
}

/** A message type. Nested messages are listed by their file too, but the entries of maps are not. */
export interface Message extends Declaration {
  readonly kind: "message";
  /** All fields in the order of declaration, those of oneofs included. */
  readonly fields: readonly Field[];
  readonly oneofs: readonly Oneof[];
  /** One for each key of the type: the oneofs, and the fields outside them. */
  readonly members: readonly (Field | Oneof)[];
  /** As the schema spells them. */
  readonly reservedNames: readonly string[];
  /** The keys that reserved names turn into `never`. */
  readonly reservedKeys: readonly string[];
  readonly unknownFields: "keep" | "strip" | "reject";
  /** Whether its type has `size` and `encodeInto`. */
  readonly sized: boolean;
  /** Whether its type has `sparse`. */
  readonly thirdParty: boolean;
  readonly typeUrlDomain: string;
  readonly messageSet: boolean;
}

/** What a field holds: for a list its elements, for a map its values. */
export type FieldType =
  | { readonly kind: "scalar"; readonly scalar: ScalarName }
  | { readonly kind: "enum"; readonly enum: Enum }
  | { readonly kind: "message"; readonly message: Message; readonly delimited: boolean };

/** What the `convert` setting made of a field. A custom converter's `from` is a package, or a path that starts at `out`. */
export type Conversion = "date" | "json" | "unwrap" | { readonly from: string; readonly name: string };

interface FieldBase extends ElementBase {
  readonly file: File;
  readonly number: number;
  readonly jsonName: string;
  readonly cardinality: "singular" | "list" | "map";
  readonly type: FieldType;
  readonly mapKey: ScalarName | undefined;
  /** Whether being unset differs from holding the zero value. */
  readonly hasPresence: boolean;
  /**
   * If true, a field with presence loses `| undefined`, and an enum field without presence loses its zero value.
   * On any other field, only validators enforce it.
   */
  readonly required: boolean;
  /** Whether its key may be left out. */
  readonly omittable: boolean;
  readonly packed: boolean;
  readonly validatesUtf8: boolean;
  /** Whether decode fails on a number that its enum has no name for. */
  readonly rejectsUnrecognized: boolean;
  /** The schema's `default`; for an enum, the value's name. */
  readonly defaultValue: string | number | bigint | boolean | Uint8Array | undefined;
  /** Also holds for the keys of a map, and for an unwrapped value. */
  readonly int64: "bigint" | "string" | "number";
  readonly bytes: "copy" | "view" | "arrayBuffer";
  readonly maps: "map" | "sorted" | "record";
  readonly redact: boolean;
  /** Of each element or value, where the field is a list or a map. */
  readonly convert: Conversion | undefined;
}

/** A field of a message. Its `name` is its key, or within a oneof its `case`. */
export interface Field extends FieldBase {
  readonly kind: "field";
  readonly parent: Message;
  readonly oneof: Oneof | undefined;
}

/** A field that an `extend` block adds to another message. */
export interface Extension extends FieldBase, Declaration {
  readonly kind: "extension";
  readonly extendee: Message;
}

/** A oneof, which is one key of its message's type. A proto3 `optional` field is not one. */
export interface Oneof extends ElementBase {
  readonly kind: "oneof";
  readonly file: File;
  readonly parent: Message;
  readonly fields: readonly Field[];
  readonly required: boolean;
  readonly omittable: boolean;
}

/** An enum, which is a union of strings and a const of the same name. */
export interface Enum extends Declaration {
  readonly kind: "enum";
  /** Whether a field can hold a number that has no name. */
  readonly open: boolean;
  readonly values: readonly EnumValue[];
}

/** A value of an enum. Its `protoName` is the value in TypeScript, and its `name` the key in the enum's const. */
export interface EnumValue extends ElementBase {
  readonly kind: "enumValue";
  readonly file: File;
  readonly parent: Enum;
  readonly number: number;
  readonly jsonName: string;
}

/** A service, for which a descriptor and a client and a server interface are generated. */
export interface Service extends ElementBase {
  readonly kind: "service";
  readonly file: File;
  /** The names of its two interfaces. */
  readonly serverName: string;
  readonly clientName: string;
  readonly methods: readonly Method[];
}

/** An rpc of a service. */
export interface Method extends ElementBase {
  readonly kind: "method";
  readonly file: File;
  readonly parent: Service;
  readonly input: Message;
  readonly output: Message;
  readonly clientStreaming: boolean;
  readonly serverStreaming: boolean;
  readonly idempotency: "unknown" | "noSideEffects" | "idempotent";
}
