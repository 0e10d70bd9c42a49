import { type Expression, isCallExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import type { TypeAnalysis } from "../types/analysis.js";
import { isAny } from "../types/types.js";

/** The type that a value is taken for. `source` is the value's own. */
export async function expectedAt(
  { types, generics }: TypeAnalysis,
  node: Expression,
  source?: Type,
): Promise<Type | undefined> {
  const expected = await types.checker.getContextualType(node);
  const { parent } = node;
  if (!expected || !source || !isAny(source) || !isCallExpression(parent)) return expected;
  const isLost = isAny(expected) || (await types.contents(expected))?.some(isAny);
  return (isLost && (await generics.wanted(parent, [...parent.arguments].indexOf(node)))) || expected;
}
