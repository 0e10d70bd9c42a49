import type { Field, Message, ScalarName } from "../../model/model.js";
import { enumFieldSchema } from "./enums.js";
import { objectOf, type Printer } from "./printer.js";
import { type Aim, codeOf, elementAim, fieldAim, hasRules, rulesOf, withZero } from "./rules.js";
import { allowedBooleans, scalarSchema } from "./scalars.js";
import { convertedSchema, wellKnownCheck, wrappedScalar } from "./well-known.js";

/** As a map's key, "01" would be the same entry as "1". */
const SHORTEST_FORM = '.regex(/^(?!-0|0.)/, "Invalid key: expected an integer in its shortest form")';

/** The schema of a field that is set. */
export function fieldSchema(field: Field, printer: Printer): string {
  const { cardinality, mapKey, type, convert } = field;
  const aim = fieldAim(field);
  let schema: string;
  if (mapKey) schema = mapSchema(mapKey, aim, printer);
  else schema = cardinality === "list" ? listSchema(aim, printer) : elementSchema(aim, printer);
  const canLeak = mapKey !== undefined || typeof convert === "object" || (type.kind === "message" && !convert);
  return field.redact && canLeak
    ? printer.custom(printer.out.typeOf(field), printer.call("checkRedacted", schema))
    : schema;
}

/** The schema of a message that can hold its own kind, less the search for cycles, which one at the top has made. */
export function unguardedName({ name }: Message): string {
  return `${name}Schema$`;
}

/** Checks a message by its type's table. */
export function shapeSchema(message: Message, printer: Printer): string {
  const type = printer.out.ref(message);
  return printer.custom(type.asType, printer.call("checkMessage", type.asValue));
}

function listSchema(aim: Aim, printer: Printer): string {
  const sizes = ["minItems", "maxItems"];
  const { type } = aim.field;
  const canBeUnique = type.kind !== "message" || (wrappedScalar(type.message) && !type.message.fields[0]?.convert);
  const rules = rulesOf(aim, "repeated", [...sizes, "items", ...(canBeUnique ? ["unique"] : [])], printer);
  const unique = Boolean(canBeUnique && rules["unique"]) && uniqueness(aim.field, printer);
  const code = objectOf(withZero(aim, { ...codeOf(rules, sizes, printer, Number), unique }));
  const list = `${printer.z}.array(${elementSchema(elementAim(aim, rules["items"]), printer)})`;
  return code ? `${list}.check(${printer.call("checkList", code)})` : list;
}

function uniqueness({ type, convert, int64 }: Field, { out }: Printer): string {
  const scalar = type.kind === "message" ? wrappedScalar(type.message) : type.kind === "scalar" && type.scalar;
  const isText = int64 === "string" && `${scalar}`.endsWith("64");
  const steps = objectOf({
    converter: typeof convert === "object" && out.import(convert.name, convert.from).asValue,
    wrapped: type.kind === "message" && convert !== "unwrap" && "true",
    as: type.kind === "enum" ? out.ref(type.enum).asValue : scalar === "float" ? '"float"' : isText && '"int64"',
  });
  return steps ?? "{}";
}

function mapSchema(keyType: ScalarName, aim: Aim, printer: Printer): string {
  const { field } = aim;
  const sizes = ["minPairs", "maxPairs"];
  const rules = rulesOf(aim, "map", [...sizes, "keys", "values"], printer);
  const isRecord = field.maps === "record";
  const isLongAsText = keyType.endsWith("64") && (isRecord || field.int64 === "string");
  const key =
    (isRecord ? recordKeySchema : scalarSchema)(keyType, elementAim(aim, rules["keys"]), printer) +
    (isLongAsText ? SHORTEST_FORM : "");
  const value = elementSchema(elementAim(aim, rules["values"]), printer);
  const code = objectOf(withZero(aim, codeOf(rules, sizes, printer, Number)));
  return printer.custom(
    printer.out.typeOf(field),
    printer.call(isRecord ? "checkRecord" : "checkMap", key, value, code),
  );
}

function recordKeySchema(scalar: ScalarName, aim: Aim, printer: Printer): string {
  const { z } = printer;
  if (scalar === "bool") return `${z}.enum(${printer.literal(allowedBooleans(aim, printer).map(String))})`;
  const schema = scalarSchema(scalar, aim, printer, "string");
  if (!scalar.endsWith("32")) return schema;
  return `${z}.string().check(${printer.call("checkConverted", printer.runtime("int32AsKey"), schema)})`;
}

function elementSchema(aim: Aim, printer: Printer): string {
  const { type, convert } = aim.field;
  let schema: string;
  if (type.kind === "scalar") schema = scalarSchema(type.scalar, aim, printer);
  else if (type.kind === "enum") schema = enumFieldSchema(type.enum, aim, printer);
  else schema = (typeof convert === "string" ? convertedSchema : messageSchema)(type.message, aim, printer);
  if (typeof convert !== "object") return schema;
  const converter = printer.out.import(convert.name, convert.from).asValue;
  const converted = `${printer.out.global("ReturnType").asType}<typeof ${converter}.decode>`;
  return printer.custom(converted, printer.call("checkConverted", converter, schema));
}

function messageSchema(message: Message, aim: Aim, printer: Printer): string {
  const { recursive } = printer;
  const own = aim.isIgnored ? undefined : printer.schemaOf(message);
  if (own === undefined && !aim.isIgnored && hasRules(message)) {
    printer.unenforced(aim.field, `the rules within ${message.fullName}, which is extern`);
  }
  const isGuarded = recursive.has(message) && recursive.has(aim.field.parent);
  const schema = own === undefined ? shapeSchema(message, printer) : isGuarded ? unguardedName(message) : own;
  const check = wellKnownCheck(message, aim, printer);
  return check ? `${schema}.check(${check})` : schema;
}
