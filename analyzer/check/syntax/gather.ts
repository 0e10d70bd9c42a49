// Sorts one node into the lists of `Sites`.
import {
  type ArrowFunction,
  type BinaryExpression,
  type BindingElement,
  type CallExpression,
  type ClassLikeDeclaration,
  type Expression,
  type ExpressionStatement,
  type FunctionDeclaration,
  isArrayLiteralExpression,
  isCallExpression,
  isFunctionLikeDeclaration,
  isObjectLiteralExpression,
  isSpreadAssignment,
  isSpreadElement,
  type JsxExpression,
  type JsxSpreadAttribute,
  type NewExpression,
  type Node,
  type ObjectLiteralExpression,
  type ReturnStatement,
  type SatisfiesExpression,
  SyntaxKind,
  type TypeNode,
  type TypePredicateNode,
  type VariableDeclaration,
} from "typescript/ast";
import { mayHoldMessage } from "./annotations.js";
import { callbackOf, declaresParameter, droppedCallsIn, takesNoMessage } from "./calls.js";
import { type Assertion, isConstAssertion } from "./expressions.js";
import { invocationOf } from "./invocation.js";
import type { Sites } from "./sites.js";
import { addValues, type Value } from "./values.js";

const ASSIGNMENTS = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
]);

export function gather(sites: Sites, node: Node, kind: SyntaxKind): void {
  const { values } = sites;
  switch (kind) {
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.PropertyDeclaration:
    case SyntaxKind.Parameter: {
      const { initializer, type, name } = node as VariableDeclaration;
      // A callback's parameter has its type from the context.
      const isTyped = type ? mayHoldMessage(type) : kind === SyntaxKind.Parameter;
      if (initializer && isTyped) addValues(values, initializer, true, name);
      return;
    }
    case SyntaxKind.BindingElement:
    case SyntaxKind.JsxExpression: {
      const value = (node as BindingElement).initializer ?? (node as JsxExpression).expression;
      if (value) addValues(values, value, true, kind === SyntaxKind.JsxExpression ? node.parent : node);
      return;
    }
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      addCall(sites, node as CallExpression | NewExpression);
      return;
    case SyntaxKind.ExpressionStatement:
      sites.droppedCalls.push(...droppedCallsIn((node as ExpressionStatement).expression));
      return;
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.MethodDeclaration: {
      const implementation = (node as FunctionDeclaration).body
        ? undefined
        : implementationOf(node as FunctionDeclaration);
      if (implementation) sites.overloads.push({ overload: node, implementation });
      return;
    }
    case SyntaxKind.TypePredicate:
      if (mayHoldMessage((node as TypePredicateNode).type) && isFunctionLikeDeclaration(node.parent))
        sites.guards.push(node as TypePredicateNode);
      return;
    case SyntaxKind.BinaryExpression:
      if (!ASSIGNMENTS.has((node as BinaryExpression).operatorToken.kind)) return;
      sites.assignments.push(node as BinaryExpression);
      addValues(values, (node as BinaryExpression).right, true, node);
      return;
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.YieldExpression:
      addResult(values, (node as ReturnStatement).expression, node);
      return;
    case SyntaxKind.ArrowFunction: {
      const { body } = node as ArrowFunction;
      if (body.kind !== SyntaxKind.Block) addResult(values, body as Expression, body);
      return;
    }
    case SyntaxKind.SatisfiesExpression:
      addValues(values, (node as SatisfiesExpression).expression, true, (node as SatisfiesExpression).type);
      return;
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression: {
      const assertion = node as Assertion;
      if (mayHoldMessage(assertion.type) && !isConstAssertion(assertion)) sites.assertions.push(assertion);
      return;
    }
    case SyntaxKind.SpreadAssignment: {
      const literal = node.parent as ObjectLiteralExpression;
      if (literal.properties.length > 1 && [...literal.properties].findLast(isSpreadAssignment) === node)
        sites.spreads.push(literal);
      return;
    }
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.ClassExpression:
      if ((node as ClassLikeDeclaration).heritageClauses) sites.subclasses.push(node as ClassLikeDeclaration);
      return;
    case SyntaxKind.JsxSpreadAttribute:
      sites.jsxSpreads.push(node as JsxSpreadAttribute);
  }
}

function addCall(sites: Sites, call: CallExpression | NewExpression): void {
  if (takesNoMessage(call)) return;
  if (!isCallExpression(call)) {
    for (const argument of call.arguments ?? []) addValues(sites.values, argument, true);
    return;
  }
  const invocation = invocationOf(call);
  sites.calls.push(invocation);
  const callback = callbackOf(call);
  if (callback && declaresParameter(callback)) sites.callbacks.push(callback);
  const { args, isIndirect } = invocation;
  if (args.some(({ isSpread }) => isSpread)) sites.spreadCalls.push(call);
  for (const { value, isSpread } of args) {
    // What a callback returns shows in the type of the call, unless that is spelled out.
    if (!isSpread && (value !== callback?.callback || call.typeArguments)) addValues(sites.values, value, !isIndirect);
  }
  // An object may have a `call` or an `apply` of its own, as a transport has. Its arguments count as they stand.
  for (const node of isIndirect ? call.arguments : []) {
    const isAdded = isArrayLiteralExpression(node) || args.some(({ value, isSpread }) => value === node && !isSpread);
    if (!isAdded && !isSpreadElement(node)) addValues(sites.values, node, false);
  }
}

/** The declaration with a body that follows an overload signature. */
function implementationOf(overload: FunctionDeclaration): Node | undefined {
  const name = overload.name?.getText();
  return overload.parent.forEachChild((sibling) => {
    const other = sibling as FunctionDeclaration;
    return sibling.kind === overload.kind && sibling.pos > overload.pos && other.body && other.name?.getText() === name
      ? sibling
      : undefined;
  });
}

function addResult(values: Value[], result: Expression | undefined, errorNode: Node): void {
  let owner: Node | undefined = errorNode.parent;
  while (owner && !isFunctionLikeDeclaration(owner)) owner = owner.parent;
  if (!result || !owner) return;
  const { type, kind, parent } = owner as ArrowFunction | (Node & { type?: TypeNode });
  const hasContext =
    kind === SyntaxKind.ArrowFunction || kind === SyntaxKind.FunctionExpression || isObjectLiteralExpression(parent);
  if (type ? mayHoldMessage(type) : hasContext) addValues(values, result, type !== undefined, errorNode);
}
