// The `cast` rule.
import { type CallExpression, type Expression, isAwaitExpression, isCallExpression, SyntaxKind } from "typescript/ast";
import type { Flaw } from "../finding.js";
import { type Assertion, bare, isAssertion, withoutParentheses } from "../syntax/expressions.js";
import { addValues, type Value } from "../syntax/values.js";
import type { Gap } from "../types/holes.js";
import type { Knowledge } from "../types/knowledge.js";
import { isAny } from "../types/types.js";
import { checkValue } from "./value.js";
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
  return (await Promise.all(values.map((value) => checkValue(known, value)))).flat();
}

function describe({ message, path, missing }: Gap): string {
  return `This assertion passes off a value as ${named(message, path)}, which tsc would refuse. ${forgettable(missing)} Remove it and write every field, or decode or validate the input.`;
}

/** A call such as `parse<Order>(text)` is an assertion too: nothing that it is given vouches for the type. */
export async function checkConjuring({ types, holders, generics }: Knowledge, call: CallExpression): Promise<Flaw[]> {
  if (call.expression.kind === SyntaxKind.ImportKeyword || !(await generics.conjures(call))) return [];
  const message = await holders.held(await types.at(call));
  if (!message) return [];
  const text = `This function returns whichever type its caller names, so the call asserts ${message.name} unchecked. ${forgettable(message.fields)} Decode or validate its result instead.`;
  return [flawAt(call, "cast", text)];
}

/** The call that a value comes from, if the context alone gives it its type arguments. */
export function inferringCall(node: Expression): CallExpression | undefined {
  const call = isAwaitExpression(node) ? node.expression : node;
  return isCallExpression(call) && !call.typeArguments ? call : undefined;
}
