import { re2 } from "../../../runtime/v1.js";
import type { Options, ScalarName } from "../../model/model.js";
import { objectOf, type Printer, type Properties, quote } from "./printer.js";
import { codeOf, type RuleTarget, rulesOf, withZero } from "./rules.js";

/** The rules that list allowed or forbidden values. */
export const SETS = ["const", "in", "notIn"];
export const RANGE = ["gt", "gte", "lt", "lte", ...SETS];
const LENGTHS = ["len", "minLen", "maxLen"];
const BYTE_LENGTHS = ["lenBytes", "minBytes", "maxBytes"];
const CONTENTS = ["prefix", "suffix", "contains", ...SETS];
const BYTES_FORMATS = ["ip", "ipv4", "ipv6", "uuid"];
const STRING_FORMATS = [
  ...BYTES_FORMATS,
  ...["email", "hostname", "address", "hostAndPort", "uri", "uriRef", "tuuid", "ulid", "protobufFqn", "protobufDotFqn"],
  ...["ip", "ipv4", "ipv6"].flatMap((ip) => [`${ip}Prefix`, `${ip}WithPrefixlen`]),
];

export function scalarSchema(
  scalar: ScalarName,
  target: RuleTarget,
  printer: Printer,
  int64 = target.field.int64,
): string {
  const { z, out } = printer;
  if (scalar === "bool") {
    const allowed = allowedBooleans(target, printer);
    return allowed.length === 2 ? `${z}.boolean()` : allowed.length === 1 ? `${z}.literal(${allowed})` : `${z}.never()`;
  }
  const check = scalarCheck(scalar, target, printer);
  if (scalar === "string") return `${z}.string().check(${check})`;
  if (scalar === "bytes") {
    const buffer = target.field.bytes === "arrayBuffer" ? `<${out.global("ArrayBuffer").asType}>` : "";
    return printer.custom(out.global("Uint8Array").asType + buffer, check as string);
  }
  if (scalar === "float" || scalar === "double") return printer.custom("number", check as string);
  const bits = scalar.slice(-2);
  const integer = `${z}.${/^(u|fixed)/.test(scalar) ? "u" : ""}int${bits}()${check ? `.check(${check})` : ""}`;
  if (bits === "32" || int64 === "bigint") return integer;
  const converter = printer.runtime(int64 === "string" ? "int64AsString" : "int64AsNumber");
  return `${z}.${int64}().check(${printer.call("checkConverted", converter, integer)})`;
}

/**
 * The code of the check for any scalar but `bool`. It is `undefined` for an integer without rules, which needs none.
 */
export function scalarCheck(scalar: ScalarName, target: RuleTarget, printer: Printer): string | undefined {
  if (scalar === "string") return printer.call("checkString", objectOf(withZero(target, stringRules(target, printer))));
  if (scalar === "bytes") return printer.call("checkBytes", objectOf(withZero(target, bytesRules(target, printer))));
  const isFloat = scalar === "float" || scalar === "double";
  const names = isFloat ? ["finite", ...RANGE] : RANGE;
  const code = withZero(target, codeOf(rulesOf(target, scalar, names, printer), names, printer));
  if (isFloat && target.isElement && code["ignoreZero"]) code["ignoreNegativeZero"] = "true";
  const rules = objectOf(code);
  if (isFloat) return printer.call(scalar === "float" ? "checkFloat" : "checkDouble", rules);
  return rules && printer.call("checkInteger", rules);
}

/** The values of a `bool` that pass its rules. */
export function allowedBooleans(target: RuleTarget, printer: Printer): boolean[] {
  const { const: only } = rulesOf(target, "bool", ["const"], printer);
  return [false, true].filter((value) =>
    !value && target.zero ? target.zero === "passes" : (only ?? value) === value,
  );
}

function stringRules(target: RuleTarget, printer: Printer): Properties {
  const lengths = [...LENGTHS, ...BYTE_LENGTHS];
  const contents = [...CONTENTS, "notContains"];
  const known = [...lengths, ...contents, ...STRING_FORMATS, "pattern", "wellKnownRegex", "strict"];
  const rules = rulesOf(target, "string", known, printer);
  const format = STRING_FORMATS.find((name) => rules[name]) ?? headerFormat(rules);
  return {
    format: format && quote(format),
    ...codeOf(rules, lengths, printer, Number),
    ...codeOf(rules, contents, printer),
    pattern: patternOf(rules, target, printer),
  };
}

function bytesRules(target: RuleTarget, printer: Printer): Properties {
  const rules = rulesOf(target, "bytes", [...LENGTHS, ...CONTENTS, ...BYTES_FORMATS, "pattern"], printer);
  const format = BYTES_FORMATS.find((name) => rules[name]);
  return {
    format: format && quote(format),
    ...codeOf(rules, LENGTHS, printer, Number),
    ...codeOf(rules, CONTENTS, printer),
    pattern: patternOf(rules, target, printer),
  };
}

function headerFormat({ wellKnownRegex, strict }: Options): string | undefined {
  const part = { KNOWN_REGEX_HTTP_HEADER_NAME: "Name", KNOWN_REGEX_HTTP_HEADER_VALUE: "Value" }[`${wellKnownRegex}`];
  return part && `${strict === false ? "looseHttp" : "http"}Header${part}`;
}

function patternOf({ pattern }: Options, { field }: RuleTarget, printer: Printer): string | undefined {
  if (typeof pattern !== "string") return undefined;
  try {
    re2(pattern);
    return printer.call("re2", quote(pattern));
  } catch (error) {
    printer.unenforced(field, `the pattern ${quote(pattern)}, which is not valid RE2 (${(error as Error).message})`);
    return undefined;
  }
}
