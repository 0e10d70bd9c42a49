import type { Check } from "./check.js";

interface Typed<T> {
  readonly _zod: { readonly output: T };
}

/**
 * Calls zod's `lazy`. tsc then compares only the output with the declared type. Left to compare every method of the two
 * schemas, it takes several times the time and memory.
 */
export function lazySchema<S extends Typed<unknown>>(
  lazy: (build: never) => unknown,
  build: () => Typed<S["_zod"]["output"]>,
): S {
  return lazy(build as never) as S;
}

/** Gives the output the keys that the input left out. Whether zod does so itself depends on its release. */
export function fillKeys(...keys: string[]): Check<object> {
  return ({ value }) => {
    for (const key of keys) if (!(key in value)) (value as Record<string, unknown>)[key] = undefined;
  };
}
