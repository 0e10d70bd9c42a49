// The rules for fields of well-known types, and the built-in conversions of those types.
import type { Message, OptionValue, ScalarName } from "../../model/model.js";
import { type Literal, objectOf, type Printer, type Properties, WELL_KNOWN } from "./printer.js";
import { codeOf, optionsIn, type RuleTarget, rulesOf } from "./rules.js";
import { allowedBooleans, RANGE, SETS, scalarCheck, scalarSchema } from "./scalars.js";

const JSON_FORMS = {
  Struct: ["structAsJson", "JsonObject", ""],
  Value: ["valueAsJson", "JsonValue", ""],
  ListValue: ["listAsJson", "JsonValue", "[]"],
} as const;

/** The scalar inside a wrapper such as `google.protobuf.Int64Value`. */
export function wrappedScalar({ fullName }: Message): ScalarName | undefined {
  const name = /^google\.protobuf\.(Double|Float|U?Int(?:32|64)|Bool|String|Bytes)Value$/.exec(fullName)?.[1];
  return name?.toLowerCase() as ScalarName | undefined;
}

/** The schema under `convert: "date"`, `"json"` or `"unwrap"`. */
export function convertedSchema(message: Message, target: RuleTarget, printer: Printer): string {
  const scalar = wrappedScalar(message);
  if (scalar) return scalarSchema(scalar, { ...target, zero: undefined }, printer);
  const rules = wellKnownCheck(message, target, printer);
  if (target.field.convert === "date") {
    const checks = [printer.runtime("checkDate"), printer.call("checkConverted", printer.runtime("date"), rules)];
    return printer.custom(printer.out.global("Date").asType, checks.join(", "));
  }
  const [converter, type, brackets] = JSON_FORMS[message.protoName as keyof typeof JSON_FORMS];
  const wire = printer.call("checkMessage", printer.out.import(message.protoName, WELL_KNOWN).asValue);
  return printer.custom(
    printer.runtimeType(type) + brackets,
    printer.call("checkConverted", printer.runtime(converter), wire),
  );
}

/** The check of a field's rules on a message that has passed its schema. Only well-known types can have such rules. */
export function wellKnownCheck(message: Message, target: RuleTarget, printer: Printer): string | undefined {
  // A converter within the type hides what the rules speak of.
  const isOpaque = target.field.convert !== "date" && message.fields.some(({ convert }) => convert);
  const scalar = isOpaque ? undefined : wrappedScalar(message);
  if (scalar) return wrapperCheck(scalar, { ...target, zero: undefined }, printer);
  const read = (type: string, names: string[], convert?: (value: OptionValue) => Literal): Properties =>
    codeOf(rulesOf(target, type, names, printer), names, printer, convert);
  const call = (name: Parameters<Printer["call"]>[0], code: Properties): string | undefined =>
    objectOf(code) && printer.call(name, objectOf(code));
  switch (isOpaque || message.fullName) {
    case "google.protobuf.Duration":
      return call("checkDuration", read("duration", RANGE, nanosOf));
    case "google.protobuf.Timestamp":
      return call("checkTimestamp", read("timestamp", [...RANGE, "ltNow", "gtNow", "within"], nanosOf));
    case "google.protobuf.FieldMask":
      return call("checkFieldMask", read("fieldMask", SETS, pathsOf));
    case "google.protobuf.Any": {
      const check = call("checkString", read("any", ["in", "notIn"]));
      return check && printer.call("checkKey", '"typeUrl"', check);
    }
    default:
      rulesOf(target, undefined, [], printer);
      return undefined;
  }
}

function wrapperCheck(scalar: ScalarName, target: RuleTarget, printer: Printer): string | undefined {
  if (scalar === "bool") {
    const allowed = allowedBooleans(target, printer);
    return allowed.length === 2 ? undefined : printer.call("checkKey", '"value"', `${printer.z}.literal(${allowed})`);
  }
  const check = scalarCheck(scalar, target, printer);
  return check && target.rules[scalar] ? printer.call("checkKey", '"value"', check) : undefined;
}

function nanosOf(rule: OptionValue): Literal {
  if (typeof rule === "boolean") return rule;
  if (Array.isArray(rule)) return rule.map(nanosOf);
  const { seconds = 0n, nanos = 0 } = rule as { seconds?: bigint; nanos?: number };
  return seconds * 1_000_000_000n + BigInt(nanos);
}

function pathsOf(rule: OptionValue): Literal {
  return (Array.isArray(rule) ? rule : (optionsIn(rule)["paths"] ?? [])) as Literal;
}
