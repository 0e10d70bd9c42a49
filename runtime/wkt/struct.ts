import { type JsonObject, type JsonValue, structAsJson, valueAsJson } from "../convert/json.js";
import { fromMessage, toMessage } from "./explained.js";
import { Struct, Value } from "./google/protobuf/struct.pb.js";

export function structFromJson(json: JsonObject): Struct {
  return toMessage(Struct, () => structAsJson.encode(json));
}

export function structToJson(struct: Struct): JsonObject {
  return fromMessage(Struct, () => structAsJson.decode(struct as Parameters<typeof structAsJson.decode>[0]));
}

export function valueFromJson(json: JsonValue): Value {
  return toMessage(Value, () => valueAsJson.encode(json));
}

export function valueToJson(value: Value): JsonValue {
  return fromMessage(Value, () => valueAsJson.decode(value as Parameters<typeof valueAsJson.decode>[0]));
}
