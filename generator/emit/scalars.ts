import type { Output } from "../customizers/customizer.js";
import type { ScalarName } from "../model/model.js";
import { runtime } from "./runtime.js";

/** The kinds of JavaScript value that the fifteen scalars come down to. */
export type ScalarKind = "integer" | "float" | "bigint" | "boolean" | "string" | "bytes";

export const SCALAR_KINDS: Readonly<Record<ScalarName, ScalarKind>> = {
  double: "float",
  float: "float",
  int32: "integer",
  uint32: "integer",
  sint32: "integer",
  fixed32: "integer",
  sfixed32: "integer",
  int64: "bigint",
  uint64: "bigint",
  sint64: "bigint",
  fixed64: "bigint",
  sfixed64: "bigint",
  bool: "boolean",
  string: "string",
  bytes: "bytes",
};

/** The zero value of `bytes` is no literal. */
export const ZERO_LITERALS: Readonly<Record<Exclude<ScalarKind, "bytes">, string>> = {
  integer: "0",
  float: "0",
  bigint: "0n",
  boolean: "false",
  string: '""',
};

/** The zero value in a `.pb.ts`, which has no bigint literal: those do not compile for a target below ES2020. */
export function zeroValue(kind: Exclude<ScalarKind, "bytes">, out: Output): string {
  return kind === "bigint" ? runtime(out, "zero64") : ZERO_LITERALS[kind];
}
