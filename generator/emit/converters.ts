// Every setting that changes a field's type is a converter around a codec that knows only the wire's types.
import type { Output } from "../customizers/customizer.js";
import type { ScalarName } from "../model/model.js";
import { runtime } from "./runtime.js";
import { SCALAR_KINDS } from "./scalars.js";
import { type AnyField, wrappedScalar } from "./types.js";

const JSON_CONVERTERS = { Struct: "structAsJson", Value: "valueAsJson", ListValue: "listAsJson" } as const;
const KEY_CONVERTERS = { integer: "int32AsKey", bigint: "int64AsString", boolean: "boolAsKey" } as const;
const MAP_CONVERTERS = { map: "mapOf", sorted: "sortedMapOf", record: "recordOf" } as const;

/** An expression for the converter of the field's whole value, if it needs one. */
export function converterOf(field: AnyField, out: Output): string | undefined {
  const element = elementConverter(field, out);
  if (field.cardinality === "list") return element && `${runtime(out, "listOf")}(${element})`;
  if (field.mapKey === undefined) return element;
  const key =
    field.maps === "record" ? recordKeyConverter(field.mapKey, out) : int64Converter(field.mapKey, field, out);
  if (field.maps === "map" && key === undefined && element === undefined) return undefined;
  return `${runtime(out, MAP_CONVERTERS[field.maps])}(${element ? `${key}, ${element}` : (key ?? "")})`;
}

function elementConverter(field: AnyField, out: Output): string | undefined {
  const { convert, type } = field;
  if (convert === "date") return runtime(out, "date");
  if (convert === "unwrap")
    return `${runtime(out, "unwrap")}(${int64Converter(wrappedScalar(field), field, out) ?? ""})`;
  if (convert === "json") {
    return runtime(
      out,
      JSON_CONVERTERS[(type.kind === "message" && type.message.protoName) as keyof typeof JSON_CONVERTERS],
    );
  }
  const int64 = type.kind === "scalar" ? int64Converter(type.scalar, field, out) : undefined;
  if (convert === undefined) return int64;
  const custom = out.import(convert.name, convert.from).asValue;
  return int64 ? `${runtime(out, "chain")}(${int64}, ${custom})` : custom;
}

function int64Converter(scalar: ScalarName, { int64 }: AnyField, out: Output): string | undefined {
  if (int64 === "bigint" || SCALAR_KINDS[scalar] !== "bigint") return undefined;
  return runtime(out, int64 === "string" ? "int64AsString" : "int64AsNumber");
}

function recordKeyConverter(key: ScalarName, out: Output): string | undefined {
  return key === "string" ? undefined : runtime(out, KEY_CONVERTERS[SCALAR_KINDS[key] as keyof typeof KEY_CONVERTERS]);
}
