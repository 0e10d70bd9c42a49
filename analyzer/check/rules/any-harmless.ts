// The places where a type has an `any` in it, though no message can come of that.
import {
  type Expression,
  isArrayLiteralExpression,
  isAwaitExpression,
  isCallExpression,
  isNewExpression,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isSpreadAssignment,
} from "typescript/ast";
import type { Type } from "typescript/async";
import { isAssertion, isNullish, lastName, unwrap, withoutParentheses } from "../syntax/expressions.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { partFor } from "../types/expected.js";
import { firstOf } from "../types/memo.js";
import { returnedBy } from "../types/origins.js";
import { isAny } from "../types/types.js";

/** `target` is the type that the value is taken for. */
export async function isHarmlessAny(analysis: TypeAnalysis, node: Expression, target: Type): Promise<boolean> {
  return (
    (await isFreshContainer(analysis, node, target)) ||
    (await isNarrowedToAny(analysis, node, target)) ||
    (await wrapsWholeMessages(analysis, node, target)) ||
    mapsToWholeMessages(analysis, node, target)
  );
}

/** In `{ order, extra } as any`, each message is a value that was built, and checked, somewhere else. */
export async function wrapsWholeMessages(analysis: TypeAnalysis, node: Expression, target: Type): Promise<boolean> {
  const { types, mismatches, soundness } = analysis;
  if (!isAssertion(node)) return false;
  const operand = unwrap(node);
  const source = await types.at(operand);
  if (isNullish(operand) || (await mismatches.between(source, target)) || (await soundness.of(source, target)))
    return false;
  return !(await buildsMessage(analysis, operand, target));
}

/** The same for each element of `rows.map((row) => ({ … }) as any)`, also inside `await Promise.all(…)`. */
async function mapsToWholeMessages(analysis: TypeAnalysis, node: Expression, target: Type): Promise<boolean> {
  const { types } = analysis;
  const call = withoutParentheses(isAwaitExpression(node) ? node.expression : node);
  const [first] = isCallExpression(call) ? call.arguments : [];
  const name = isCallExpression(call) ? lastName(call.expression) : undefined;
  if (first && name === "all") return mapsToWholeMessages(analysis, first, target);
  const result = first && name === "map" ? returnedBy(first) : undefined;
  if (!result) return false;
  const [list] = await types.objects((await types.checker.getAwaitedType(target)) ?? target);
  const [element] = (list && (await types.contents(list))) ?? [];
  return element !== undefined && wrapsWholeMessages(analysis, withoutParentheses(result), element);
}

/** Whether a literal in the expression is itself a message, rather than a copy of one or a wrapper around one. */
async function buildsMessage(analysis: TypeAnalysis, start: Expression, target: Type): Promise<boolean> {
  const { types, messages } = analysis;
  const node = unwrap(start);
  const isObject = isObjectLiteralExpression(node);
  if (
    isObject &&
    !node.properties.some(isSpreadAssignment) &&
    (await firstOf(await types.objects(target), messages.of))
  ) {
    return true;
  }
  const parts = isObject
    ? node.properties.filter(isPropertyAssignment)
    : isArrayLiteralExpression(node)
      ? node.elements
      : [];
  const verdicts = [...parts].map(async (part) => {
    const type = await partFor(types, target, part);
    return type !== undefined && buildsMessage(analysis, isPropertyAssignment(part) ? part.initializer : part, type);
  });
  return (await Promise.all(verdicts)).includes(true);
}

/** The standard library types an empty container with `any`, though nothing is in it yet. */
async function isFreshContainer(
  { types, messages, mismatches, soundness }: TypeAnalysis,
  node: Expression,
  target: Type,
): Promise<boolean> {
  if (!isNewExpression(node) && !isCallExpression(node)) return false;
  const name = node.typeArguments ? undefined : lastName(node.expression);
  const first = node.arguments?.[0];
  const objects = await types.objects(target);
  if (name === "fill" && first && isPropertyAccessExpression(node.expression)) {
    const [filler, element] = [await types.at(first), objects[0] && (await types.contents(objects[0]))?.[0]];
    return (
      element !== undefined && !(await mismatches.between(filler, element)) && !(await soundness.of(filler, element))
    );
  }
  if (name === "create") return first !== undefined && isNullish(first) && !(await firstOf(objects, messages.of));
  if (name === "Array") return !first || (node.arguments?.length === 1 && !isAny(await types.at(first)));
  return !first && (name === "Map" || name === "Set" || name === "WeakMap");
}

/** `Array.isArray` narrows a readonly array to `any[]`, though its declared type is sound. */
async function isNarrowedToAny({ types, soundness }: TypeAnalysis, node: Expression, target: Type): Promise<boolean> {
  const symbol = (await types.contents(await types.at(node)))?.some(isAny) ? await types.symbolAt(node) : undefined;
  const declared = symbol && (await types.of(symbol));
  return declared?.isUnionType() === true && !(await soundness.of(declared, target));
}
