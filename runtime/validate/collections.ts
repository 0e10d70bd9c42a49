import { tableOf } from "../wire/enum.js";
import { show } from "../wire/fault.js";
import { hasTag, isBytes, isMap } from "../wire/platform.js";
import type { AnyEnumType } from "../wire/table.js";
import { toHex } from "./bytes.js";
import {
  asCheck,
  type Check,
  checkWithin,
  isAborted,
  type Payload,
  rejectType,
  report,
  reportSize,
  rulesApply,
  type Schema,
  type ZeroRules,
} from "./check.js";
import type { Encoder } from "./converted.js";
import { unlessRedacted } from "./redact.js";

export interface ListRules extends ZeroRules {
  readonly minItems?: number;
  readonly maxItems?: number;
  /** Elements are compared by their wire values. These say how to get from an element to that value. */
  readonly unique?: {
    readonly converter?: Encoder;
    readonly wrapped?: boolean;
    readonly as?: "int64" | "float" | AnyEnumType;
  };
}

export interface MapRules extends ZeroRules {
  readonly minPairs?: number;
  readonly maxPairs?: number;
}

/** The `repeated` rules of `buf.validate`, on a list whose elements have passed their schema. */
export function checkList(rules: ListRules): Check<readonly unknown[]> {
  return (payload) => {
    const { value } = payload;
    const { unique } = rules;
    if (!rulesApply(payload, rules, value.length === 0)) return;
    reportSize(payload, "array", value.length, rules.minItems, rules.maxItems);
    // NaN equals nothing.
    const identities = unique ? value.map((item) => identityOf(item, unique)).filter((id) => !Number.isNaN(id)) : [];
    if (new Set(identities).size < identities.length) report(payload, "Invalid array: the items must be unique");
  };
}

/** Checks a map's keys, values and size. With `z.map()`, an issue's path would stop at a bigint or boolean key. */
export function checkMap(
  key: Schema | Check<unknown>,
  value: Schema | Check<unknown>,
  rules: MapRules = {},
): Check<unknown> {
  const [checkKey, checkValue] = [asCheck(key), asCheck(value)];
  return (payload) => {
    if (!isMap(payload.value)) return rejectType(payload, "map");
    payload.value = new Map(checkEntries(payload, [...payload.value], checkKey, checkValue, rules));
  };
}

/** As `checkMap`, for `maps: "record"`. `z.record()` would drop the key `__proto__`. */
export function checkRecord(key: Schema, value: Schema, rules: MapRules = {}): Check<unknown> {
  const [checkKey, checkValue] = [asCheck(key), asCheck(value)];
  return (payload) => {
    if (!hasTag(payload.value, "Object")) return rejectType(payload, "record");
    const entries = checkEntries(payload, Object.entries(payload.value as object), checkKey, checkValue, rules);
    payload.value = Object.fromEntries(entries);
  };
}

/** A map's key as a step of a path. */
export function pathStepOf(key: unknown): PropertyKey {
  if (typeof key === "string" || typeof key === "number") return unlessRedacted(key);
  return unlessRedacted(typeof key === "bigint" ? `${key}` : show(key));
}

function checkEntries(
  payload: Payload<unknown>,
  entries: readonly [unknown, unknown][],
  checkKey: Check<unknown>,
  checkValue: Check<unknown>,
  rules: MapRules,
): [unknown, unknown][] {
  if (rulesApply(payload, rules, entries.length === 0)) {
    reportSize(payload, "map", entries.length, rules.minPairs, rules.maxPairs);
  }
  return entries.map(([key, value]) => {
    if (isAborted(payload)) return [key, value];
    const relocate = (path: readonly PropertyKey[]): PropertyKey[] => [pathStepOf(key), ...path];
    return [checkWithin(payload, key, checkKey, relocate), checkWithin(payload, value, checkValue, relocate)];
  });
}

function identityOf(item: unknown, { converter, wrapped, as }: NonNullable<ListRules["unique"]>): unknown {
  const wire = converter ? converter.encode(item as never) : item;
  const value = wrapped ? (wire as { value: unknown }).value : wire;
  if (as === "int64") return BigInt(value as string);
  if (as === "float") return Math.fround(value as number);
  if (as) return tableOf(as).numbers.get(value as string) ?? value;
  return isBytes(value) ? toHex(value) : value;
}
