// Pairs each member, element and result of a value's type with the same part of the type that it is taken for.
import type { Type } from "typescript/async";
import type { MessageSearch } from "./search.js";
import { isAny, isInStandardLibrary, isOptional, type Types } from "./types.js";

export interface Pair {
  /** `undefined` where the value has no such part. */
  readonly source: Type | undefined;
  readonly target: Type;
  /** How the part is reached, as code: `.key`, `[]` or `()`. */
  readonly step: string;
}

/** Only the parts of `target` that lead to a message. */
export async function pairsOf(types: Types, search: MessageSearch, source: Type, target: Type): Promise<Pair[]> {
  const contents = await types.contents(target);
  const pairs = await (contents ? pairContents(types, source, target, contents) : pairMembers(types, source, target));
  const reached = await Promise.all(pairs.map((pair) => search.reachable(pair.target)));
  return pairs.filter((_, index) => reached[index]);
}

async function pairContents(types: Types, source: Type, target: Type, targets: readonly Type[]): Promise<Pair[]> {
  const sources = (await types.contents(source)) ?? [];
  const step = (await target.getSymbol())?.name.startsWith("Promise") ? "" : "[]";
  const [element] = targets;
  if (element && source.isTupleType() && !target.isTupleType()) {
    return sources.map((item) => ({ source: item, target: element, step }));
  }
  const spreads = target.isTupleType() && !source.isTupleType();
  return targets.map((item, index) => ({ source: sources[spreads ? 0 : index], target: item, step }));
}

async function pairMembers(types: Types, source: Type, target: Type): Promise<Pair[]> {
  const [sources, targets, indexed, result] = await Promise.all([
    types.properties(source),
    types.properties(target),
    types.indexed(target),
    types.result(target),
  ]);
  const named = [...targets].map(async ([key, property]): Promise<Pair[]> => {
    const given = sources.get(key);
    if (isInStandardLibrary(property.declarations[0]) || (!given && isOptional(property))) return [];
    const [from, to] = await Promise.all([given && types.of(given), types.of(property)]);
    return from === to || (await types.isPrivate(property)) ? [] : [{ source: from, target: to, step: `.${key}` }];
  });
  const pairs = (await Promise.all(named)).flat();
  if (indexed) {
    const others = [...sources].filter(([key]) => !targets.has(key));
    const values = [await types.indexed(source), ...(await Promise.all(others.map(([, other]) => types.of(other))))];
    const given = values.filter((value) => value !== undefined);
    pairs.push(
      ...(given.length > 0 ? given : [undefined]).map((value) => ({ source: value, target: indexed, step: "[]" })),
    );
  }
  if (result && !(await isStub(types, source)))
    pairs.push({ source: await types.result(source), target: result, step: "()" });
  return pairs;
}

/** `(...args: any[]) => any`, as test libraries type a function that has not been told what to return. */
async function isStub(types: Types, type: Type): Promise<boolean> {
  const signature = (await types.signatures(type)).at(-1);
  return (
    signature?.hasRestParameter === true && signature.parameters.length === 1 && isAny(await signature.getReturnType())
  );
}
