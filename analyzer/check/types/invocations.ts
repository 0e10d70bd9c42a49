// What an invocation is given and what it takes, where syntax alone cannot tell.
import { type CallExpression, type Expression, isArrayLiteralExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import { directInvocationOf, elementsOf, type Invocation, invocationOf } from "../syntax/invocation.js";
import { originOf } from "./origins.js";
import type { Types } from "./types.js";

/** One argument, after spreads have been expanded. */
export interface TypedArgument {
  readonly type: Type;
  /** The argument, or the tuple that it is an element of. */
  readonly node: Expression;
  readonly isSpread: boolean;
}

/** As `invocationOf`, but `.call` and `.apply` are seen through only on a function. */
export async function resolveInvocation(types: Types, call: CallExpression): Promise<Invocation> {
  const invocation = invocationOf(call);
  if (invocation.callee === call.expression) return invocation;
  const [callee] = await types.objects(await types.at(invocation.callee));
  return callee && (await types.signatures(callee)).length > 0 ? invocation : directInvocationOf(call);
}

/** A spread tuple gives one argument for each element, and a spread array gives one. */
export async function typedArguments(types: Types, { args }: Invocation): Promise<TypedArgument[]> {
  const expanded = args.map(async ({ value: node, isSpread }) => {
    const type = await types.at(node);
    const [list] = isSpread ? await types.objects(type) : [];
    const elements = (list && (await types.contents(list))) ?? [type];
    return (list?.isTupleType() ? elements : elements.slice(0, 1)).map((type) => ({ type, node, isSpread }));
  });
  return (await Promise.all(expanded)).flat();
}

/** The arguments as expressions. A spread constant is replaced by the elements that it is written with. */
export async function writtenArguments(types: Types, { args }: Invocation): Promise<Expression[]> {
  if (!args.some(({ isSpread }) => isSpread)) return args.map(({ value }) => value);
  const expanded = args.map(async ({ value, isSpread }) => {
    const origin = isSpread ? await originOf(types, value) : undefined;
    // An array that starts empty is filled later.
    const isWritten = origin && isArrayLiteralExpression(origin) && origin.elements.length > 0;
    return isWritten ? elementsOf(origin).map((element) => element.value) : [value];
  });
  return (await Promise.all(expanded)).flat();
}

/** The type of the parameter that takes the argument at `index`. */
export async function parameterAt(types: Types, invocation: Invocation, index: number): Promise<Type | undefined> {
  const { call, callee } = invocation;
  if (callee === call.expression)
    return (await types.checker.getResolvedSignature(call)).getTypeParameterAtPosition(index);
  // As for tsc, `call` and `apply` know only the last overload.
  const [type] = await types.objects(await types.at(callee));
  return type && (await types.signatures(type)).at(-1)?.getTypeParameterAtPosition(index);
}
