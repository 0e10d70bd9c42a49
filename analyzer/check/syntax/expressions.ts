// Small questions about expressions, answered without the checker.
import {
  type AsExpression,
  type BinaryExpression,
  type Expression,
  type ForOfStatement,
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
  type PrefixUnaryExpression,
  SyntaxKind,
  type TypeAssertion,
} from "typescript/ast";

export type Assertion = AsExpression | TypeAssertion;

const NAME_CHARACTERS = Array.from({ length: 128 }, (_, code) => /[\w$]/.test(String.fromCharCode(code)));

const HOLDS_FUNCTION = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.VariableDeclarationList,
  SyntaxKind.VariableStatement,
  SyntaxKind.PropertyAssignment,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.PropertySignature,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.ExportAssignment,
  SyntaxKind.ParenthesizedExpression,
]);

export function isAssertion(node: Node): node is Assertion {
  return isAsExpression(node) || isTypeAssertion(node);
}

export function isConstAssertion({ type }: Assertion): boolean {
  return isTypeReferenceNode(type) && isIdentifier(type.typeName) && type.typeName.text === "const";
}

export function withoutParentheses(node: Expression): Expression {
  return isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** The expression that runs: without parentheses, assertions, `satisfies` and `!`. */
export function unwrap(node: Expression): Expression {
  const wraps =
    isParenthesizedExpression(node) || isAssertion(node) || isSatisfiesExpression(node) || isNonNullExpression(node);
  return wraps ? unwrap(node.expression) : node;
}

export function isNullish(node: Node): boolean {
  return node.kind === SyntaxKind.NullKeyword || (isIdentifier(node) && lastName(node) === "undefined");
}

/** The `c` of `c`, `a.b.c` and `a["c"]`. */
export function lastName(node: Node): string | undefined {
  if (isIdentifier(node)) return nameAtEnd(node) ?? node.text;
  if (isPropertyAccessExpression(node)) return nameAtEnd(node) ?? node.name.text;
  return isElementAccessExpression(node) && isStringLiteralLikeNode(node.argumentExpression)
    ? node.argumentExpression.text
    : undefined;
}

/**
 * The ASCII name that a node ends with. Cutting it from the file's text is several times as fast as `.text`, which
 * decodes it anew each time. `undefined` for a name that has an escape or any other character in it.
 */
function nameAtEnd(node: Node): string | undefined {
  const { text } = node.getSourceFile();
  const { pos, end } = node;
  let start = end;
  while (start > pos && NAME_CHARACTERS[text.charCodeAt(start - 1)]) start--;
  const isWhole = start === pos || " .\n\t".includes(text[start - 1] ?? "\\");
  return start < end && isWhole ? text.slice(start, end) : undefined;
}

/** `undefined` for a spread and for a computed key. */
export function keyOf(property: ObjectLiteralElementLike): string | undefined {
  if (property.kind === SyntaxKind.SpreadAssignment) return undefined;
  const { name } = property;
  return isIdentifier(name) ? lastName(name) : (name as { text?: string }).text;
}

/** Whether the node is assigned to, counted up or down, or deleted. It may stand in a pattern: `[a.b] = list`. */
export function isWriteTarget(node: Node): boolean {
  const { parent } = node;
  switch (parent.kind) {
    case SyntaxKind.BinaryExpression: {
      const { left, operatorToken } = parent as BinaryExpression;
      const { kind } = operatorToken;
      return left === node && kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
    }
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression:
      return [SyntaxKind.PlusPlusToken, SyntaxKind.MinusMinusToken].includes(
        (parent as PrefixUnaryExpression).operator,
      );
    case SyntaxKind.DeleteExpression:
      return true;
    case SyntaxKind.ForOfStatement:
      return (parent as ForOfStatement).initializer === node;
    case SyntaxKind.PropertyAssignment:
      return isWriteTarget(parent.parent);
    case SyntaxKind.ArrayLiteralExpression:
    case SyntaxKind.ParenthesizedExpression:
      return isWriteTarget(parent);
    default:
      return false;
  }
}

/** What a comment on a function stands above: the function, or the `const` or the property that it is given to. */
export function statementOf(declaration: Node): Node {
  let node = declaration;
  while (HOLDS_FUNCTION.has(node.parent.kind)) node = node.parent;
  return node;
}
