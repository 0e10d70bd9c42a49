// The `defaults` rule, for `Object.assign`, and for lodash's `merge`, `defaults` and their like.
import type { CallExpression } from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import { layersOfMerge } from "../syntax/layers.js";
import type { Merge } from "../syntax/sites.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import { resolveInvocation, typedArguments, writtenArguments } from "../types/invocations.js";
import { firstOf } from "../types/memo.js";
import { isAny } from "../types/types.js";
import { checkLayers } from "./defaults-spread.js";
import { fieldsAtStake, violationAt } from "./wording.js";

export async function checkMerge(analysis: TypeAnalysis, { call, precedence }: Merge): Promise<Violation[]> {
  const { types } = analysis;
  const args = await writtenArguments(types, await resolveInvocation(types, call));
  const layered = await checkLayers(analysis, call, layersOfMerge(args, precedence));
  const violations = layered.length > 0 ? layered : await checkOnlyParts(analysis, call);
  // Such functions often return `any`, or a type that the caller names. That is the same fault, and is not told twice.
  return violations.map((violation) => ({ ...violation, supersedes: call.getStart() }));
}

/** A merge whose result counts as a message, though each argument is only a part of one. */
async function checkOnlyParts(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types, messages } = analysis;
  const result = await types.at(call);
  const taken = isAny(result) ? await expectedAt(analysis, call) : result;
  const message = taken && (await firstOf(await types.objects(taken), messages.of));
  // In `A & B`, tsc has put the keys together itself.
  if (!message || result.isIntersectionType()) return [];
  const args = await typedArguments(types, await resolveInvocation(types, call));
  const objects = (await Promise.all(args.map(({ type }) => types.objects(type)))).flat();
  const [wholes, parts] = await Promise.all(
    [messages.of, messages.underlying].map((messageOf) => Promise.all(objects.map(messageOf))),
  );
  if (wholes?.some((one) => one?.name === message.name) || !parts?.some((one) => one?.name === message.name)) return [];
  const text = `This merges partial values into ${message.name}, and nothing makes sure that the result is whole. ${fieldsAtStake(message.fields)} Write the message as a literal.`;
  return [violationAt(call, "defaults", text)];
}
