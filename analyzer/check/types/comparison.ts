// What the two comparisons of types share: soundness.ts, for values that tsc accepts, and mismatch.ts, for assertions.
import type { Type } from "typescript/async";
import { firstOf, memo } from "./memo.js";
import type { Message } from "./messages.js";
import type { Pair } from "./pairs.js";

/** A message inside a value. */
export interface MessagePlace {
  readonly message: Message;
  /** The way from the value to the message, as code: `.body.lines[]`. */
  readonly path: string;
}

/** Recursive types would be compared without end, so each step has a cost, and a comparison stops at this total. */
export const MAX_COST = 100;

/** Caches by cost too, so that a recursive type never waits for its own answer. */
export function comparison<Result>(
  compare: (source: Type, target: Type, cost: number) => Promise<Result | undefined>,
): (source: Type, target: Type, cost?: number) => Promise<Result | undefined> {
  const cached = memo((cost: number) => memo((target: Type) => memo((source: Type) => compare(source, target, cost))));
  return async (source, target, cost = 0) =>
    source === target || cost > MAX_COST ? undefined : cached(cost)(target)(source);
}

/** A call costs half of the total, since methods that return their own class fan out without end. */
export function costOf({ step }: Pair, usual: number): number {
  return step === "()" ? MAX_COST / 2 : usual;
}

/** The first result for any pair, with the pair's step put before its path. */
export function firstInPairs<Result extends MessagePlace>(
  pairs: readonly Pair[],
  find: (pair: Pair) => Promise<Result | undefined>,
): Promise<Result | undefined> {
  return firstOf(pairs, async (pair) => {
    const found = await find(pair);
    return found && { ...found, path: pair.step + found.path };
  });
}

/** The first result, if each type gives one. A value is wrong for a union only if it is wrong for every member. */
export async function inEvery<Result>(
  types: readonly Type[],
  find: (type: Type) => Promise<Result | undefined>,
): Promise<Result | undefined> {
  const results = await Promise.all(types.map(find));
  return results.includes(undefined) ? undefined : results[0];
}
