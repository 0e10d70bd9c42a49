import type { ScalarName } from "../../generator/model/model.js";
import type { Primitive } from "./schema.js";

const WIDE: readonly ScalarName[] = ["int64", "uint64", "sint64", "fixed64", "sfixed64"];
const NARROW: readonly ScalarName[] = ["int32", "uint32", "sint32", "fixed32", "sfixed32"];

/** What `@proto` can pick for each type. The first is the default. */
export const VALUE_SCALARS: Record<Primitive, readonly ScalarName[]> = {
  string: ["string", ...WIDE],
  number: ["double", "float", ...NARROW, ...WIDE],
  bigint: WIDE,
  boolean: ["bool"],
  Uint8Array: ["bytes"],
};

/** Protobuf has no keys of floating point. */
export const KEY_SCALARS: Partial<Record<Primitive, readonly ScalarName[]>> = {
  string: ["string"],
  number: NARROW,
  bigint: WIDE,
  boolean: ["bool"],
};
