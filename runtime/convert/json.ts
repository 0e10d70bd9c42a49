// `google.protobuf.Struct`, `Value` and `ListValue` as plain JSON.
import { type Fault, fault, inElement, invalidValue, show } from "../wire/fault.js";
import { hasTag } from "../wire/platform.js";
import type { Converter } from "../wire/table.js";

/** Any value that JSON can hold. */
export type JsonValue = null | boolean | number | string | JsonValue[] | JsonObject;
/** A JSON object. */
export type JsonObject = { [key: string]: JsonValue };

// The shapes of the generated types, which cannot be imported here: they import this.
interface Struct {
  fields: Map<string, Value>;
}
interface ListValue {
  values: Value[];
}
interface Value {
  kind:
    | { case: "nullValue"; value: "NULL_VALUE" }
    | { case: "numberValue"; value: number }
    | { case: "stringValue"; value: string }
    | { case: "boolValue"; value: boolean }
    | { case: "structValue"; value: Struct }
    | { case: "listValue"; value: ListValue }
    | undefined;
}

/** A `google.protobuf.Value` as any JSON value. */
export const valueAsJson: Converter<JsonValue, Value> = {
  decode: fromValue,
  encode: (json) => toValue(json, new Set()),
};

/** A `google.protobuf.Struct` as a JSON object. */
export const structAsJson: Converter<JsonObject, Struct> = {
  decode: fromStruct,
  encode(json) {
    const { kind } = toValue(json, new Set());
    if (kind?.case !== "structValue") throw invalidValue(0, json, "a JSON object");
    return kind.value;
  },
};

/** A `google.protobuf.ListValue` as a JSON array. */
export const listAsJson: Converter<JsonValue[], ListValue> = {
  decode: fromList,
  encode(json) {
    const { kind } = toValue(json, new Set());
    if (kind?.case !== "listValue") throw invalidValue(0, json, "a JSON array");
    return kind.value;
  },
};

function fromStruct({ fields }: Struct): JsonObject {
  return Object.fromEntries(Array.from(fields, ([key, value]) => [key, at(key, () => fromValue(value))]));
}

function fromList({ values }: ListValue): JsonValue[] {
  return values.map((value, index) => at(index, () => fromValue(value)));
}

function fromValue({ kind }: Value): JsonValue {
  if (kind === undefined) throw fault(0, "a Value has no kind");
  if (kind.case === "structValue") return fromStruct(kind.value);
  if (kind.case === "listValue") return fromList(kind.value);
  if (kind.case === "numberValue" && !Number.isFinite(kind.value)) throw invalidValue(0, kind.value, "a JSON number");
  return kind.case === "nullValue" ? null : kind.value;
}

function toValue(json: unknown, ancestors: Set<unknown>): Value {
  if (json === null) return { kind: { case: "nullValue", value: "NULL_VALUE" } };
  if (typeof json === "string") return { kind: { case: "stringValue", value: json } };
  if (typeof json === "boolean") return { kind: { case: "boolValue", value: json } };
  if (typeof json === "number" && Number.isFinite(json)) return { kind: { case: "numberValue", value: json } };
  if (!Array.isArray(json) && !hasTag(json, "Object")) throw notJson(json);
  if (ancestors.size === ancestors.add(json).size)
    throw fault(0, "the value is cyclic: it contains itself", { code: "cyclic" });
  const inner = (key: string | number, value: unknown): Value => at(key, () => toValue(value, ancestors));
  const kind: Value["kind"] = Array.isArray(json)
    ? { case: "listValue", value: { values: Array.from(json, (value, index) => inner(index, value)) } }
    : {
        case: "structValue",
        value: { fields: new Map(definedEntries(json as object).map(([key, value]) => [key, inner(key, value)])) },
      };
  ancestors.delete(json);
  return { kind };
}

/** As in `JSON.stringify`, a key whose value is `undefined` is left out. */
function definedEntries(object: object): [string, unknown][] {
  return Object.entries(object).filter(([, value]) => value !== undefined);
}

/** The fault for what JSON has no form for. It names an object's class, such as `Date` or `Map`. */
export function notJson(value: unknown): Fault {
  if (Object(value) !== value) return fault(0, "is not a JSON value", { subject: show(value) });
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const hint = kind === "Date" ? ": convert it first, as with toISOString()" : "";
  return fault(0, `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind} is not a JSON value${hint}`);
}

function at<T>(key: string | number, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    throw inElement(error, 0, key);
  }
}
