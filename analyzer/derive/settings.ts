import { RUNTIME_V1 } from "../../generator/emit/modules.js";
import type { Element } from "../../generator/model/model.js";
import { draft } from "../../generator/model/tree.js";
import type { Settings } from "../../generator/settings/schema.js";
import { type DerivedEnum, type DerivedField, type DerivedMessage, hasZeroValue, isWrapper } from "./schema.js";

/** The module of the converters that a file declares for itself. */
export const OWN_FILE = "own file";

/** Ends the name of an enum or a union as the wire has it, which is not as the user has it. */
export const WIRE = "$wire";

/** Gives an element the user's key, and returns the settings that make its type the user's. */
export function adapt(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): Settings {
  if (element.kind === "enum" || (types.get(element.fullName) as DerivedMessage | undefined)?.oneof)
    draft(element).name += WIRE;
  if (element.kind === "oneof") {
    // The key that the runtime's `variants` reads.
    draft(element).name = "variant";
    return { required: true };
  }
  const field = fieldOf(element, types);
  if (field === undefined) return element.kind === "file" ? { unknownFields: "strip", comments: false } : {};
  draft(element).name = field.key;
  const { presence, container } = field;
  const isCase = element.kind === "field" && element.oneof !== undefined;
  return {
    required: presence === "always" && container === "value" && !hasZeroValue(field) && !isCase,
    omittable: presence === "omittable",
    maps: container === "record" ? "record" : "map",
    ...conversionOf(field),
  };
}

function conversionOf(field: DerivedField): Settings {
  const { value } = field;
  if (value.kind === "date") return { convert: "date" };
  if (value.kind === "enum")
    return { convert: { from: OWN_FILE, name: literalsName(value, field) }, unknownFields: "reject" };
  if (value.kind === "message" && value.oneof) return { convert: { from: OWN_FILE, name: variantsName(value) } };
  if (value.kind === "message") return isWrapper(value) ? { convert: { from: RUNTIME_V1, name: "unwrapped" } } : {};
  // The user's may be a `Uint8Array<ArrayBuffer>`, as the decoded copy is.
  if (value.as === "Uint8Array") return { convert: { from: RUNTIME_V1, name: "unchanged" } };
  if (!value.scalar.endsWith("64") || value.as === "bigint") return {};
  // Not the `int64` setting, which would reach a map's keys too.
  return { convert: { from: RUNTIME_V1, name: value.as === "string" ? "int64AsString" : "int64AsNumber" } };
}

function fieldOf(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): DerivedField | undefined {
  if (element.kind !== "field") return undefined;
  return (types.get(element.parent.fullName) as DerivedMessage).fields.find(({ number }) => number === element.number);
}

/** Where the user wrote an element, for errors. */
export function placeOf(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): string {
  return fieldOf(element, types)?.place ?? element.fullName;
}

/** The name of the converter for an enum. A field that takes only some of its values has one of its own. */
export function literalsName({ name }: DerivedEnum, { subset = [] }: DerivedField): string {
  const numbers = subset.map(({ number }) => `$${number}`.replace("-", "_"));
  return `${name.replaceAll(".", "$")}$literals${numbers.join("")}`;
}

/** The name of the converter for a union. */
export function variantsName({ name }: DerivedMessage): string {
  return `${name.replaceAll(".", "$")}$variants`;
}
