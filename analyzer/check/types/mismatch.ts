// Finds where a value that is only asserted to have a type lacks a message that the type holds.
import { ObjectFlags, type Symbol as TsSymbol, type Type } from "typescript/async";
import { comparison, costOf, firstInPairs, inEvery, MAX_COST, type MessagePlace } from "./comparison.js";
import { firstOf } from "./memo.js";
import type { Messages } from "./messages.js";
import { type Pair, pairsOf } from "./pairs.js";
import type { MessageSearch } from "./search.js";
import { hasObjectFlag, isAny, isNothing, isObject, isOptional, type Types } from "./types.js";

/** What tsc would refuse to assign. */
export interface Mismatch extends MessagePlace {
  /** The fields that the value does not have for sure. */
  readonly missing: readonly string[];
}

/**
 * An assertion speaks for every member of the source's union, and leaves `any` to the `any` rule.
 * A narrowing, by a type guard or an overload, picks one member, and gets nothing from `any`.
 */
export type Claim = "assertion" | "narrowing";

export class Mismatches {
  readonly #types: Types;
  readonly #messages: Messages;
  readonly #search: MessageSearch;
  readonly #isNarrowing: boolean;

  constructor(types: Types, messages: Messages, search: MessageSearch, claim: Claim) {
    this.#types = types;
    this.#messages = messages;
    this.#search = search;
    this.#isNarrowing = claim === "narrowing";
  }

  /** That the value may be `undefined` or `null` is no mismatch. */
  readonly between = comparison<Mismatch>(async (source, target, cost) => {
    if (!(await this.#search.reachable(target)) || (await this.#fits(source, target))) return undefined;
    const values = (await this.#types.alternatives(source)).filter((value) => !isNothing(value));
    if (values.length === 0)
      return (await this.#types.isAssignable(source, target)) ? undefined : this.#absence(target);
    const objects = await this.#types.objects(target);
    const reachable = await Promise.all(objects.map(this.#search.reachable));
    const targets = objects.filter((_, index) => reachable[index]);
    const inValue = async (value: Type): Promise<Mismatch | undefined> => {
      if (await this.#fits(value, target)) return undefined;
      return isObject(value) ? inEvery(targets, (one) => this.#inObject(value, one, cost)) : this.#absence(target);
    };
    return this.#isNarrowing ? inEvery(values, inValue) : firstOf(values, inValue);
  });

  /** `any` and `any[]` can be assigned to a message and to a list of them, so a narrowing has to look closer. */
  async #fits(source: Type, target: Type): Promise<boolean> {
    if (this.#isNarrowing && (isAny(source) || !(await this.#messages.of(source)))) return source === target;
    return this.#types.isAssignable(source, target);
  }

  async #inObject(source: Type, target: Type, cost: number): Promise<Mismatch | undefined> {
    if (await this.#fits(source, target)) return undefined;
    const message = await this.#messages.of(target);
    if (message) {
      if (await this.#types.isAssignable(source, message.type)) return undefined;
      if (this.#isNarrowing && (await this.#types.isAssignable(source, target))) return undefined;
      const [given, wanted] = await Promise.all([this.#types.properties(source), this.#types.properties(target)]);
      const isGiven = (key: TsSymbol | undefined): boolean => key !== undefined && !isOptional(key);
      const missing = message.required.filter((key) => wanted.has(key) && !isGiven(given.get(key)));
      return { message, path: "", missing };
    }
    const [typeArguments, isDecisive] = await this.#typeArgumentsOf(source, target);
    const inArguments = (): Promise<Mismatch | undefined> =>
      firstOf(typeArguments, ([given, wanted]) => this.between(given, wanted, cost + 1));
    if (isDecisive && !(await inArguments())) return undefined;
    const mismatch = await firstInPairs(await pairsOf(this.#types, this.#search, source, target), async (pair) => {
      // A stub that lacks a method builds no message.
      if (!pair.source) return (await this.#isFunction(pair.target)) ? undefined : this.#absence(pair.target);
      return this.between(pair.source, pair.target, cost + (await stepCost(target, pair)));
    });
    // A class such as an observable hands out its messages through callbacks alone, so no member shows them.
    return mismatch ?? ((await this.#search.contained(target)) && inArguments());
  }

  /**
   * For two instances of one generic type, the arguments that differ. If each of them leads to a message, they decide
   * whether there is a mismatch. Others, such as a `Partial`, may become a message in a member.
   */
  async #typeArgumentsOf(source: Type, target: Type): Promise<[pairs: [Type, Type][], isDecisive: boolean]> {
    if (!source.isTypeReference() || !target.isTypeReference() || target.isTupleType()) return [[], false];
    if ((await source.getSymbol()) !== (await target.getSymbol())) return [[], false];
    const [given = [], wanted = []] = await Promise.all([source, target].map(this.#types.typeArguments));
    const pairs = wanted.map((one, index): [Type, Type] => [given[index] ?? one, one]).filter(([a, b]) => a !== b);
    const messages = await Promise.all(pairs.map(([, one]) => this.#search.reachable(one)));
    return [pairs, pairs.length > 0 && !messages.includes(undefined)];
  }

  async #isFunction(type: Type): Promise<boolean> {
    const [object] = await this.#types.objects(type);
    return object !== undefined && (await this.#types.signatures(object)).length > 0;
  }

  async #absence(target: Type): Promise<Mismatch | undefined> {
    const message = await this.#search.contained(target);
    return message && { message, path: "", missing: message.fields };
  }
}

/**
 * A type that is written out is followed a hundred levels down. A generic one, such as `Nest<T> { next: Nest<T[]> }`,
 * may unfold without end. As in tsc, that shows in a part that the compiler made later than the whole.
 */
async function stepCost(whole: Type, pair: Pair): Promise<number> {
  const isGeneric = hasObjectFlag(whole, ObjectFlags.Reference | ObjectFlags.Instantiated);
  if (!isGeneric || pair.target.id <= whole.id) return costOf(pair, 1);
  const isRecursive = (await pair.target.getSymbol()) === (await whole.getSymbol());
  return costOf(pair, isRecursive ? MAX_COST / 3 : MAX_COST / 10);
}
