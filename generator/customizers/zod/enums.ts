// An enum's rules are about numbers that are all known now, so they come down to the values that pass.
import type { Enum, Options } from "../../model/model.js";
import { type Printer, quote } from "./printer.js";
import { type RuleTarget, rulesOf } from "./rules.js";
import { SETS } from "./scalars.js";

/** The schema of an enum field: the enum's own, unless the field's rules narrow it. */
export function enumFieldSchema(enumeration: Enum, target: RuleTarget, printer: Printer): string {
  const own = rulesOf(target, "enum", [...SETS, "definedOnly"], printer);
  const rules = target.field.rejectsUnrecognized ? { ...own, definedOnly: true } : own;
  const isPlain =
    target.zero !== "fails" && [...SETS, "definedOnly"].every((name) => (rules as Options)[name] === undefined);
  return (isPlain && printer.schemaOf(enumeration)) || enumSchema(enumeration, printer, rules, target.zero);
}

/** The schema that passes the values of the enum which the rules allow. */
export function enumSchema(
  enumeration: Enum,
  printer: Printer,
  rules: Options = {},
  zero?: RuleTarget["zero"],
): string {
  const { z, out } = printer;
  const { const: only, in: listed, notIn = [] } = rules as { const?: number; in?: number[]; notIn?: number[] };
  const { open, values } = enumeration;
  const passes = (number: number): boolean =>
    zero && number === values[0]?.number
      ? zero === "passes"
      : (only ?? number) === number && (listed?.includes(number) ?? true) && !notIn.includes(number);
  const names = printer.literal(values.filter(({ number }) => passes(number)).map(({ protoName }) => protoName));
  const named = new Set(values.map(({ number }) => number));
  const unnamed = (only === undefined ? listed : [only])?.filter((number) => !named.has(number) && passes(number));
  if (!open || rules["definedOnly"] || unnamed?.length === 0)
    return names === "[]" ? `${z}.never()` : `${z}.enum(${names})`;

  const numbers = `{ ${unnamed ? "in" : "notIn"}: ${printer.literal(unnamed ?? [...new Set([...named, ...notIn])])} }`;
  const whole = out.ref(enumeration).asType;
  const zeros = values.filter(({ number }) => number === 0).map(({ protoName }) => quote(protoName));
  const type = zero === "fails" ? `${out.global("Exclude").asType}<${whole}, ${zeros.join(" | ")}>` : whole;
  return printer.custom(type, printer.call("checkEnum", names, numbers));
}
