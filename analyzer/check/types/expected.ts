// Finds the type that a value is taken for.
import {
  type CallExpression,
  type Expression,
  isArrayLiteralExpression,
  isCallExpression,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  isVariableDeclaration,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import type { Type } from "typescript/async";
import { isAssertion, isConstAssertion, keyOf } from "../syntax/expressions.js";
import { type Invocation, invocationOf } from "../syntax/invocation.js";
import type { TypeAnalysis } from "./analysis.js";
import { parameterAt, resolveInvocation, typedArguments } from "./invocations.js";
import { firstOf } from "./memo.js";
import { isAny, type Types } from "./types.js";

/** What may stand between a value and the argument that it is a part of. */
const ENCLOSING = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.BinaryExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ShorthandPropertyAssignment,
  SyntaxKind.SpreadElement,
]);

/**
 * The contextual type, except where tsc infers that from the value itself: in `f.call(self, value)`, and for an `any`
 * that is given to a generic function. `source` is the value's own type.
 */
export async function expectedAt(analysis: TypeAnalysis, node: Expression, source?: Type): Promise<Type | undefined> {
  const { types, generics } = analysis;
  // Types of nodes are asked for in batches, and contextual types one by one.
  const { parent } = node;
  if (isVariableDeclaration(parent) && parent.type && parent.initializer === node) return types.at(parent.type);
  const { call, chain } = enclosingCall(node);
  if (call && invocationOf(call).isIndirect) {
    const invocation = await resolveInvocation(types, call);
    if (invocation.isIndirect) return expectedInArgument(analysis, invocation, chain);
  }
  const expected = await types.checker.getContextualType(node);
  if (!expected || !source || !isAny(source) || !call || chain.length > 1) return expected;
  const isLost = isAny(expected) || (await types.contents(expected))?.some(isAny);
  if (!isLost) return expected;
  return (await generics.wanted(await resolveInvocation(types, call), [...call.arguments].indexOf(node))) ?? expected;
}

/** What the function wants for the argument at `index`, counted after spreads have been expanded. */
export async function expectedForArgument(
  { types, generics }: TypeAnalysis,
  invocation: Invocation,
  index: number,
): Promise<Type | undefined> {
  return (await generics.wanted(invocation, index)) ?? parameterAt(types, invocation, index);
}

/** `chain` leads from the value out to a direct child of the call. */
function enclosingCall(node: Node): { call: CallExpression | undefined; chain: Node[] } {
  const chain = [node];
  let { parent } = node;
  for (; ENCLOSING.has(parent.kind) || (isAssertion(parent) && isConstAssertion(parent)); parent = parent.parent) {
    chain.push(parent);
  }
  return { call: isCallExpression(parent) ? parent : undefined, chain };
}

async function expectedInArgument(
  analysis: TypeAnalysis,
  invocation: Invocation,
  chain: readonly Node[],
): Promise<Type | undefined> {
  const args = await typedArguments(analysis.types, invocation);
  const index = args.findIndex(({ node, isSpread }) => !isSpread && chain.includes(node));
  const argument = args[index];
  if (!argument) return undefined;
  let type = await expectedForArgument(analysis, invocation, index);
  for (const node of chain.slice(0, chain.indexOf(argument.node)).reverse()) {
    type &&= await partFor(analysis.types, type, node);
  }
  return type;
}

/** One step into a literal: the type for `node`, where its parent is taken for `whole`. */
export async function partFor(types: Types, whole: Type, node: Node): Promise<Type | undefined> {
  const objects = await types.objects(whole);
  if (isPropertyAssignment(node) || isShorthandPropertyAssignment(node)) {
    return firstOf(objects, async (object) => {
      const property = (await types.properties(object)).get(keyOf(node) ?? "");
      return property ? types.of(property) : types.indexed(object);
    });
  }
  // A spread element has the type of the list's elements, like its neighbours.
  const { parent } = node;
  if (!isArrayLiteralExpression(parent)) return whole;
  const position = [...parent.elements].indexOf(node as Expression);
  return firstOf(objects, async (list) => (await types.contents(list))?.[list.isTupleType() ? position : 0]);
}
