import { shortestFloat } from "../reflect/float.js";
import { isFloat } from "../wire/write-scalars.js";
import {
  type Check,
  type Payload,
  reject,
  rejectType,
  report,
  reportSets,
  rulesApply,
  type SetRules,
  type ZeroRules,
} from "./check.js";

type Numeric = number | bigint;

export interface RangeRules<T> extends SetRules<T> {
  readonly gt?: T;
  readonly gte?: T;
  readonly lt?: T;
  readonly lte?: T;
}

export interface FloatRules extends RangeRules<number>, ZeroRules {
  readonly finite?: boolean;
  /** A field that holds -0 is set, but an element that is -0 equals zero. */
  readonly ignoreNegativeZero?: boolean;
}

/** The rules of an integer whose type is already checked. In a wrapper, it may be a string or a number by `int64`. */
export function checkInteger(rules: RangeRules<Numeric> & ZeroRules): Check<Numeric | string> {
  return (payload) => {
    const value = typeof payload.value === "string" ? BigInt(payload.value) : payload.value;
    if (rulesApply(payload, rules, Number(value) === 0)) reportRange(payload, rules, value);
  };
}

/** Checks a `double` and its rules. `z.number()` would refuse NaN and the infinities. */
export function checkDouble(rules: FloatRules = {}): Check<unknown> {
  return (payload) => {
    if (typeof payload.value !== "number") rejectType(payload, "number");
    else reportFloat(payload, rules, payload.value);
  };
}

/** The rules judge what the receiver will see: the value rounded to 32 bits. */
export function checkFloat(rules: FloatRules = {}): Check<unknown> {
  return (payload) => {
    if (typeof payload.value !== "number") rejectType(payload, "number");
    else if (!isFloat(payload.value)) reject(payload, "Invalid input: out of the range of a float");
    else reportFloat(payload, rules, Math.fround(payload.value), shortestFloat);
  };
}

/** Reports a value outside the bounds. Each comparison is negated, so that NaN fails it. */
export function reportRange<T extends Numeric>(
  payload: Payload<unknown>,
  rules: RangeRules<T>,
  value: T,
  show: (bound: T) => unknown = (bound) => bound,
  origin = "number",
): void {
  reportSets(payload, rules, (candidate) => candidate <= value && candidate >= value, show);
  const lower = rules.gt ?? rules.gte;
  const upper = rules.lt ?? rules.lte;
  const [withLower, withUpper] = [rules.gt === undefined, rules.lt === undefined];
  const isLow = lower !== undefined && !(withLower ? value >= lower : value > lower);
  const isHigh = upper !== undefined && !(withUpper ? value <= upper : value < upper);
  if (lower !== undefined && upper !== undefined && upper < lower) {
    // Bounds in reverse order exclude what lies between them.
    const expected = `<${withUpper ? "=" : ""}${show(upper)} or >${withLower ? "=" : ""}${show(lower)}`;
    if (isLow && isHigh) report(payload, `Invalid input: expected ${origin} to be ${expected}`);
  } else if (isLow) report(payload, { code: "too_small", origin, minimum: show(lower), inclusive: withLower });
  else if (isHigh) report(payload, { code: "too_big", origin, maximum: show(upper), inclusive: withUpper });
}

function reportFloat(
  payload: Payload<unknown>,
  rules: FloatRules,
  value: number,
  show?: (bound: number) => number,
): void {
  if (!rulesApply(payload, rules, rules.ignoreNegativeZero ? value === 0 : Object.is(value, 0))) return;
  if (rules.finite && !Number.isFinite(value)) report(payload, "Invalid input: expected a finite number");
  reportRange(payload, rules, value, show);
}
