// Small questions about expressions, answered without the checker.
import {
  type AsExpression,
  type Expression,
  isAsExpression,
  isElementAccessExpression,
  isIdentifier,
  isNonNullExpression,
  isParenthesizedExpression,
  isPropertyAccessExpression,
  isSatisfiesExpression,
  isStringLiteralLikeNode,
  isTypeAssertion,
  isTypeReferenceNode,
  type Node,
  type ObjectLiteralElementLike,
  SyntaxKind,
  type TypeAssertion,
} from "typescript/ast";

export type Assertion = AsExpression | TypeAssertion;

export function isAssertion(node: Node): node is Assertion {
  return isAsExpression(node) || isTypeAssertion(node);
}

export function isConstAssertion({ type }: Assertion): boolean {
  return isTypeReferenceNode(type) && isIdentifier(type.typeName) && type.typeName.text === "const";
}

export function withoutParentheses(node: Expression): Expression {
  return isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** The expression that runs, without all that only speaks of its type. */
export function unwrap(node: Expression): Expression {
  const wraps =
    isParenthesizedExpression(node) || isAssertion(node) || isSatisfiesExpression(node) || isNonNullExpression(node);
  return wraps ? unwrap(node.expression) : node;
}

export function isNullish(node: Node): boolean {
  return node.kind === SyntaxKind.NullKeyword || (isIdentifier(node) && node.text === "undefined");
}

/** The `c` of `c`, `a.b.c` and `a["c"]`. */
export function lastName(node: Node): string | undefined {
  if (isIdentifier(node)) return node.text;
  if (isPropertyAccessExpression(node)) return node.name.text;
  return isElementAccessExpression(node) && isStringLiteralLikeNode(node.argumentExpression)
    ? node.argumentExpression.text
    : undefined;
}

/** `undefined` for a spread and for a computed key. */
export function keyOf(property: ObjectLiteralElementLike): string | undefined {
  return property.kind === SyntaxKind.SpreadAssignment ? undefined : (property.name as { text?: string }).text;
}
