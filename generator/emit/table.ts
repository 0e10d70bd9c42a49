// The compact table of fields that JSON, text, `equals` and error messages work from.
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import type { Label } from "../../runtime/wire/table.js";
import type { Output } from "../customizers/customizer.js";
import { isInterpreted } from "./codec-parts.js";
import { type CodecPlan, keyOf, valueTypeOf } from "./codec-plan.js";
import { converterOf } from "./converters.js";
import { quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum } from "./types.js";

export function printTable(plan: CodecPlan, out: Output): void {
  const { fields, omitsUnset = false } = plan;
  if (fields.length === 0) {
    out.print("  fields: () => [],");
    return;
  }
  out.print("  fields: () => [");
  for (const field of fields) {
    const row = [`${field.number}`, quote(field.protoName), valueTypeOf(field, out)];
    const label = labelOf(field);
    const extras = [...extrasOf(field, omitsUnset, out), ...(isInterpreted(plan) ? readingExtrasOf(field) : [])];
    if (label !== "implicit" || extras.length > 0) row.push(quote(label));
    if (extras.length > 0) row.push(`{ ${extras.join(", ")} }`);
    out.print(`    [${row.join(", ")}],`);
  }
  out.print("  ],");
}

export function labelOf(field: AnyField): Label {
  if (field.cardinality === "map") return "map";
  if (field.cardinality === "list") return field.packed ? "packed" : "repeated";
  if (!field.hasPresence) return isNonzeroEnum(field) ? "nonzero" : "implicit";
  return field.required || (field.kind === "field" && field.oneof?.required) ? "required" : "optional";
}

function extrasOf(field: AnyField, omitsUnset: boolean, out: Output): string[] {
  const usualName = lowerCamel(field.protoName);
  const oneof = field.kind === "field" ? field.oneof : undefined;
  const converter = converterOf(field, out);
  const extras = [
    keyOf(field) !== usualName && `name: ${quote(keyOf(field))}`,
    field.jsonName !== usualName && `jsonName: ${quote(field.jsonName)}`,
    oneof && `oneof: ${quote(oneof.protoName)}`,
    oneof && oneof.name !== lowerCamel(oneof.protoName) && `oneofName: ${quote(oneof.name)}`,
    field.mapKey && `key: ${quote(field.mapKey)}`,
    field.defaultValue !== undefined && `default: ${literal(field.defaultValue, out)}`,
    field.type.kind === "message" && field.type.delimited && "group: true",
    field.redact && "redact: true",
    field.omittable && `omittable: ${omitsUnset ? '"absent"' : true}`,
    converter && `converter: ${converter}`,
  ];
  return extras.filter((extra) => typeof extra === "string");
}

/** What generated code says by its choice of function. */
function readingExtrasOf(field: AnyField): string[] {
  const scalars = [field.mapKey, field.type.kind === "scalar" && field.type.scalar];
  const extras = [
    scalars.includes("string") && !field.validatesUtf8 && "looseUtf8: true",
    scalars.includes("bytes") && field.bytes === "view" && "view: true",
  ];
  return extras.filter((extra) => typeof extra === "string");
}

function literal(value: NonNullable<AnyField["defaultValue"]>, out: Output): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${out.global("BigInt").asValue}("${value}")`;
  if (typeof value === "object") return `new ${out.global("Uint8Array").asValue}([${value.join(", ")}])`;
  if (typeof value === "boolean" || Number.isFinite(value)) return Object.is(value, -0) ? "-0" : `${value}`;
  return `${value < 0 ? "-" : ""}${out.global(Number.isNaN(value) ? "NaN" : "Infinity").asValue}`;
}
