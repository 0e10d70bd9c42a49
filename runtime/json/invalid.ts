import { notJson } from "../convert/json.js";
import { type Fault, fault, invalidValue } from "../wire/fault.js";
import { hasTag } from "../wire/platform.js";
import { RoundedFraction } from "./numbers.js";

/** A fault that may be about a key, such as one that names no field. Its position is then that of the key. */
export interface KeyFault extends Fault {
  readonly jsonKey?: string;
}

export function aboutKey(error: Fault, jsonKey: string): KeyFault {
  return { ...error, jsonKey };
}

/** The fault for a JSON value that is not what the field needs. A number is quoted as it was written. */
export function invalidJson(json: unknown, expected: string): Fault {
  if (typeof json === "bigint") return fault(0, `is not ${expected}`, { subject: `${json}` });
  if (json instanceof RoundedFraction) return fault(0, `is not ${expected}`, { subject: json.literal.slice(0, 60) });
  const isForeign = typeof json === "object" && json !== null && !Array.isArray(json) && !hasTag(json, "Object");
  return isForeign ? notJson(json) : invalidValue(0, json, expected);
}
