import type { Field, Message, ScalarName } from "../../model/model.js";
import { enumFieldSchema } from "./enums.js";
import { objectOf, type Printer } from "./printer.js";
import { codeOf, elementTarget, fieldTarget, hasRules, type RuleTarget, rulesOf, withZero } from "./rules.js";
import { allowedBooleans, scalarSchema } from "./scalars.js";
import { convertedSchema, wellKnownCheck, wrappedScalar } from "./well-known.js";

/** As a map's key, "01" would be the same entry as "1". */
const SHORTEST_FORM = '.regex(/^(?!-0|0.)/, "Invalid key: expected an integer in its shortest form")';

/** The schema of a field that is set. */
export function fieldSchema(field: Field, printer: Printer): string {
  const { cardinality, mapKey, type, convert } = field;
  const target = fieldTarget(field);
  let schema: string;
  if (mapKey) schema = mapSchema(mapKey, target, printer);
  else schema = cardinality === "list" ? listSchema(target, printer) : elementSchema(target, printer);
  const canExposeData = mapKey !== undefined || typeof convert === "object" || (type.kind === "message" && !convert);
  return field.redact && canExposeData
    ? printer.custom(printer.out.typeOf(field), printer.call("checkRedacted", schema))
    : schema;
}

/**
 * The name of a recursive message's inner schema. It skips the search for cycles, which the exported one makes once.
 */
export function unguardedName({ name }: Message): string {
  return `${name}Schema$`;
}

/** A schema that checks a message's keys and types at run time, by its type's table, and no rules. */
export function shapeSchema(message: Message, printer: Printer): string {
  const type = printer.out.ref(message);
  return printer.custom(type.asType, printer.call("checkMessage", type.asValue));
}

function listSchema(target: RuleTarget, printer: Printer): string {
  const sizes = ["minItems", "maxItems"];
  const { type } = target.field;
  const canBeUnique = type.kind !== "message" || (wrappedScalar(type.message) && !type.message.fields[0]?.convert);
  const rules = rulesOf(target, "repeated", [...sizes, "items", ...(canBeUnique ? ["unique"] : [])], printer);
  const unique = Boolean(canBeUnique && rules["unique"]) && uniqueness(target.field, printer);
  const code = objectOf(withZero(target, { ...codeOf(rules, sizes, printer, Number), unique }));
  const list = `${printer.z}.array(${elementSchema(elementTarget(target, rules["items"]), printer)})`;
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

function mapSchema(keyType: ScalarName, target: RuleTarget, printer: Printer): string {
  const { field } = target;
  const sizes = ["minPairs", "maxPairs"];
  const rules = rulesOf(target, "map", [...sizes, "keys", "values"], printer);
  const isRecord = field.maps === "record";
  const isLongAsText = keyType.endsWith("64") && (isRecord || field.int64 === "string");
  const key =
    (isRecord ? recordKeySchema : scalarSchema)(keyType, elementTarget(target, rules["keys"]), printer) +
    (isLongAsText ? SHORTEST_FORM : "");
  const value = elementSchema(elementTarget(target, rules["values"]), printer);
  const code = objectOf(withZero(target, codeOf(rules, sizes, printer, Number)));
  return printer.custom(
    printer.out.typeOf(field),
    printer.call(isRecord ? "checkRecord" : "checkMap", key, value, code),
  );
}

function recordKeySchema(scalar: ScalarName, target: RuleTarget, printer: Printer): string {
  const { z } = printer;
  if (scalar === "bool") return `${z}.enum(${printer.literal(allowedBooleans(target, printer).map(String))})`;
  const schema = scalarSchema(scalar, target, printer, "string");
  if (!scalar.endsWith("32")) return schema;
  return `${z}.string().check(${printer.call("checkConverted", printer.runtime("int32AsKey"), schema)})`;
}

function elementSchema(target: RuleTarget, printer: Printer): string {
  const { type, convert } = target.field;
  let schema: string;
  if (type.kind === "scalar") schema = scalarSchema(type.scalar, target, printer);
  else if (type.kind === "enum") schema = enumFieldSchema(type.enum, target, printer);
  else schema = (typeof convert === "string" ? convertedSchema : messageSchema)(type.message, target, printer);
  if (typeof convert !== "object") return schema;
  const converter = printer.out.import(convert.name, convert.from).asValue;
  const converted = `${printer.out.global("ReturnType").asType}<typeof ${converter}.decode>`;
  return printer.custom(converted, printer.call("checkConverted", converter, schema));
}

function messageSchema(message: Message, target: RuleTarget, printer: Printer): string {
  const { recursive } = printer;
  const own = target.isIgnored ? undefined : printer.schemaOf(message);
  if (own === undefined && !target.isIgnored && hasRules(message)) {
    printer.unenforced(target.field, `the rules within ${message.fullName}, which is extern`);
  }
  const isGuarded = recursive.has(message) && recursive.has(target.field.parent);
  const schema = own === undefined ? shapeSchema(message, printer) : isGuarded ? unguardedName(message) : own;
  const check = wellKnownCheck(message, target, printer);
  return check ? `${schema}.check(${check})` : schema;
}
