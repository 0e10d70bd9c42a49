import { isMessageType, type ValueType } from "./table.js";

export const VARINT = 0;
export const FIXED64 = 1;
export const DELIMITED = 2;
export const START_GROUP = 3;
export const END_GROUP = 4;
export const FIXED32 = 5;

/** The wire type of one value that is neither packed nor a group. */
export function wireTypeOf(type: ValueType | "looseString" | "bytesView"): number {
  switch (type) {
    case "string":
    case "looseString":
    case "bytes":
    case "bytesView":
      return DELIMITED;
    case "double":
    case "fixed64":
    case "sfixed64":
      return FIXED64;
    case "float":
    case "fixed32":
    case "sfixed32":
      return FIXED32;
    default:
      return isMessageType(type) ? DELIMITED : VARINT;
  }
}
