// Splits an expression into the values that each have an expected type, so that a finding points at the one at fault.
import {
  type ArrayLiteralExpression,
  type BinaryExpression,
  type ConditionalExpression,
  type Expression,
  isCallExpression,
  isFunctionLikeDeclaration,
  isIdentifier,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  type Node,
  type ObjectLiteralExpression,
  type ParenthesizedExpression,
  SyntaxKind,
} from "typescript/ast";
import { type Assertion, isConstAssertion, isNullish, lastName } from "./expressions.js";

export interface Value {
  readonly node: Expression;
  /** Whether tsc checks a literal here for excess keys. In the result of an unannotated callback it does not. */
  readonly isExact: boolean;
  /** Where tsc reports a value that does not fit, if not at the value: a name, a `return`, an assignment. */
  readonly errorNode: Node | undefined;
}

/** What is never `any` and never holds a message. */
const PLAIN = new Set([
  SyntaxKind.StringLiteral,
  SyntaxKind.NumericLiteral,
  SyntaxKind.BigIntLiteral,
  SyntaxKind.RegularExpressionLiteral,
  SyntaxKind.NoSubstitutionTemplateLiteral,
  SyntaxKind.TemplateExpression,
  SyntaxKind.TrueKeyword,
  SyntaxKind.FalseKeyword,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.PostfixUnaryExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.VoidExpression,
  SyntaxKind.DeleteExpression,
  SyntaxKind.OmittedExpression,
  SyntaxKind.JsxElement,
  SyntaxKind.JsxSelfClosingElement,
  SyntaxKind.JsxFragment,
]);

/** Functions and methods that return a primitive, even when they are called on an `any`. */
const PLAIN_RESULTS = new Set([
  "String",
  "Number",
  "BigInt",
  "Boolean",
  "toString",
  "toFixed",
  "toISOString",
  "toLowerCase",
  "toUpperCase",
  "trim",
]);

const PRIMITIVES = new Set([
  SyntaxKind.StringKeyword,
  SyntaxKind.NumberKeyword,
  SyntaxKind.BooleanKeyword,
  SyntaxKind.BigIntKeyword,
]);

const SCOPES = new Set([
  SyntaxKind.SourceFile,
  SyntaxKind.Block,
  SyntaxKind.CaseBlock,
  SyntaxKind.ForStatement,
  SyntaxKind.ForInStatement,
  SyntaxKind.ForOfStatement,
  SyntaxKind.ClassExpression,
  SyntaxKind.ClassDeclaration,
]);

/** Adds the values in `node` to the list: each branch of a conditional, each element and property of a literal. */
export function addValues(values: Value[], node: Expression, isExact: boolean, errorNode?: Node): void {
  const { kind } = node;
  switch (kind) {
    case SyntaxKind.ParenthesizedExpression:
      addValues(values, (node as ParenthesizedExpression).expression, isExact, errorNode);
      return;
    case SyntaxKind.ConditionalExpression:
      addValues(values, (node as ConditionalExpression).whenTrue, isExact, errorNode);
      addValues(values, (node as ConditionalExpression).whenFalse, isExact, errorNode);
      return;
    case SyntaxKind.BinaryExpression:
      for (const operand of resultsOf(node as BinaryExpression)) addValues(values, operand, isExact, errorNode);
      return;
    case SyntaxKind.ArrayLiteralExpression:
      for (const element of (node as ArrayLiteralExpression).elements) addValues(values, element, isExact);
      return;
    case SyntaxKind.ObjectLiteralExpression:
      for (const property of (node as ObjectLiteralExpression).properties) {
        if (isPropertyAssignment(property)) addValues(values, property.initializer, isExact, property);
        else if (isShorthandPropertyAssignment(property)) addValues(values, property.name as Expression, isExact);
      }
      break;
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression:
      if (!isConstAssertion(node as Assertion)) break;
      addValues(values, (node as Assertion).expression, false, errorNode);
      return;
  }
  if (!PLAIN.has(kind)) values.push({ node, isExact, errorNode });
}

/** The operands that the whole may evaluate to. */
export function resultsOf({ left, operatorToken, right }: BinaryExpression): Expression[] {
  switch (operatorToken.kind) {
    case SyntaxKind.QuestionQuestionToken:
    case SyntaxKind.BarBarToken:
      return [left, right];
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.CommaToken:
      return [right];
    default:
      return [];
  }
}

/** Whether syntax alone says that a value is no message: `undefined`, `name.trim()`, a parameter `id: string`. */
export function isPlainValue(node: Expression): boolean {
  if (isCallExpression(node)) return PLAIN_RESULTS.has(lastName(node.expression) ?? "");
  return isIdentifier(node) ? isNullish(node) || isPrimitiveParameter(node) : isNullish(node);
}

/** Looks only in the function's own body, not in a nested scope, where the name might be declared again. */
function isPrimitiveParameter(name: Node): boolean {
  let scope = name.parent;
  while (!SCOPES.has(scope.kind) && !isFunctionLikeDeclaration(scope)) scope = scope.parent;
  const owner = scope.kind === SyntaxKind.Block ? scope.parent : scope;
  if (!isFunctionLikeDeclaration(owner)) return false;
  const text = lastName(name);
  return owner.parameters.some(
    ({ name, type, dotDotDotToken }) => type && PRIMITIVES.has(type.kind) && !dotDotDotToken && lastName(name) === text,
  );
}
