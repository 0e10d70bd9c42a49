import type { ScalarName } from "./table.js";

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

/** The wire type of one value that is not packed. */
export function wireTypeOf(scalar: ScalarName): number {
  if (/int|bool/.test(scalar)) return VARINT;
  if (/64|double/.test(scalar)) return FIXED64;
  return /32|float/.test(scalar) ? FIXED32 : DELIMITED;
}
