// Reads `buf.validate` options. Whatever is not asked for by name is reported, so that no rule is dropped in silence.
import type { Field, Message, Options, OptionValue } from "../../model/model.js";
import type { Literal, Printer, Properties } from "./printer.js";
import { messagesHeldBy } from "./recursion.js";

/** What a set of rules applies to: a field's whole value, or each element, key or value in it. */
export interface RuleTarget {
  readonly field: Field;
  /** A `buf.validate.FieldRules`. */
  readonly rules: Options;
  /** What the zero value does. With presence, it is a value like any other. */
  readonly zero: "fails" | "passes" | undefined;
  /** No rule holds here, nor in any message below. */
  readonly isIgnored: boolean;
  readonly isElement: boolean;
}

/** Earlier releases of `validate.proto` had the other two names. */
const IGNORE_ZERO = new Set<unknown>(["IGNORE_IF_ZERO_VALUE", "IGNORE_IF_UNPOPULATED", "IGNORE_EMPTY"]);

export function fieldTarget(field: Field): RuleTarget {
  const rules = optionsIn(field.options["buf.validate.field"]);
  const isInOneofRule = oneofRulesOf(field.parent).some(({ fields }) => fields.includes(field.protoName));
  const passes = rules["ignore"] === undefined ? isInOneofRule : IGNORE_ZERO.has(rules["ignore"]);
  const zero = field.hasPresence ? undefined : field.required ? "fails" : passes ? "passes" : undefined;
  const isIgnored = rules["ignore"] === "IGNORE_ALWAYS";
  return { field, rules: isIgnored ? {} : rules, zero, isIgnored, isElement: false };
}

export function elementTarget(whole: RuleTarget, option: OptionValue | undefined): RuleTarget {
  const rules = optionsIn(option);
  const zero = IGNORE_ZERO.has(rules["ignore"]) ? "passes" : undefined;
  const isIgnored = whole.isIgnored || rules["ignore"] === "IGNORE_ALWAYS";
  return { field: whole.field, rules: isIgnored ? {} : rules, zero, isIgnored, isElement: true };
}

/** The rules of one type, such as `"string"`. All others, and those not in `known`, are reported as not enforced. */
export function rulesOf(
  target: RuleTarget,
  type: string | undefined,
  known: readonly string[],
  printer: Printer,
): Options {
  const { field, rules } = target;
  const own = optionsIn(type === undefined ? undefined : rules[type]);
  reportUnknownRules(field, rules, ["required", "ignore", type], printer);
  reportUnknownRules(field, own, [...known, "example"], printer, `${type}.`);
  return own;
}

/** Reports each rule that is not in `known` as not enforced. */
export function reportUnknownRules(
  element: Field | Message,
  rules: Options,
  known: readonly unknown[],
  printer: Printer,
  prefix = "",
): void {
  for (const [name, value] of Object.entries(rules)) {
    if (known.includes(name)) continue;
    if (name === "cel" || name === "celExpression") {
      for (const rule of value as readonly OptionValue[]) {
        const label = typeof rule === "string" ? rule : optionsIn(rule)["id"] || optionsIn(rule)["expression"];
        printer.unenforced(element, `the CEL rule \`${label}\``);
      }
    } else if (name.includes(".")) printer.unenforced(element, `the predefined rule \`${name}\``);
    else printer.unenforced(element, `the rule \`${prefix}${snakeCase(name)}\`, which does not fit here`);
  }
}

/** Reports the rules of protoc-gen-validate, which `buf.validate` succeeded. Its own options can switch them off. */
export function reportLegacyRules({ options, members, fields }: Message, printer: Printer): void {
  if (options["validate.disabled"] || options["validate.ignored"]) return;
  for (const element of [...fields, ...members.filter(({ kind }) => kind === "oneof")]) {
    const option = element.kind === "oneof" ? "validate.required" : "validate.rules";
    if (!element.options[option]) continue;
    printer.unenforced(element, `protoc-gen-validate's \`${option}\`: use \`buf.validate\` instead`);
  }
}

/** The TypeScript literals of the rules with these names, for those that are set. */
export function codeOf(
  rules: Options,
  names: readonly string[],
  printer: Printer,
  convert = (value: OptionValue): Literal => value as Literal,
): Properties {
  const set = names.filter((name) => rules[name] !== undefined && rules[name] !== false);
  return Object.fromEntries(set.map((name) => [name, printer.literal(convert(rules[name] as OptionValue))]));
}

/** Adds the flags for the zero value to the code of the rules. `ignoreZero` is left out where there are no rules. */
export function withZero({ zero }: RuleTarget, code: Properties): Properties {
  const hasRules = Object.values(code).some(Boolean);
  return { required: zero === "fails" && "true", ignoreZero: zero === "passes" && hasRules && "true", ...code };
}

/** The `(buf.validate.message).oneof` rules of a message. */
export function oneofRulesOf(message: Message): { fields: readonly string[]; required: boolean }[] {
  const rules = (optionsIn(message.options["buf.validate.message"])["oneof"] ?? []) as readonly Options[];
  return rules.map((rule) => ({ fields: (rule["fields"] ?? []) as string[], required: rule["required"] === true }));
}

/** Whether the message, or one below it, has a rule. */
export function hasRules(message: Message): boolean {
  const reached = new Set([message]);
  for (const inner of reached) for (const next of messagesHeldBy(inner)) reached.add(next);
  return [...reached].some(
    ({ options, fields }) =>
      options["buf.validate.message"] ||
      fields.some((field) => field.options["buf.validate.field"] || field.options["validate.rules"]),
  );
}

/** An option that is a message, or an empty one if it is not set. */
export function optionsIn(value: OptionValue | undefined): Options {
  return (value ?? {}) as Options;
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}
