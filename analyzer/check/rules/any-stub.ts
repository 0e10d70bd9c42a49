// The `any` rule, for a test library's stub that is told what to return: `jest.fn().mockResolvedValue({ id })`.
import { type Expression, isCallExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { lastName } from "../syntax/expressions.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import { isAny } from "../types/types.js";
import { anyViolation } from "./any-or-excess-wording.js";

/** As Jest, Vitest and Sinon name them. */
const SETS_RESULT = /^(?:mock(?:Return|Resolved)Value(?:Once)?|returns|resolves)$/;

/** A stub that is told nothing builds no message, and is left alone. `target` is the type that it is taken for. */
export async function checkStub(analysis: TypeAnalysis, node: Expression, target: Type): Promise<Violation[]> {
  const { types, mismatches } = analysis;
  const value =
    isCallExpression(node) && SETS_RESULT.test(lastName(node.expression) ?? "") ? node.arguments[0] : undefined;
  const given = value && (await types.result(await types.at(node)));
  if (!value || !given || !isAny(given)) return [];
  const result = await firstOf(await types.objects(target), types.result);
  const [source, wanted] = await Promise.all(
    [await types.at(value), result].map((type) => type && types.checker.getAwaitedType(type)),
  );
  const mismatch = source && wanted && (await mismatches.between(source, wanted));
  return mismatch
    ? [anyViolation(node, "This stub takes `any` for its result, which is", mismatch.message, mismatch.path)]
    : [];
}
