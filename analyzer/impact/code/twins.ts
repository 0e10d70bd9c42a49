import * as ts from "typescript/ast";
import { descendants, enclosingFunction, returnedBy } from "./scopes.js";
import { branchesOf, ownKeys, trunkOf, valueOfKey } from "./syntax.js";

/**
 * The literal, and those that stand beside it with the same keys: in one array, in the arms of a condition, or as the
 * results of one function. The checker keeps one type for all of them.
 */
export function twinsOf(literal: ts.ObjectLiteralExpression): ts.ObjectLiteralExpression[] {
  const keys = (node: ts.ObjectLiteralExpression): string => ownKeys(node).toSorted().join();
  const own = keys(literal);
  return neighboursOf(literal)
    .filter(ts.isObjectLiteralExpression)
    .filter((other) => keys(other) === own);
}

function neighboursOf(node: ts.Node): ts.Expression[] {
  const trunk = trunkOf(node) as ts.Expression;
  const { parent } = trunk;
  if (ts.isArrayLiteralExpression(parent)) {
    const lists = neighboursOf(parent).filter(ts.isArrayLiteralExpression);
    return lists.flatMap(({ elements }) => [...elements].flatMap(branchesOf));
  }
  if (ts.isPropertyAssignment(parent)) {
    const key = (parent.name as { text?: string }).text;
    const objects = neighboursOf(parent.parent).filter(ts.isObjectLiteralExpression);
    if (key !== undefined) return objects.flatMap((object) => valueOfKey(object, key) ?? []).flatMap(branchesOf);
  }
  const owner = enclosingFunction(trunk);
  if (owner && ts.isYieldExpression(parent)) {
    return descendants(owner, ts.isYieldExpression, false).flatMap(({ expression }) =>
      expression ? branchesOf(expression) : [],
    );
  }
  return (owner && ts.isReturnStatement(parent) ? returnedBy(owner) : [trunk]).flatMap(branchesOf);
}
