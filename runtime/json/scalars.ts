// Reads scalars from JSON values. The scanner gives a bigint or a `RoundedFraction` for a literal that a number would round.
import type { Slot } from "../reflect/layout.js";
import { fits, invalidScalar, withArticle } from "../reflect/values.js";
import { type Fault, fault, invalidValue } from "../wire/fault.js";
import { isWellFormed } from "../wire/platform.js";
import { fromBase64 } from "./base64.js";
import { aboutKey, invalidJson } from "./invalid.js";
import { exactInteger, parseDouble, RoundedFraction } from "./numbers.js";

/** The wire value of a scalar, from its JSON. Throws a fault if it does not fit. */
export function readScalar(slot: Slot, json: unknown): unknown {
  // The usual cases, in a function small enough to be inlined.
  const { kind } = slot;
  if (typeof json === "number") {
    if (json > 0 && (json | 0) === json && (kind === "int32" || kind === "uint32")) return json;
    if (kind === "double" && Number.isFinite(json)) return json;
  } else if (kind === "string" && typeof json === "string" && isWellFormed(json)) return json;
  return readAnyScalar(slot, json);
}

function readAnyScalar(slot: Slot, json: unknown): unknown {
  const value = convert(slot, json);
  // A float is rounded to 32 bits, as it is when read from binary or text.
  if (fits(slot, value)) return slot.kind === "float" ? Math.fround(value as number) : value;
  if (slot.kind === "string" && typeof json === "string") throw invalidScalar(slot, json);
  const expected = slot.kind === "bytes" ? "base64" : withArticle(slot.type as string);
  throw invalidJson(json, expected);
}

export function readMapKey(slot: Slot, key: string): unknown {
  try {
    if (slot.kind !== "bool") return readScalar(slot, key);
    if (key !== "true" && key !== "false") throw invalidValue(0, key, '"true" or "false"');
    return key === "true";
  } catch (error) {
    throw aboutKey(error as Fault, key);
  }
}

/** For JSON of the wrong kind, this gives a value that `fits` refuses, such as `false` for a number. */
function convert({ kind }: Slot, json: unknown): unknown {
  switch (kind) {
    case "string":
    case "bool":
      return json;
    case "int32":
    case "uint32":
      // Adding 0 turns -0 into 0.
      return typeof json === "number" ? json + 0 : typeof json === "string" && Number(exactInteger(json));
    case "int64":
    case "uint64":
      return typeof json === "string" ? exactInteger(json) : typeof json === "number" ? toBigint(json) : json;
    case "bytes":
      return typeof json === "string" && fromBase64(json);
    default:
      if (typeof json === "string") return parseDouble(json);
      if (typeof json === "object") return json instanceof RoundedFraction && Number(json.literal);
      return typeof json === "bigint" ? Number(json) : Number.isFinite(json) && json;
  }
}

function toBigint(number: number): bigint | undefined {
  if (Number.isSafeInteger(number)) return BigInt(number);
  if (!Number.isInteger(number) || Math.abs(number) > 2 ** 64) return undefined;
  throw fault(0, "may have been rounded: write an integer beyond 2^53 as a string", { subject: `${number}` });
}
