// Reads a path of a field mask, in the syntax of AIP-161: `author.name`, `labels.env`, labels.`a.b`, `items.*.name`.
import { type Field, type Layout, layoutIn, type Slot } from "../reflect/layout.js";
import { fits, withArticle } from "../reflect/values.js";
import { type Fault, fault, invalidValue, show } from "../wire/fault.js";

/** A field, one entry of a map, or every element of a list or a map. `text` is the segment in proto names. */
export type Step = { readonly text: string } & (
  | { readonly kind: "field"; readonly field: Field }
  | { readonly kind: "entry"; readonly key: unknown }
  | { readonly kind: "each" }
);

/** How a path names a field: by its key or case in TypeScript, or as the schema does. */
export type Naming = "name" | "protoName";

/** The steps from a message to what the path names. `*` has none: it names the message itself. */
export function resolvePath(root: Layout, path: unknown, naming: Naming): Step[] {
  if (typeof path !== "string") throw invalidValue(0, path, "a path");
  const steps: Step[] = [];
  let field: Field | undefined;
  for (const text of path === "*" ? [] : splitPath(path)) {
    if (field && field.cardinality !== "singular" && steps.at(-1)?.kind === "field") {
      steps.push(elementStep(field, text, path));
    } else {
      const layout: Layout = field ? messageIn(field, path) : root;
      field = fieldNamed(layout, text, naming, path);
      steps.push({ kind: "field", field, text: field.info.protoName });
    }
  }
  return steps;
}

/** The error for a path, or for a mask, that cannot be applied. */
export function invalidPath(path: string, reason: string): Fault {
  const quoted = JSON.stringify(path.length > 200 ? `${path.slice(0, 200)}…` : path);
  return fault(0, `the field mask's path ${quoted} is not valid: ${reason}`, { code: "fieldMask" });
}

/** Splits at each dot that is not between backticks. */
function splitPath(path: string): string[] {
  const segments: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let index = 0; index < path.length; index++) {
    if (path[index] === "`") isQuoted = !isQuoted;
    if (path[index] !== "." || isQuoted) continue;
    segments.push(path.slice(start, index));
    start = index + 1;
  }
  if (isQuoted) throw invalidPath(path, "a backtick is not closed");
  return [...segments, path.slice(start)];
}

function messageIn({ slot, info, cardinality }: Field, path: string): Layout {
  if (slot.kind === "message") return layoutIn(slot);
  throw invalidPath(path, `${info.protoName} holds no message${cardinality === "singular" ? "" : "s"}`);
}

function fieldNamed({ type, fields }: Layout, name: string, naming: Naming, path: string): Field {
  const found = fields.find(({ info }) => info[naming] === name);
  if (found) return found;
  const cases = fields.filter(({ info }) => info.oneof?.[naming] === name).map(({ info }) => info[naming]);
  if (cases.length > 0) throw invalidPath(path, `${name} is a oneof: name one of ${cases.join(", ")}`);
  const meant = fields.find(({ info }) => [info.name, info.protoName, info.jsonName].includes(name));
  const hint = meant ? `; write ${show(meant.info[naming])}` : "";
  throw invalidPath(path, `${type.typeName} has no field ${show(name)}${hint}`);
}

function elementStep({ keySlot, info }: Field, text: string, path: string): Step {
  if (text === "*") return { kind: "each", text };
  if (!keySlot) throw invalidPath(path, `${info.protoName} is a list, so only "*" can follow it`);
  const isQuoted = text.startsWith("`") && text.endsWith("`");
  if (text === "" || (!isQuoted && text.includes("`"))) throw invalidPath(path, "put the whole key between backticks");
  const key = parseKey(keySlot, isQuoted ? text.slice(1, -1).replaceAll("``", "`") : text);
  if (fits(keySlot, key)) return { kind: "entry", key, text };
  throw invalidPath(path, `a key of ${info.protoName} is ${withArticle(keySlot.type as string)}`);
}

function parseKey({ kind }: Slot, text: string): unknown {
  if (kind === "string") return text;
  if (kind === "bool") return text === "true" ? true : text === "false" ? false : undefined;
  if (!/^(0|-?[1-9]\d{0,19})$/.test(text)) return undefined;
  return kind.endsWith("64") ? BigInt(text) : Number(text);
}
