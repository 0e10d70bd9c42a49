// Finds what tsc lets through where it accepts a value: `any` in place of a message, and keys that a message lacks.
import { ObjectFlags, type Symbol as TsSymbol, type Type } from "typescript/async";
import { comparison, costOf, firstInPairs, inEvery, MAX_COST, type MessagePlace } from "./comparison.js";
import { firstOf, memo } from "./memo.js";
import { isBookkeeping, type Message, type Messages } from "./messages.js";
import { pairsOf } from "./pairs.js";
import type { MessageSearch } from "./search.js";
import { hasObjectFlag, isAny, isMethod, isNothing, isOptional, type Types } from "./types.js";

export interface Unsound extends MessagePlace {
  /** Keys that the message lacks. With none, the fault is an `any`. */
  readonly excess: readonly TsSymbol[];
  /** The `any` stands for a type that the compiler could not work out. */
  readonly isErrorType?: boolean;
}

export class Soundness {
  readonly #types: Types;
  readonly #messages: Messages;
  readonly #search: MessageSearch;

  constructor(types: Types, messages: Messages, search: MessageSearch) {
    this.#types = types;
    this.#messages = messages;
    this.#search = search;
  }

  /**
   * False for what is sound wherever tsc accepts it: primitives, generated messages, and arrays and maps of them.
   * That spares most values the question of what they are taken for, which costs several times as much as their type.
   */
  readonly mayBeUnsound = memo(async (root: Type): Promise<boolean> => {
    const pending = new Set([root]);
    for (const type of pending) {
      if (isAny(type)) return true;
      for (const object of await this.#types.objects(type)) {
        if (!hasObjectFlag(object, ObjectFlags.Reference | ObjectFlags.Interface)) return true;
        const contents = await this.#types.contents(object);
        if (!contents && !(await this.#isGenerated(object))) return true;
        for (const item of contents ?? []) pending.add(item);
      }
    }
    return false;
  });

  /** For a value of type `source` that is taken for a `target`. A declared subtype has its further keys on purpose. */
  readonly of = comparison<Unsound>(async (source, target, cost) => {
    if (isAny(source)) {
      const message = await this.#search.contained(target);
      return message && { message, path: "", excess: [], isErrorType: source.isErrorType() };
    }
    // A type parameter stands for any subtype, whose keys are not known here.
    if (target.isTypeParameter() || !(await this.#search.reachable(target))) return undefined;
    return this.#inMembers(source, target, (value, member) => this.#inObject(value, member, cost));
  });

  /** As `of`, but a subtype's keys count too, since the function may encode the value and drop them. */
  async ofArgument(source: Type, target: Type): Promise<Unsound | undefined> {
    if (source === target) return undefined;
    const unsound = await this.of(source, target);
    if (unsound || target.isTypeParameter() || !(await this.#search.reachable(target))) return unsound;
    return this.#inMembers(source, target, async (value, member) => {
      const message = await this.#messages.of(member);
      const excess = message ? await this.excess(value, member) : [];
      return message && excess.length > 0 ? { message, path: "", excess } : undefined;
    });
  }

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

  /** Holds each object that the value may be against the members of the target's union that it fits. */
  async #inMembers(
    source: Type,
    target: Type,
    find: (value: Type, member: Type) => Promise<Unsound | undefined>,
  ): Promise<Unsound | undefined> {
    const members = await this.#types.objects(target);
    return firstOf(await this.#types.objects(source), async (value) => {
      if (members.includes(value)) return undefined;
      const fits = await Promise.all(
        members.map((one) => members.length === 1 || this.#types.isAssignable(value, one)),
      );
      return inEvery(
        members.filter((_, index) => fits[index]),
        (member) => find(value, member),
      );
    });
  }

  async #inObject(source: Type, target: Type, cost: number): Promise<Unsound | undefined> {
    const message = await this.#messages.of(target);
    if (message && (await this.#isDeclaredSubtype(source, message))) return undefined;
    const excess = message ? await this.excess(source, target) : [];
    if (message && excess.length > 0) return { message, path: "", excess };
    return firstInPairs(
      await pairsOf(this.#types, this.#search, source, target),
      async (pair) => pair.source && this.of(pair.source, pair.target, cost + costOf(pair, MAX_COST / 10)),
    );
  }

  /** `interface Row extends Order` or `type Row = Order & Extra`, which follow the message when it changes. */
  async #isDeclaredSubtype(type: Type, message: Message): Promise<boolean> {
    if ((await this.#messages.underlying(type))?.name !== message.name) return false;
    if (type.isIntersectionType()) return (await type.getAliasSymbol()) !== undefined;
    return hasObjectFlag(type, ObjectFlags.Interface | ObjectFlags.Reference);
  }

  async #isGenerated(type: Type): Promise<boolean> {
    const message = await this.#messages.underlying(type);
    return message?.type === type && message.isBranded;
  }
}
