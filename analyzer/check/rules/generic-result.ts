// The `cast` rule, for a call such as `parse<Order>(text)`: nothing that it is given vouches for the type.
import type { CallExpression } from "typescript/ast";
import type { Type } from "typescript/async";
import type { Flaw } from "../findings/finding.js";
import type { Knowledge } from "../types/analysis.js";
import { flawAt, forgettable } from "./wording.js";

/** `result` is the call's type, if that is known already. */
export async function checkConjuring(
  { types, holders, generics }: Knowledge,
  call: CallExpression,
  result?: Type,
): Promise<Flaw[]> {
  const message = await holders.held(result ?? (await types.at(call)));
  if (!message || !(await generics.conjures(call))) return [];
  const text = `This function returns whichever type its caller names, so the call asserts ${message.name} unchecked. ${forgettable(message.fields)} Decode or validate its result instead.`;
  return [flawAt(call, "cast", text)];
}
