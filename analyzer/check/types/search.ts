// Finds the messages inside other types: arrays, promises, maps, wrappers, results of functions.
import { ObjectFlags, type Symbol as TsSymbol, type Type, TypeFlags } from "typescript/async";
import type { Reach } from "../files/reach.js";
import { firstOf, memo } from "./memo.js";
import type { Message, Messages } from "./messages.js";
import { hasObjectFlag, isInStandardLibrary, isMethod, isOptional, type Types } from "./types.js";

/** Generic types can unfold without end, so a search stops after this many of their instances. */
const MAX_INSTANCES = 400;
/** Other types are finite, but a library's may be vast. */
const MAX_TYPES = 5000;

interface Part {
  readonly type: Type;
  /** The part is a function's result, rather than a member or an element. */
  readonly isResult?: true;
}

export class MessageSearch {
  readonly #types: Types;
  readonly #messages: Messages;
  readonly #reach: Reach;

  constructor(types: Types, messages: Messages, reach: Reach) {
    this.#reach = reach;
    this.#types = types;
    this.#messages = messages;
  }

  /** A message inside a value of the type, or in its result if it is a function. Results of methods do not count. */
  readonly contained = memo((type: Type) => this.#search(type, false));

  /** As `contained`, but also a message that a method returns, as those of a client do. */
  readonly reachable = memo((type: Type) => this.#search(type, true));

  /** Breadth first, so the message that is found is one of the nearest. */
  async #search(root: Type, throughMethods: boolean): Promise<Message | undefined> {
    let level = await this.#closedObjects(root);
    const seen = new Set(level);
    let instances = 0;
    for (let depth = 0; level.length > 0 && instances <= MAX_INSTANCES && seen.size <= MAX_TYPES; depth++) {
      const message = await firstOf(level, this.#messages.of);
      if (message) return message;
      const parts = (await Promise.all(level.map(this.#parts))).flat();
      const followed = parts.filter(({ isResult }) => !isResult || throughMethods || depth === 0);
      const inside = (await Promise.all(followed.map(({ type }) => this.#closedObjects(type)))).flat();
      level = [...new Set(inside)].filter((type) => !seen.has(type));
      for (const type of level) seen.add(type);
      instances += level.filter((type) => hasObjectFlag(type, ObjectFlags.Reference | ObjectFlags.Instantiated)).length;
    }
    return undefined;
  }

  /** The objects of a union, or none if one of them takes any object: such a union promises no message. */
  readonly #closedObjects = memo(async (type: Type): Promise<readonly Type[]> => {
    const objects = await this.#types.objects(type);
    return objects.length > 1 && (await Promise.all(objects.map(this.#isOpenRecord))).includes(true) ? [] : objects;
  });

  /** `Record<string, unknown>`, or a record like JSON's, whose values may be such records again. */
  readonly #isOpenRecord = memo(async (type: Type): Promise<boolean> => {
    const types = this.#types;
    const values = (await types.contents(type)) ? undefined : await types.indexed(type);
    if (!values || ![...(await types.properties(type)).values()].every(isOptional)) return false;
    return (values.flags & TypeFlags.AnyOrUnknown) !== 0 || (await types.objects(values)).includes(type);
  });

  readonly #parts = memo(async (type: Type): Promise<Part[]> => {
    const types = this.#types;
    const contents = (await types.contents(type)) ?? (await this.#libraryContents(type));
    if (contents) return contents.map((item) => ({ type: item }));
    // A `Partial` promises nothing, and a codec has no message in it.
    const exempt = await Promise.all([this.#messages.underlying(type), this.#messages.ofCodec(type)]);
    if (exempt.some(Boolean)) return [];
    const [typeArguments, properties, indexed, result] = await Promise.all([
      types.typeArguments(type),
      types.properties(type),
      types.indexed(type),
      types.result(type),
    ]);
    // A generic type's methods, such as `map`, lead to ever new types. Its type arguments show the same messages.
    const members = [...properties.values()].filter(
      (property) => !isInStandardLibrary(property.declarations[0]) && !(isMethod(property) && typeArguments.length > 0),
    );
    const inside = [
      ...typeArguments,
      ...(await Promise.all(members.map((property) => this.#visibleType(property)))),
      indexed,
    ];
    const parts = inside.filter((item) => item !== undefined).map((item): Part => ({ type: item }));
    return result ? [...parts, { type: result, isResult: true }] : parts;
  });

  /** A class or an interface whose file imports no message can hold one only through its type arguments. */
  async #libraryContents(type: Type): Promise<readonly Type[] | undefined> {
    const given = await this.#libraryArguments(type);
    const pending = new Set(given);
    for (const argument of pending) {
      for (const object of await this.#types.objects(argument)) {
        const inside = (await this.#types.contents(object)) ?? (await this.#libraryArguments(object));
        // From a function, a codec or a `Partial`, a member may compute a message, as with `ReturnType<F>`. Then
        // the members have to be searched after all.
        if (!inside) return (await this.#messages.of(object)) && given;
        // Type arguments can unfold without end too.
        if (pending.size > MAX_INSTANCES) return undefined;
        for (const item of inside) pending.add(item);
      }
    }
    return given;
  }

  readonly #libraryArguments = memo(async (type: Type): Promise<readonly Type[] | undefined> => {
    if (!hasObjectFlag(type, ObjectFlags.Reference | ObjectFlags.Interface | ObjectFlags.Class)) return undefined;
    const declarations = (await type.getSymbol())?.declarations ?? [];
    const isLibrary = declarations.length > 0 && !declarations.some(({ path }) => this.#reach.seesMessages(path));
    return isLibrary ? this.#types.typeArguments(type) : undefined;
  });

  async #visibleType(property: TsSymbol): Promise<Type | undefined> {
    const type = await this.#types.of(property);
    return (await this.#types.objects(type)).length === 0 || (await this.#types.isPrivate(property)) ? undefined : type;
  }
}
