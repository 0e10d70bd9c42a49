// The `cast` rule, for a call such as `parse<Order>(text)` or `fake<Order>({ id })`: no argument vouches for the type.
import {
  type CallExpression,
  isExpressionWithTypeArguments,
  type Node,
  type SignatureDeclaration,
} from "typescript/ast";
import type { Signature, Type } from "typescript/async";
import { isAllowedAbove } from "../findings/allow.js";
import type { Violation } from "../findings/finding.js";
import { statementOf, unwrap } from "../syntax/expressions.js";
import type { Invocation } from "../syntax/invocation.js";
import type { TypeAnalysis } from "../types/analysis.js";
import type { GenericResult } from "../types/generics.js";
import { parameterAt, resolveInvocation, typedArguments } from "../types/invocations.js";
import { isProvider, providesThrough } from "../types/providers.js";
import { isOnlyRead } from "../types/reads.js";
import { fieldsAtStake, violationAt } from "./wording.js";

/** Whether the type is named at the call. Other calls are found among the values that are given to something typed. */
export function hasTypeArguments({ call, callee, isIndirect }: Invocation): boolean {
  return call.typeArguments !== undefined || (isIndirect && isExpressionWithTypeArguments(unwrap(callee)));
}

export async function checkGenericCall(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types, search, generics } = analysis;
  const invocation = await resolveInvocation(types, call);
  const overloads = await generics.signaturesOf(invocation);
  if (!(await Promise.all(overloads.map(generics.resultOf))).some(Boolean)) return [];

  const signature =
    invocation.callee === call.expression ? await types.checker.getResolvedSignature(call) : overloads.at(-1);
  const generic = signature && (await generics.resultOf(signature));
  const wanted = generic && (await wantedBy(analysis, signature, generic));
  const message = wanted && (await search.contained(wanted));
  if (!generic || !wanted || !message || isAllowedAbove(statementOf(generic.declaration), "cast")) return [];
  if (await isVouchedFor(analysis, invocation, generic, wanted)) return [];
  if (!generic.isGuard && (await isOnlyRead(analysis, call))) return [];
  const verb = generic.isGuard ? "vouches for" : "returns";
  const text = `This function ${verb} whichever type its caller names, so the call asserts ${message.name} unchecked. ${fieldsAtStake(message.fields)} Decode or validate its result instead.`;
  return [violationAt(call, "cast", text)];
}

/** Whether calls of this function can be findings. An allow comment above it is then in use, wherever they are. */
export async function isUncheckedGeneric({ types, generics }: TypeAnalysis, declaration: Node): Promise<boolean> {
  const signature = await types.checker.getSignatureFromDeclaration(declaration as SignatureDeclaration);
  return (await generics.resultOf(signature)) !== undefined;
}

/** What the type parameter stands for in this call. */
async function wantedBy(
  { types }: TypeAnalysis,
  signature: Signature,
  generic: GenericResult,
): Promise<Type | undefined> {
  if (generic.isGuard) return (await types.checker.getTypePredicateOfSignature(signature))?.type;
  return (await signature.getTypeArguments())[generic.index];
}

async function isVouchedFor(
  analysis: TypeAnalysis,
  invocation: Invocation,
  { mentions, isGuard }: GenericResult,
  wanted: Type,
): Promise<boolean> {
  const { types, narrowing } = analysis;
  const verdicts = (await typedArguments(types, invocation)).map(async ({ type }, index) => {
    if (await isProvider(analysis, type, wanted)) return true;
    if (isGuard && index === 0 && !(await narrowing.between(type, wanted))) return true;
    const parameter = (mentions[index] ?? mentions.at(-1)) && (await parameterAt(types, invocation, index));
    return parameter ? providesThrough(analysis, parameter, type, wanted) : false;
  });
  return (await Promise.all(verdicts)).includes(true);
}
