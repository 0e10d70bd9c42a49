// Reads scalars from JSON values. A bigint stands for a literal that a number cannot hold: see `scanner.ts`.
import type { Slot } from "../reflect/layout.js";
import { fits, scalarMisfit, withArticle } from "../reflect/values.js";
import { fault, misfit } from "../wire/fault.js";
import { isWellFormed } from "../wire/platform.js";
import { fromBase64 } from "./base64.js";
import { exactInteger, parseDouble } from "./numbers.js";

export function readScalar(slot: Slot, json: unknown): unknown {
  // The usual cases, in a function small enough to be inlined.
  const { kind } = slot;
  if (typeof json === "number") {
    if (json > 0 && (json | 0) === json && (kind === "int32" || kind === "uint32")) return json;
  } else if (kind === "string" && typeof json === "string" && isWellFormed(json)) return json;
  return readAnyScalar(slot, json);
}

function readAnyScalar(slot: Slot, json: unknown): unknown {
  const value = convert(slot, json);
  if (fits(slot, value)) return value;
  if (slot.kind === "string") throw scalarMisfit(slot, json);
  const expected = slot.kind === "bytes" ? "base64" : withArticle(slot.type as string);
  throw typeof json === "bigint" ? fault(0, `is not ${expected}`, { subject: `${json}` }) : misfit(0, json, expected);
}

export function readMapKey(slot: Slot, key: string): unknown {
  if (slot.kind !== "bool") return readScalar(slot, key);
  if (key !== "true" && key !== "false") throw misfit(0, key, '"true" or "false"');
  return key === "true";
}

/** What cannot be converted becomes something that does not fit. */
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
      return typeof json === "bigint" ? Number(json) : Number.isFinite(json) && json;
  }
}

function toBigint(number: number): bigint | undefined {
  if (Number.isSafeInteger(number)) return BigInt(number);
  if (!Number.isInteger(number) || Math.abs(number) > 2 ** 64) return undefined;
  throw fault(0, "may have been rounded: write an integer beyond 2^53 as a string", { subject: `${number}` });
}
