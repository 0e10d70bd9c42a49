// The `any` and `excess` rules, for arguments that come from a list: `send(...pair)`, `send.apply(self, pair)`.
import { type CallExpression, isSpreadElement } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedForArgument } from "../types/expected.js";
import { resolveInvocation, typedArguments } from "../types/invocations.js";
import { unsoundViolation } from "./any-or-excess-wording.js";

export async function checkSpreadArguments(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types, soundness } = analysis;
  const invocation = await resolveInvocation(types, call);
  const violations = (await typedArguments(types, invocation)).map(async ({ type, node, isSpread }, index) => {
    if (!isSpread || !(await soundness.mayBeUnsound(type))) return [];
    const target = await expectedForArgument(analysis, invocation, index);
    const unsound = target && (await soundness.ofArgument(type, target));
    return unsound
      ? [await unsoundViolation(analysis, isSpreadElement(node.parent) ? node.parent : node, unsound)]
      : [];
  });
  return (await Promise.all(violations)).flat();
}
