// Questions about expressions that need no checker.
import * as ts from "typescript/ast";
import { keyOf, unwrap } from "../../check/syntax/expressions.js";
import { resultsOf } from "../../check/syntax/values.js";

const { SyntaxKind } = ts;

const WRAPPERS = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
]);

/** The node with the parentheses and assertions around it. The opposite of `unwrap`. */
export function outermost(node: ts.Node): ts.Node {
  return WRAPPERS.has(node.parent.kind) ? outermost(node.parent) : node;
}

/** The expressions that one may evaluate to: both arms of `a ? b : c`, both sides of `a ?? b`. */
export function branchesOf(expression: ts.Expression): ts.Expression[] {
  const branches: ts.Expression[] = [];
  const pending = [expression];
  for (const outer of pending) {
    const node = unwrap(outer);
    const inner = innerBranches(node);
    if (inner.length > 0) pending.push(...inner);
    else branches.push(node);
  }
  return branches;
}

function innerBranches(node: ts.Node): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isAwaitExpression(node)) return [node.expression];
  return ts.isBinaryExpression(node) ? resultsOf(node) : [];
}

/** The largest expression of which the node is a branch. The opposite of `branchesOf`. */
export function trunkOf(node: ts.Node): ts.Node {
  let outer = outermost(node);
  while (innerBranches(outer.parent).includes(outer as ts.Expression)) outer = outermost(outer.parent);
  return outer;
}

const FALLBACKS = new Set([SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken]);
const PARTS = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.ConditionalExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.ArrayLiteralExpression,
]);

/** The `a ?? b` or `a || b` that a value is part of, or the default in `{ a = b }`. Of several, the outermost. */
export function fallbackAround(value: ts.Expression): ts.Expression | undefined {
  let fallback: ts.Expression | undefined;
  for (let node: ts.Node = value; ; node = node.parent) {
    const { parent } = node;
    if (ts.isBindingElement(parent)) return node as ts.Expression;
    if (ts.isBinaryExpression(parent) && FALLBACKS.has(parent.operatorToken.kind)) fallback = parent;
    else if (!PARTS.has(parent.kind)) return fallback;
  }
}

/** Whether a value goes into a destructuring that has no type, and so takes anything. */
export function isUntypedPattern(value: ts.Expression): boolean {
  let holder = outermost(value).parent;
  while (ts.isBindingElement(holder)) holder = holder.parent.parent;
  return ts.isVariableDeclaration(holder) && !ts.isIdentifier(holder.name) && holder.type === undefined;
}

/** The `order` of `order.lines[0].sku`. With `throughCalls`, also of `order.lines.at(0)`. */
export function rootOf(expression: ts.Expression, throughCalls = false): ts.Expression {
  let node = unwrap(expression);
  while (
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    (throughCalls && (ts.isCallExpression(node) || ts.isAwaitExpression(node) || ts.isSpreadElement(node)))
  ) {
    node = unwrap(node.expression);
  }
  return node;
}

/** An expression's text, spelled so that `a!.b`, `a?.b` and `a["b"]` are the same. */
export function pathText(expression: ts.Expression): string {
  return unwrap(expression)
    .getText()
    .replace(/\??\.?\[["'](\w+)["']\]/g, ".$1")
    .replace(/[\s!]|\?(?=\.)/g, "");
}

const keyLists = new WeakMap<ts.Node, readonly string[]>();

/** The keys that a literal names itself, without those that it spreads or computes. */
export function ownKeys(literal: ts.ObjectLiteralExpression): readonly string[] {
  const keys = keyLists.get(literal) ?? [...literal.properties].flatMap((property) => keyOf(property) ?? []);
  keyLists.set(literal, keys);
  return keys;
}

/** The value that a literal gives a key itself. */
export function valueOfKey(literal: ts.ObjectLiteralExpression, key: string): ts.Expression | undefined {
  const property = [...literal.properties].findLast((one) => keyOf(one) === key);
  if (property && ts.isShorthandPropertyAssignment(property)) return property.name as ts.Expression;
  return property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
}
