// Asking what a value is taken for costs several times as much as asking what it is. Most values need not be asked.
import { ObjectFlags, type Type, TypeFlags } from "typescript/async";
import { memo } from "./memo.js";
import type { Messages } from "./messages.js";
import { hasObjectFlag, isAny, type Types } from "./types.js";

export class Soundness {
  readonly #types: Types;
  readonly #messages: Messages;

  constructor(types: Types, messages: Messages) {
    this.#types = types;
    this.#messages = messages;
  }

  /** False for what is sound wherever tsc accepts it: primitives, generated messages, and arrays and maps of them. */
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

  async doubtfulAmong(types: readonly Type[]): Promise<Set<Type>> {
    const distinct = [...new Set(types)].filter(({ flags }) => !(flags & TypeFlags.Primitive));
    const verdicts = await Promise.all(distinct.map(this.mayBeUnsound));
    return new Set(distinct.filter((_, index) => verdicts[index]));
  }

  async #isGenerated(type: Type): Promise<boolean> {
    const message = await this.#messages.underlying(type);
    return message?.type === type && message.isBranded;
  }
}
