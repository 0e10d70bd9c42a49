// The `cast` rule.
import type { Flaw } from "../findings/finding.js";
import { type Assertion, bare, isAssertion, withoutParentheses } from "../syntax/expressions.js";
import { addValues, type Value } from "../syntax/values.js";
import type { Gap } from "../types/compare.js";
import type { Knowledge } from "../types/analysis.js";
import { isAny } from "../types/types.js";
import { checkValues } from "./value.js";
import { flawAt, forgettable, named } from "./wording.js";

export async function checkAssertion(known: Knowledge, assertion: Assertion): Promise<Flaw[]> {
  const { types, holders, holes } = known;
  const target = await types.at(assertion);
  if (!(await holders.reached(target))) return [];
  const operand = withoutParentheses(assertion.expression);
  const source = await types.at(operand);
  const gap = await holes.gap(source, target);
  // What a double assertion starts from tells best what is missing, and shows the methods of a mock.
  const isDouble = isAssertion(operand) && (gap || !isAny(source) || !(await holders.held(target)));
  const found = (isDouble && (await holes.gap(await types.at(bare(operand)), target))) || gap;
  if (found) return [flawAt(assertion, "cast", describe(found))];

  // tsc would assign it, but an assertion lets `any` and unknown keys through as well.
  const values: Value[] = [];
  addValues(values, operand, false);
  return checkValues(known, values);
}

function describe({ message, path, missing }: Gap): string {
  return `This assertion passes off a value as ${named(message, path)}, which tsc would refuse. ${forgettable(missing)} Remove it and write every field, or decode or validate the input.`;
}
