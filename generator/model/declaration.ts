// Writes an element's declaration as its schema has it, for the last line of its JSDoc.
import type { Declared } from "./context.js";
import type { Element, Extension, Field } from "./model.js";

/** `undefined` for an element whose JSDoc shows no declaration. */
export function declarationOf(element: Element, declared: Declared | undefined): string | undefined {
  switch (element.kind) {
    case "message":
    case "enum":
    case "service":
      return `${element.kind} ${element.fullName}`;
    case "field":
      return fieldDeclaration(element, declared);
    case "extension":
      return `extend ${element.extendee.fullName} { ${fieldDeclaration(element, declared)} }`;
    default:
      return undefined;
  }
}

function fieldDeclaration(field: Field | Extension, declared: Declared | undefined): string {
  const { type, cardinality, mapKey, protoName, number } = field;
  const value = type.kind === "scalar" ? type.scalar : (type.kind === "enum" ? type.enum : type.message).protoName;
  const label = labelOf(field, declared);
  const whole = cardinality === "map" ? `map<${mapKey}, ${value}>` : label ? `${label} ${value}` : value;
  const options = optionsOf(field, declared);
  return `${whole} ${protoName} = ${number}${options.length === 0 ? "" : ` [${options.join(", ")}]`}`;
}

function labelOf(field: Field | Extension, declared: Declared | undefined): string | undefined {
  if (field.cardinality === "list") return "repeated";
  if (hasEdition(field) || (field.kind === "field" && field.oneof)) return undefined;
  if (declared?.required) return "required";
  return declared?.markedOptional ? "optional" : undefined;
}

function optionsOf(field: Field | Extension, declared: Declared | undefined): string[] {
  const options = field.defaultValue === undefined ? [] : [`default = ${defaultOf(field)}`];
  // Editions have no labels: this is how they say `required`.
  if (hasEdition(field) && declared?.required) options.push("features.field_presence = LEGACY_REQUIRED");
  return options;
}

function hasEdition({ file }: Field | Extension): boolean {
  return !file.edition.startsWith("proto");
}

function defaultOf({ defaultValue: value, type }: Field | Extension): string {
  if (type.kind === "enum") return String(value);
  if (typeof value === "string") return quoted(value, /[^\p{L}\p{N} -~]|["\\`@]|#(?= source)/gu, "utf8");
  if (typeof value === "object")
    return quoted(Buffer.from(value).toString("latin1"), /[^ -~]|["\\`@]|#(?= source)/g, "latin1");
  if (typeof value !== "number") return String(value);
  if (Number.isNaN(value)) return "nan";
  return Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf");
}

const SHORT_ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A proto string. Besides what proto demands, it escapes what would end the code span or read as a JSDoc tag. */
function quoted(text: string, escaped: RegExp, encoding: "utf8" | "latin1"): string {
  const inOctal = (character: string): string =>
    Array.from(Buffer.from(character, encoding), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `"${text.replace(escaped, (character) => SHORT_ESCAPES[character] ?? inOctal(character))}"`;
}
