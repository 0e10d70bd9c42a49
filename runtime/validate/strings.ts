import { isWellFormed } from "../wire/platform.js";
import {
  type Check,
  type Payload,
  reject,
  report,
  reportSets,
  reportSize,
  rulesApply,
  type SetRules,
  type ZeroRules,
} from "./check.js";
import { FORMATS } from "./formats.js";
import type { Pattern } from "./re2/match.js";

/** The rules that strings and bytes share. */
export interface SequenceRules<T> extends SetRules<T>, ZeroRules {
  readonly len?: number;
  readonly minLen?: number;
  readonly maxLen?: number;
  readonly prefix?: T;
  readonly suffix?: T;
  readonly contains?: T;
  readonly pattern?: Pattern;
}

export interface StringRules extends SequenceRules<string> {
  readonly lenBytes?: number;
  readonly minBytes?: number;
  readonly maxBytes?: number;
  readonly notContains?: string;
  readonly format?: keyof typeof FORMATS;
}

/** Checks that a string is valid Unicode, and the `string` rules of `buf.validate`. */
export function checkString(rules?: StringRules): Check<string> {
  return (payload) => {
    const { value } = payload;
    if (!isWellFormed(value)) reject(payload, "Invalid string: it holds a lone surrogate");
    else if (rules && rulesApply(payload, rules, value === "")) reportString(payload, rules);
  };
}

export function reportPattern(payload: Payload<unknown>, pattern: Pattern, text: string | undefined): void {
  if (text !== undefined && pattern.test(text)) return;
  report(payload, { code: "invalid_format", origin: "string", format: "regex", pattern: pattern.source });
}

function reportString(payload: Payload<string>, rules: StringRules): void {
  const { value } = payload;
  const { prefix, suffix, contains, notContains, pattern, format } = rules;
  const fail = (details: object): void => report(payload, { code: "invalid_format", origin: "string", ...details });
  reportSets(payload, rules, (candidate) => candidate === value);
  reportLengths(payload, rules);
  if (prefix !== undefined && !value.startsWith(prefix)) fail({ format: "starts_with", prefix });
  if (suffix !== undefined && !value.endsWith(suffix)) fail({ format: "ends_with", suffix });
  if (contains !== undefined && !value.includes(contains)) fail({ format: "includes", includes: contains });
  if (notContains !== undefined && value.includes(notContains)) {
    report(payload, `Invalid string: must not include ${JSON.stringify(notContains)}`);
  }
  if (pattern) reportPattern(payload, pattern, value);
  if (format && !FORMATS[format](value)) fail({ format });
}

/** Lengths are in code points and in bytes of UTF-8, never in JavaScript's units. */
function reportLengths(payload: Payload<string>, rules: StringRules): void {
  const { value } = payload;
  let points = value.length;
  let bytes = value.length;
  for (let index = 0; index < value.length; index++) {
    const unit = value.charCodeAt(index);
    if (unit < 0x80) continue;
    // Each half of a pair stands for two of its four bytes.
    bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
    if ((unit & 0xfc00) === 0xdc00) points--;
  }
  reportSize(payload, "string", points, rules.len, rules.len);
  reportSize(payload, "string", points, rules.minLen, rules.maxLen);
  reportSize(payload, "bytes", bytes, rules.lenBytes, rules.lenBytes);
  reportSize(payload, "bytes", bytes, rules.minBytes, rules.maxBytes);
}
