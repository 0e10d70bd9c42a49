import { type JsonObject, type JsonValue, structAsJson, valueAsJson } from "../convert/json.js";
import { fromMessage, toMessage } from "./explained.js";
import { Struct, Value } from "./google/protobuf/struct.pb.js";

/** A `JsonValue` whose arrays may be read-only, and whose objects may have keys that hold `undefined`. */
type JsonInput = null | boolean | number | string | readonly JsonInput[] | JsonObjectInput;
type JsonObjectInput = { readonly [key: string]: JsonInput | undefined };

/**
 * A `Struct` from a plain object. A key whose value is `undefined` is left out, as in `JSON.stringify`. Anything else
 * that is not JSON, such as a `Date` or NaN, is an `EncodeError`.
 */
export function structFromJson(json: JsonObjectInput): Struct {
  return toMessage(Struct, () => structAsJson.encode(json as JsonObject));
}

/** A `Struct` as a plain object. Throws a `DecodeError` for a `Value` with no kind, or a number that is not finite. */
export function structToJson(struct: Struct): JsonObject {
  return fromMessage(Struct, () => structAsJson.decode(struct as Parameters<typeof structAsJson.decode>[0]));
}

/** A `Value` from plain JSON, by the rules of `structFromJson`. */
export function valueFromJson(json: JsonInput): Value {
  return toMessage(Value, () => valueAsJson.encode(json as JsonValue));
}

/** A `Value` as plain JSON, by the rules of `structToJson`. */
export function valueToJson(value: Value): JsonValue {
  return fromMessage(Value, () => valueAsJson.decode(value as Parameters<typeof valueAsJson.decode>[0]));
}
