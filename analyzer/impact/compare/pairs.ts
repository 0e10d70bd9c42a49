// Decides which element of the old version became which of the new.

export interface Pairs<T> {
  readonly kept: readonly (readonly [before: T, after: T])[];
  readonly removed: readonly T[];
  readonly added: readonly T[];
}

/** Pairs the elements that have the same first key, then those that are left by the next key, and so on. */
export function pairUp<T>(before: readonly T[], after: readonly T[], ...keys: ((element: T) => unknown)[]): Pairs<T> {
  const kept: [T, T][] = [];
  const [removed, added] = [new Set(before), new Set(after)];
  for (const keyOf of keys) {
    // Reversed, so that the first of several with one key is the one that the map keeps.
    const candidates = new Map([...added].reverse().map((element) => [keyOf(element), element]));
    for (const element of removed) {
      const successor = candidates.get(keyOf(element));
      if (successor === undefined || !added.delete(successor)) continue;
      removed.delete(element);
      kept.push([element, successor]);
    }
  }
  return { kept, removed: [...removed], added: [...added] };
}

export const byFullName = ({ fullName }: { readonly fullName: string }): string => fullName;
export const byProtoName = ({ protoName }: { readonly protoName: string }): string => protoName;
export const byNumber = ({ number }: { readonly number: number }): number => number;
