// The option `maxValues`. Two bytes of input can make a message with dozens of empty lists and maps, so the input's
// length is no useful limit on the memory that decoding takes.
import { fault, invalidValue } from "./fault.js";
import type { Codec } from "./table.js";

/** What one input may still build. All readers of that input share the object. */
export interface Budget {
  readonly limit: number;
  left: number;
}

/** Gives `undefined` for no limit, so that readers skip all counting. */
export function budgetOf(options: { readonly maxValues?: number | undefined } | undefined): Budget | undefined {
  const limit = options?.maxValues ?? Infinity;
  if (!(limit >= 0)) throw invalidValue(0, limit, "a valid maxValues");
  return limit < Infinity ? { limit, left: limit } : undefined;
}

/** Call this before building the values. */
export function spend(budget: Budget, values: number): void {
  budget.left -= values;
  if (budget.left < 0) throw fault(0, `more values than maxValues, ${budget.limit}`, { code: "maxValues" });
}

/**
 * What one message of the type counts as: itself, and each field that is a list, a map or `bytes`, whether the input
 * has that field or not. An empty byte array takes as much memory as an empty map.
 */
export function costOf(codec: Partial<Pick<Codec<unknown>, "fields" | "cost">>): number {
  // A codec without fields only steps over the input.
  codec.cost ??=
    codec.fields?.().reduce((cost, [, , type, label = "", extras]) => {
      return cost + +(/repeated|packed|map/.test(label) || (type === "bytes" && !extras?.oneof));
    }, 1) ?? 0;
  return codec.cost;
}
