import { isInt32 } from "../wire/write-scalars.js";
import { type Check, reject } from "./check.js";

/** Passes these names, and the int32 numbers that `unnamed` allows. */
export function checkEnum(
  names: readonly string[],
  unnamed: { readonly in: readonly number[] } | { readonly notIn: readonly number[] },
): Check<unknown> {
  const allowed = new Set<unknown>(names);
  return (payload) => {
    const { value } = payload;
    if (allowed.has(value)) return;
    if (isInt32(value) && ("in" in unnamed ? unnamed.in.includes(value) : !unnamed.notIn.includes(value))) return;
    reject(payload, { code: "invalid_value", values: names });
  };
}
