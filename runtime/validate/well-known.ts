// The rules for well-known types. Each check follows one that has made sure of the value's shape.
import { asCheck, type Check, checkWithin, report, type Schema, type SetRules } from "./check.js";
import { type RangeRules, reportRange } from "./numbers.js";

/** `seconds` is in any of the forms of `int64`. */
interface Time {
  readonly seconds: bigint | string | number;
  readonly nanos: number;
}

/** In nanoseconds. */
export interface TimestampRules extends RangeRules<bigint> {
  readonly ltNow?: boolean;
  readonly gtNow?: boolean;
  readonly within?: bigint;
}

/** The `duration` rules of `buf.validate`, given in nanoseconds. */
export function checkDuration(rules: RangeRules<bigint>): Check<Time> {
  return (payload) => reportRange(payload, rules, nanosOf(payload.value), showDuration, "duration");
}

/** The `timestamp` rules of `buf.validate`, given in nanoseconds since 1970. */
export function checkTimestamp(rules: TimestampRules): Check<Time> {
  return (payload) => {
    const time = nanosOf(payload.value);
    const ahead = time - BigInt(Date.now()) * 1_000_000n;
    const { ltNow, gtNow, within } = rules;
    reportRange(payload, rules, time, showTimestamp, "timestamp");
    if (ltNow && ahead > 0n) report(payload, "Invalid timestamp: must be in the past");
    if (gtNow && ahead < 0n) report(payload, "Invalid timestamp: must be in the future");
    if (within !== undefined && (ahead > within || ahead < -within)) {
      report(payload, `Invalid timestamp: must be within ${showDuration(within)} of now`);
    }
  };
}

/** The `field_mask` rules of `buf.validate`. */
export function checkFieldMask(
  rules: Omit<SetRules<string>, "const"> & { readonly const?: readonly string[] },
): Check<{ readonly paths: readonly string[] }> {
  const isUnder = (path: string, roots: readonly string[]): boolean =>
    roots.some((root) => path === root || path.startsWith(`${root}.`));
  return (payload) => {
    const { paths } = payload.value;
    const { const: exact, in: allowed, notIn: denied } = rules;
    const fail = (text: string, list: readonly string[]): void =>
      report(payload, `Invalid field mask: ${text} ${list.join(", ")}`);
    if (exact && JSON.stringify(exact) !== JSON.stringify(paths)) fail("the paths must be", exact);
    if (allowed && !paths.every((path) => isUnder(path, allowed))) fail("each path must be within", allowed);
    if (denied && paths.some((path) => isUnder(path, denied))) fail("no path may be within", denied);
  };
}

/** Checks the one key that a field's rules speak of: the `value` of a wrapper, or the `typeUrl` of an Any. */
export function checkKey<Key extends string>(key: Key, inner: Schema | Check<never>): Check<Record<Key, unknown>> {
  const check = asCheck(inner);
  return (payload) => void checkWithin(payload, payload.value[key], check, () => []);
}

function nanosOf({ seconds, nanos }: Time): bigint {
  return BigInt(seconds) * 1_000_000_000n + BigInt(nanos);
}

function showDuration(nanos: bigint): string {
  return `${Number(nanos) / 1e9}s`;
}

function showTimestamp(nanos: bigint): string {
  return new Date(Number(nanos / 1_000_000n)).toJSON();
}
