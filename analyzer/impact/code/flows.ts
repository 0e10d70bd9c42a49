// Finds the literals that become messages only later: through a variable, a callback's result, a map or a promise.
// Their own place expects nothing of them, but the type that the checker inferred from them meets a message elsewhere.
import * as ts from "typescript/ast";
import { SymbolFlags, type Type } from "typescript/async";
import { memo } from "../../check/types/memo.js";
import { isOptional } from "../../check/types/types.js";
import type { MessageTypes } from "./message-types.js";

/** Generic types can unfold without end. */
const MAX_DEPTH = 12;
const MAX_LOOKAHEAD = 3;

/** A literal, and the type that it has to be. */
export interface ExpectedLiteral {
  readonly literal: ts.ObjectLiteralExpression;
  readonly expected: Type;
}

/** Walks the type of a value and the type that is expected of it side by side, in one project. */
export class Flows {
  readonly #known: MessageTypes;

  constructor(known: MessageTypes) {
    this.#known = known;
  }

  /** Whether a value of this type can hold a literal, or return one. If in doubt, it can. */
  readonly mayHoldLiteral = memo((type: Type): Promise<boolean> => this.#mayHoldLiteral(type, 0));

  async #mayHoldLiteral(type: Type, depth: number): Promise<boolean> {
    const { types, brandOf } = this.#known;
    for (const object of await types.objects(type)) {
      const symbol = await this.#known.symbolOf(object);
      if (depth > MAX_LOOKAHEAD || (await this.#known.isLiteralType(object))) return true;
      const isFunction = ((symbol?.flags ?? 0) & SymbolFlags.Function) !== 0;
      const inner = isFunction ? [await types.result(object)] : await this.#contentsOf(object);
      if (!inner && (await brandOf(object)) === undefined) return true;
      for (const one of inner ?? []) if (one && (await this.#mayHoldLiteral(one, depth + 1))) return true;
    }
    return false;
  }

  /** What a collection holds, or nothing for a codec. `undefined` for any other type. */
  readonly #contentsOf = memo(async (type: Type): Promise<readonly Type[] | undefined> => {
    return (await this.#known.types.contents(type)) ?? ((await this.#known.messages.ofCodec(type)) && []);
  });

  /** The literals in a value of the type `actual`, each with the type that `expected` has in the same place. */
  async literalsIn(actual: Type, expected: Type): Promise<ExpectedLiteral[]> {
    const found: ExpectedLiteral[] = [];
    const seen = new Map<Type, Set<Type>>();
    let level: Pair[] = [[actual, expected]];
    for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++) {
      const fresh = level.filter(([source, target]) => {
        const targets = seen.get(source) ?? new Set();
        seen.set(source, targets);
        return source !== target && targets.size < targets.add(target).size;
      });
      const steps = await Promise.all(fresh.map(([source, target]) => this.#step(source)(target)));
      for (const step of steps) for (const literal of step.literals) found.push(literal);
      level = steps.flatMap(({ inner }) => inner);
    }
    return found;
  }

  readonly #step = memo((actual: Type) =>
    memo(async (expected: Type): Promise<Step> => {
      const { types } = this.#known;
      const [sources, targets] = await Promise.all([types.objects(actual), types.objects(expected)]);
      const steps = await Promise.all(
        sources
          .filter((source) => targets.length > 0 && !targets.includes(source))
          .map(async (source): Promise<Step> => {
            if (await this.#known.isLiteralType(source)) return this.#literalStep(source, expected);
            const inner = await Promise.all(targets.map((target) => this.#partsOf(source, target)));
            return { literals: [], inner: inner.flat() };
          }),
      );
      return { literals: steps.flatMap(({ literals }) => literals), inner: steps.flatMap(({ inner }) => inner) };
    }),
  );

  async #literalStep(source: Type, union: Type): Promise<Step> {
    const { types, symbolOf } = this.#known;
    const literal = await types.resolve((await symbolOf(source))?.declarations[0]);
    const expected =
      literal && ts.isObjectLiteralExpression(literal) && (await this.#known.alternativeFor(literal, union));
    if (!expected) return { literals: [], inner: [] };
    return { literals: [{ literal, expected }], inner: await this.#propertiesOf(source, expected) };
  }

  /** Pairs the elements of two collections, the results of two functions, or the members of a class and an interface. */
  async #partsOf(source: Type, target: Type): Promise<Pair[]> {
    const { types, symbolOf, brandOf } = this.#known;
    if (source.isIntersectionType()) {
      // What `Object.assign` returns. Only its first part has to be completed, and only if no other has the key.
      const [has, needs] = await Promise.all([types.properties(source), types.properties(target)]);
      const lacksKey = [...needs.values()].some((one) => !isOptional(one) && !has.has(one.name));
      return lacksKey ? pair((await source.getTypes())[0], target) : [];
    }
    if ((await brandOf(source)) !== undefined) return [];
    // What `Object.freeze` returns.
    const isReadonly = source.isMappedType() && (await source.getAliasSymbol())?.name === "Readonly";
    if (isReadonly) return pair((await source.getAliasTypeArguments())[0], target);
    const [given, wanted, symbol] = await Promise.all([
      types.typeArguments(source),
      types.typeArguments(target),
      symbolOf(source),
    ]);
    const [contents, wantedContents] = await Promise.all([types.contents(source), types.contents(target)]);
    if ((contents && wantedContents) || (given.length > 0 && symbol === (await symbolOf(target)))) {
      const isList = source.isTupleType() && wanted.length === 1;
      return given.flatMap((type, index) => pair(type, wanted[isList ? 0 : index]));
    }
    if (contents || wantedContents) return [];
    const isOwn = symbol?.declarations.some(({ path }) => !/\.d\.[cm]?ts$/.test(path));
    return [
      ...pair(await types.result(source), await types.result(target)),
      ...pair(await types.indexed(source), await types.indexed(target)),
      ...(isOwn ? await this.#propertiesOf(source, target) : []),
    ];
  }

  async #propertiesOf(source: Type, target: Type): Promise<Pair[]> {
    const { types } = this.#known;
    const [given, wanted, indexed] = await Promise.all([
      types.properties(source),
      types.properties(target),
      types.indexed(target),
    ]);
    const pairs = [...given].map(async ([key, property]) => {
      const counterpart = wanted.get(key);
      return counterpart || indexed
        ? pair(await types.of(property), counterpart ? await types.of(counterpart) : indexed)
        : [];
    });
    return (await Promise.all(pairs)).flat();
  }
}

type Pair = readonly [actual: Type, expected: Type];

interface Step {
  readonly literals: readonly ExpectedLiteral[];
  readonly inner: readonly Pair[];
}

function pair(actual: Type | undefined, expected: Type | undefined): Pair[] {
  return actual && expected ? [[actual, expected]] : [];
}
