// Tells an assertion that is used up on the spot, as in `(value as Order).id`, from one whose message is kept.
import {
  isBinaryExpression,
  isBindingElement,
  isCallExpression,
  isConditionalExpression,
  isElementAccessExpression,
  isIdentifier,
  isPropertyAccessExpression,
  type Node,
  SyntaxKind,
  type VariableDeclaration,
} from "typescript/ast";
import { isWriteTarget } from "../syntax/expressions.js";
import { resultsOf } from "../syntax/values.js";
import type { TypeAnalysis } from "./analysis.js";

/** These hand their operand on. */
const TRANSPARENT = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.AwaitExpression,
]);

/** These test their operand, or turn it into text. */
const TESTS = new Set([
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.TemplateSpan,
  SyntaxKind.IfStatement,
  SyntaxKind.WhileStatement,
  SyntaxKind.DoStatement,
]);

const TESTING_OPERATORS = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
  SyntaxKind.InKeyword,
  SyntaxKind.InstanceOfKeyword,
  SyntaxKind.AmpersandAmpersandToken,
]);

const DECLARATIONS = new Set([SyntaxKind.VariableDeclaration, SyntaxKind.BindingElement, SyntaxKind.Parameter]);

/** Whether the value is only tested, or only values without a message in them are read from it. */
export async function isOnlyRead(analysis: TypeAnalysis, node: Node): Promise<boolean> {
  const { parent } = node;
  if (TRANSPARENT.has(parent.kind)) return isOnlyRead(analysis, parent);
  if (TESTS.has(parent.kind)) return true;
  if (isConditionalExpression(parent)) return parent.condition === node || isOnlyRead(analysis, parent);
  if (isBinaryExpression(parent)) {
    const isResult = resultsOf(parent).some((operand) => operand === node);
    return isResult ? isOnlyRead(analysis, parent) : TESTING_OPERATORS.has(parent.operatorToken.kind);
  }
  if (isPropertyAccessExpression(parent) || isElementAccessExpression(parent)) {
    // A method is handed the whole value, as `this`.
    const isMethodCall = isCallExpression(parent.parent) && parent.parent.expression === parent;
    if (parent.expression !== node || isMethodCall || isWriteTarget(parent)) return false;
    return !(await holdsMessage(analysis, parent)) || isOnlyRead(analysis, parent);
  }
  const { name, type } = parent as VariableDeclaration;
  return DECLARATIONS.has(parent.kind) && !type && !isIdentifier(name) && bindsNoMessage(analysis, name);
}

async function bindsNoMessage(analysis: TypeAnalysis, pattern: Node): Promise<boolean> {
  const names: Node[] = [];
  const collect = (node: Node): void => {
    if (isIdentifier(node)) names.push(node);
    else if (!isBindingElement(node)) node.forEachChild(collect);
    else if (node.name) collect(node.name);
  };
  collect(pattern);
  return !(await Promise.all(names.map((name) => holdsMessage(analysis, name)))).includes(true);
}

async function holdsMessage({ types, search }: TypeAnalysis, node: Node): Promise<boolean> {
  return (await search.reachable(await types.at(node))) !== undefined;
}
