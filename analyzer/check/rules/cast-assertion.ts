// The `cast` rule, for `value as Order` and `<Order>value`.
import { isSatisfiesExpression } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import { type Assertion, isAssertion, unwrap, withoutParentheses } from "../syntax/expressions.js";
import { addValues, type Value } from "../syntax/values.js";
import type { TypeAnalysis } from "../types/analysis.js";
import type { Mismatch } from "../types/mismatch.js";
import { isOnlyRead } from "../types/reads.js";
import { isAny } from "../types/types.js";
import { wrapsWholeMessages } from "./any-harmless.js";
import { checkValues } from "./any-or-excess-value.js";
import { fieldsAtStake, named, violationAt } from "./wording.js";

export async function checkAssertion(analysis: TypeAnalysis, assertion: Assertion): Promise<Violation[]> {
  const { types, search, mismatches } = analysis;
  const target = await types.at(assertion);
  if (!(await search.reachable(target)) || (await isOnlyRead(analysis, assertion))) return [];
  const operand = withoutParentheses(assertion.expression);
  // In `{ … } satisfies Order as Order`, the project's own tsc checks the literal, which may differ from ours.
  const satisfied = isSatisfiesExpression(operand) ? await types.at(operand.type) : undefined;
  if (satisfied && (await search.reachable(satisfied)) && !(await mismatches.between(satisfied, target))) return [];

  const source = await types.at(operand);
  const mismatch = await mismatches.between(source, target);
  // In `value as unknown as Order`, the type of `value` tells best which fields are missing, also in a mock's methods.
  const isDouble = isAssertion(operand) && (mismatch || !isAny(source) || !(await search.contained(target)));
  if (isDouble && (await wrapsWholeMessages(analysis, assertion, target))) return [];
  const found = (isDouble && (await mismatches.between(await types.at(unwrap(operand)), target))) || mismatch;
  if (found) return [violationAt(assertion, "cast", describe(found))];

  // tsc would assign it, but an assertion lets `any` and unknown keys through as well.
  const values: Value[] = [];
  addValues(values, operand, false);
  return checkValues(analysis, values);
}

function describe({ message, path, missing }: Mismatch): string {
  return `This assertion passes off a value as ${named(message, path)}, which tsc would refuse. ${fieldsAtStake(missing)} Remove it and write every field, or decode or validate the input.`;
}
