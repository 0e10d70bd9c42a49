// For the code of very wide messages, which must avoid what makes tsc slow: large unions, and many `??` in one function.
import { missing } from "./read-fields.js";
import { noBytes } from "./read-scalars.js";

/** Any oneof, without its union of cases. */
export type AnyOneof<Value> = { case: string; value: Value } | undefined;

/** The value of a required member. Takes the number of a field, or the proto name of a oneof. */
export function orMissing<T>(value: T | undefined, member: number | string): T {
  return value ?? missing(member);
}

/** The value of a `bytes` field without presence. */
export function orNoBytes<T>(value: T | undefined): T | Uint8Array<ArrayBuffer> {
  return value ?? noBytes();
}
