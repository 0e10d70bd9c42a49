// Compares a value's type with the type that it is taken for, at each place where that has a message.
import { ObjectFlags, type Symbol as TsSymbol, type Type } from "typescript/async";
import { firstOf, memo } from "./memo.js";
import { isBookkeeping, type Message, type Messages } from "./messages.js";
import { type Pair, pairsOf } from "./pairs.js";
import type { MessageSearch } from "./search.js";
import { hasObjectFlag, isAny, isMethod, isNothing, isObject, isOptional, type Types } from "./types.js";

interface MessagePlace {
  readonly message: Message;
  /** The way from the value to the place, as code. */
  readonly path: string;
}

/** What tsc lets through. */
export interface Unsound extends MessagePlace {
  /** Keys that the message lacks. With none, what leaks is `any`. */
  readonly excess: readonly TsSymbol[];
}

/** What tsc would refuse. */
export interface Mismatch extends MessagePlace {
  readonly missing: readonly string[];
}

/** Recursive types would be compared without end. */
const MAX_DEPTH = 10;

export class Comparer {
  readonly #types: Types;
  readonly #messages: Messages;
  readonly #search: MessageSearch;

  constructor(types: Types, messages: Messages, search: MessageSearch) {
    this.#types = types;
    this.#messages = messages;
    this.#search = search;
  }

  /** For a value that tsc has accepted. */
  readonly unsound = comparison<Unsound>(async (source, target, depth) => {
    if (isAny(source)) {
      const message = await this.#search.contained(target);
      return message && { message, path: "", excess: [] };
    }
    // A type parameter stands for any subtype, whose keys are not known here.
    if (target.isTypeParameter() || !(await this.#search.reachable(target))) return undefined;
    const targets = await this.#types.objects(target);
    return firstOf(await this.#types.objects(source), async (value) => {
      if (targets.includes(value)) return undefined;
      const fits = await Promise.all(
        targets.map((one) => targets.length === 1 || this.#types.isAssignable(value, one)),
      );
      return inEvery(
        targets.filter((_, index) => fits[index]),
        (one) => this.#unsoundInObject(value, one, depth),
      );
    });
  });

  /** For a value that is only asserted to fit. That it may be `undefined` or `null` is no mismatch. */
  readonly mismatch = comparison<Mismatch>(async (source, target, depth) => {
    if (!(await this.#search.reachable(target)) || (await this.#types.isAssignable(source, target))) return undefined;
    const values = (await this.#types.alternatives(source)).filter((value) => !isNothing(value));
    if (values.length === 0) return this.#absence(target);
    const objects = await this.#types.objects(target);
    const reached = await Promise.all(objects.map(this.#search.reachable));
    const targets = objects.filter((_, index) => reached[index]);
    return firstOf(values, async (value) => {
      if (await this.#types.isAssignable(value, target)) return undefined;
      return isObject(value)
        ? inEvery(targets, (one) => this.#mismatchInObject(value, one, depth))
        : this.#absence(target);
    });
  });

  /** The keys of `source` that `target` lacks. Methods and private members are no data. */
  async excess(source: Type, target: Type): Promise<TsSymbol[]> {
    const types = this.#types;
    const [sources, targets] = await Promise.all([types.properties(source), types.properties(target)]);
    const others = [...sources.values()].filter(({ name }) => !targets.has(name) && !isBookkeeping(name));
    if (others.length === 0 || (await types.indexed(target))) return [];
    const isData = async (key: TsSymbol): Promise<boolean> =>
      !isMethod(key) && !(isOptional(key) && isNothing(await types.of(key))) && !(await types.isPrivate(key));
    const data = await Promise.all(others.map(isData));
    return others.filter((_, index) => data[index]);
  }

  async #unsoundInObject(source: Type, target: Type, depth: number): Promise<Unsound | undefined> {
    const message = await this.#messages.of(target);
    const excess = message ? await this.excess(source, target) : [];
    if (message && excess.length > 0) return { message, path: "", excess };
    return this.#inParts(
      source,
      target,
      async (pair) => pair.source && this.unsound(pair.source, pair.target, deeper(depth, pair)),
    );
  }

  async #mismatchInObject(source: Type, target: Type, depth: number): Promise<Mismatch | undefined> {
    if (await this.#types.isAssignable(source, target)) return undefined;
    const message = await this.#messages.of(target);
    if (message) {
      if (await this.#types.isAssignable(source, message.type)) return undefined;
      const [given, wanted] = await Promise.all([this.#types.properties(source), this.#types.properties(target)]);
      const isGiven = (key: TsSymbol | undefined): boolean => key !== undefined && !isOptional(key);
      return {
        message,
        path: "",
        missing: message.required.filter((key) => wanted.has(key) && !isGiven(given.get(key))),
      };
    }
    const inPart = ({ source, target }: Pair, depth: number): Promise<Mismatch | undefined> =>
      source ? this.mismatch(source, target, depth) : this.#absence(target);
    const mismatch = await this.#inParts(source, target, (pair) => inPart(pair, deeper(depth, pair)));
    return mismatch ?? this.#mismatchInArguments(source, target, depth);
  }

  /** For a class that hands out its messages through callbacks alone, such as an observable. */
  async #mismatchInArguments(source: Type, target: Type, depth: number): Promise<Mismatch | undefined> {
    if (!hasObjectFlag(target, ObjectFlags.Reference) || !(await this.#search.contained(target))) return undefined;
    if (!source.isTypeReference() || (await source.getSymbol()) !== (await target.getSymbol())) return undefined;
    const [sources, targets] = await Promise.all([source, target].map(this.#types.typeArguments));
    return firstOf(
      targets?.entries() ?? [],
      async ([index, one]) => sources?.[index] && this.mismatch(sources[index], one, depth + 1),
    );
  }

  async #absence(target: Type): Promise<Mismatch | undefined> {
    const message = await this.#search.contained(target);
    return message && { message, path: "", missing: message.fields };
  }

  async #inParts<H extends MessagePlace>(
    source: Type,
    target: Type,
    find: (pair: Pair) => Promise<H | undefined>,
  ): Promise<H | undefined> {
    return firstOf(await pairsOf(this.#types, this.#search, source, target), async (pair) => {
      const place = await find(pair);
      return place && { ...place, path: pair.step + place.path };
    });
  }
}

/** A call costs much of the depth, since methods that return their own class fan out without end. */
function deeper(depth: number, { step }: Pair): number {
  return depth + (step === "()" ? MAX_DEPTH / 2 : 1);
}

/** A value has a place against a union only if it has one against each member that it could be. */
async function inEvery<H>(
  targets: readonly Type[],
  find: (target: Type) => Promise<H | undefined>,
): Promise<H | undefined> {
  const compare = await Promise.all(targets.map(find));
  return compare.includes(undefined) ? undefined : compare[0];
}

/** Remembers by depth too, so that a recursive type never waits for its own answer. */
function comparison<H>(
  compare: (source: Type, target: Type, depth: number) => Promise<H | undefined>,
): (source: Type, target: Type, depth?: number) => Promise<H | undefined> {
  const known = memo((depth: number) => memo((target: Type) => memo((source: Type) => compare(source, target, depth))));
  return async (source, target, depth = 0) =>
    source === target || depth > MAX_DEPTH ? undefined : known(depth)(target)(source);
}
