// Decides whether an argument gives a generic function a whole value of the type that the function returns.
import { ObjectFlags, type Type } from "typescript/async";
import type { TypeAnalysis } from "./analysis.js";
import { hasObjectFlag, isAny, isInStandardLibrary, isNothing, isOptional } from "./types.js";

/** How far into options objects, containers and callbacks a value is looked for. */
const MAX_DEPTH = 5;

/** Whether the argument is a `wanted`, returns one or decodes one, whatever its parameter says. */
export async function isProvider(analysis: TypeAnalysis, argument: Type, wanted: Type): Promise<boolean> {
  const { types, messages, search } = analysis;
  const message = await search.contained(wanted);
  return some(await types.objects(argument), async (object) => {
    if ((await messages.ofCodec(object))?.name === message?.name) return true;
    // A zod schema, or anything else with such a method.
    const parse = (await types.properties(object)).get("parse");
    const results = [await types.result(object), parse && (await types.result(await types.of(parse)))];
    const awaited = await Promise.all(results.map((result) => result && types.checker.getAwaitedType(result)));
    return some([object, ...awaited], async (type) => type !== undefined && isWhole(analysis, type, wanted));
  });
}

/**
 * Whether tsc has made sure that the argument holds a `wanted`. `parameter` is the parameter's type in this call.
 * An optional member counts only if the argument has it, and `Partial<T>` does not count at all.
 */
export async function providesThrough(
  analysis: TypeAnalysis,
  parameter: Type,
  argument: Type,
  wanted: Type,
  depth = 0,
): Promise<boolean> {
  const { types, messages } = analysis;
  if (depth > MAX_DEPTH || (depth === 0 && isNothing(argument))) return false;
  if (parameter === wanted) return true;
  const inPart = (part: Type | undefined, given: Type | undefined): Promise<boolean> | boolean =>
    part !== undefined && providesThrough(analysis, part, given ?? part, wanted, depth + 1);
  const members = await types.objects(parameter);
  const objects = await types.objects(argument);
  const pairs = members.flatMap((member) =>
    (objects.length > 0 ? objects : [undefined]).map((given) => ({ member, given })),
  );
  return some(pairs, async ({ member, given }) => {
    if ((members.length > 1 || !given) && !(await types.isAssignable(given ?? argument, member))) return false;
    if (await isWhole(analysis, member, wanted)) return true;
    if (await messages.underlying(member)) return false;

    const signature = (await types.signatures(member)).at(-1) ?? (await member.getConstructSignatures()).at(-1);
    if (signature) {
      if (await inPart(await signature.getReturnType(), undefined)) return true;
      // A function that is handed a callback, such as `resolve`, provides what it calls that with.
      const callbacks = (await Promise.all((await types.parameters(member)).map(types.objects))).flat();
      const passed = (await Promise.all(callbacks.map(types.parameters))).flat();
      return some(passed, async (type) => inPart(type, undefined));
    }

    // A container, such as `Observable<T>` or `Token<T>`, is trusted. A literal is judged by the keys that it has.
    const isLiteral = given !== undefined && hasObjectFlag(given, ObjectFlags.Anonymous) && given !== member;
    const contents = await types.contents(member);
    if (contents || !isLiteral) {
      const inside = contents ?? [...(await types.typeArguments(member)), ...(await member.getAliasTypeArguments())];
      if (await some(member.isMappedType() ? [] : inside, async (type) => inPart(type, undefined))) return true;
      if (contents) return false;
    }
    const written = await types.properties(given ?? member);
    const inProperty = await some([...(await types.properties(member))], async ([key, property]) => {
      const own = written.get(key);
      if (!own || isOptional(own) || isInStandardLibrary(property.declarations[0])) return false;
      return inPart(await types.of(property), await types.of(own));
    });
    return inProperty || inPart(await types.indexed(member), undefined);
  });
}

/** Whether a value of the type is a `wanted`, or has a key for each of its fields, so that a new field breaks it. */
async function isWhole({ types, messages, search }: TypeAnalysis, type: Type, wanted: Type): Promise<boolean> {
  if (isAny(type) || isNothing(type)) return false;
  const message = await search.contained(wanted);
  // `DeepReadonly<Order>` cannot be assigned to `Order`, but has all its keys.
  if (
    (await messages.of(type))?.name === message?.name &&
    (await types.objects(wanted)).includes(message?.type as Type)
  ) {
    return true;
  }
  return (await types.objects(type)).length > 0 && types.isAssignable(type, wanted);
}

async function some<T>(items: readonly T[], test: (item: T) => Promise<boolean>): Promise<boolean> {
  return (await Promise.all(items.map(test))).includes(true);
}
