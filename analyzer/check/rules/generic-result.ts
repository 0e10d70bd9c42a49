// The `cast` rule, for a call such as `parse<Order>(text)`: nothing that it is given vouches for the type.
import type { CallExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { fieldsAtStake, violationAt } from "./wording.js";

/** `result` is the call's type, if that is known already. */
export async function checkGenericResult(
  { types, search, generics }: TypeAnalysis,
  call: CallExpression,
  result?: Type,
): Promise<Violation[]> {
  const message = await search.contained(result ?? (await types.at(call)));
  if (!message || !(await generics.returnsUncheckedType(call))) return [];
  const text = `This function returns whichever type its caller names, so the call asserts ${message.name} unchecked. ${fieldsAtStake(message.fields)} Decode or validate its result instead.`;
  return [violationAt(call, "cast", text)];
}
