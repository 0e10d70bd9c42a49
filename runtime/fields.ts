import { lowerCamel } from "./wire/lower-camel.js";
import {
  type AnyEnumType,
  type AnyMessageType,
  type Converter,
  type FieldRow,
  isMessageType,
  type ScalarName,
} from "./wire/table.js";

/** The oneof that a field belongs to, as `fieldsOf` describes it. */
export interface OneofInfo {
  /** The key in the message. */
  readonly name: string;
  readonly protoName: string;
  readonly required: boolean;
}

/** What a field holds: for a list its elements, for a map its values. */
export type FieldType =
  | { readonly kind: "scalar"; readonly scalar: ScalarName }
  | { readonly kind: "enum"; readonly enum: AnyEnumType }
  | { readonly kind: "message"; readonly message: AnyMessageType; readonly delimited: boolean };

/** One field of a message type, as `fieldsOf` describes it. */
export interface FieldInfo {
  readonly number: number;
  /** The key in the message, or the `case` in its oneof. */
  readonly name: string;
  readonly protoName: string;
  readonly jsonName: string;
  readonly cardinality: "singular" | "list" | "map";
  readonly type: FieldType;
  readonly mapKey: ScalarName | undefined;
  readonly oneof: OneofInfo | undefined;
  /** Whether being unset differs from holding the zero value. */
  readonly hasPresence: boolean;
  /** Whether encode and decode fail when it is unset or, on an enum without presence, zero. */
  readonly required: boolean;
  /** Whether its key (or that of its oneof) may be left out. */
  readonly omittable: boolean;
  readonly packed: boolean;
  readonly redact: boolean;
  /** The schema's `default`, before any conversion. It is never filled in. */
  readonly defaultValue: string | number | bigint | boolean | Uint8Array | undefined;
  /** Opaque: stands between the field's whole value in a message and on the wire. */
  readonly $converter: Converter | undefined;
}

const cache = /* @__PURE__ */ new WeakMap<object, readonly FieldInfo[]>();

/** The fields of a message type, in the order of their declaration. */
export function fieldsOf(type: AnyMessageType): readonly FieldInfo[] {
  let fields = cache.get(type.$codec);
  if (fields === undefined) {
    const oneofs = new Map<string, OneofInfo>();
    fields = Object.freeze(type.$codec.fields().map((row) => Object.freeze(expand(row, oneofs))));
    cache.set(type.$codec, fields);
  }
  return fields;
}

function expand(row: FieldRow, oneofs: Map<string, OneofInfo>): FieldInfo {
  const [number, protoName, , label = "implicit", extras = {}] = row;
  const { oneof } = extras;
  if (oneof !== undefined && !oneofs.has(oneof)) {
    oneofs.set(oneof, {
      name: extras.oneofName ?? lowerCamel(oneof),
      protoName: oneof,
      required: label === "required",
    });
  }
  return {
    number,
    name: extras.name ?? lowerCamel(protoName),
    protoName,
    jsonName: extras.jsonName ?? lowerCamel(protoName),
    cardinality: label === "map" ? "map" : label === "repeated" || label === "packed" ? "list" : "singular",
    type: typeOf(row),
    mapKey: extras.key,
    oneof: oneof === undefined ? undefined : oneofs.get(oneof),
    hasPresence: label === "optional" || label === "required",
    required: label === "nonzero" || (label === "required" && oneof === undefined),
    omittable: extras.omittable !== undefined,
    packed: label === "packed",
    redact: extras.redact === true,
    defaultValue: extras.default,
    $converter: extras.converter,
  };
}

function typeOf([, , type, , extras]: FieldRow): FieldType {
  if (typeof type === "string") return { kind: "scalar", scalar: type };
  if (isMessageType(type)) return { kind: "message", message: type, delimited: extras?.group === true };
  return { kind: "enum", enum: type };
}
