// What the names in a call give away, which saves asking the checker.
import {
  type CallExpression,
  type Expression,
  type FunctionDeclaration,
  isArrowFunction,
  isAwaitExpression,
  isBinaryExpression,
  isCallExpression,
  isConditionalExpression,
  isFunctionExpression,
  isIdentifier,
  isPropertyAccessExpression,
  isSpreadElement,
  isVoidExpression,
  type NewExpression,
  type Node,
} from "typescript/ast";
import { mayHoldMessage } from "./annotations.js";
import { lastName, unwrap } from "./expressions.js";
import { resultsOf } from "./values.js";

export interface Callback {
  /** The collection or promise whose contents the callback is given. */
  readonly receiver: Expression;
  readonly callback: Expression;
}

/** The functions that a file declares without type parameters or overloads, by name. */
export type PlainFunctions = ReadonlyMap<string, FunctionDeclaration>;

const GLOBALS = new Set(["console", "JSON", "Math", "String", "Number", "BigInt", "Boolean", "Error", "TypeError"]);
const ITERATORS = new Set(["map", "flatMap", "forEach", "then"]);

/** Whether the callee is a global such as `console.log` or `new Error`. */
export function takesNoMessage({ expression }: CallExpression | NewExpression): boolean {
  const root = isPropertyAccessExpression(expression) ? expression.expression : expression;
  return isIdentifier(root) && GLOBALS.has(lastName(root) ?? "");
}

/** The annotation of the parameter that takes `node`, if that is an argument of one of the functions. */
export function parameterFor(node: Expression, functions: PlainFunctions): Node | undefined {
  const call = node.parent;
  if (!isCallExpression(call) || !isIdentifier(call.expression)) return undefined;
  const callee = functions.get(lastName(call.expression) ?? "");
  const given = callee && [...call.arguments];
  // A spread or a `this` parameter shifts the positions.
  if (!given || given.some(isSpreadElement) || given.length !== callee.parameters.length) return undefined;
  const parameter = callee.parameters[given.indexOf(node)];
  return parameter?.dotDotDotToken ? undefined : parameter?.type;
}

/** The callback of `map`, `then` and the like. */
export function callbackOf({ expression, arguments: given }: CallExpression): Callback | undefined {
  const callback = given[0];
  const isIterator = isPropertyAccessExpression(expression) && ITERATORS.has(lastName(expression) ?? "");
  return callback && isIterator ? { receiver: expression.expression, callback } : undefined;
}

/** Whether the callback has a parameter type of its own, rather than the one that the receiver gives it. */
export function declaresParameter({ callback }: Callback): boolean {
  const isInline = isArrowFunction(callback) || isFunctionExpression(callback);
  return !isInline || mayHoldMessage(callback.parameters[0]?.type);
}

/** The calls whose result a statement drops: `f()`, `await f()`, `void f()`, `ready && f()`. */
export function droppedCallsIn(statement: Expression): CallExpression[] {
  const node = unwrap(statement);
  if (isCallExpression(node)) return takesNoMessage(node) ? [] : [node];
  if (isAwaitExpression(node) || isVoidExpression(node)) return droppedCallsIn(node.expression);
  if (isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(droppedCallsIn);
  return isBinaryExpression(node) ? resultsOf(node).flatMap(droppedCallsIn) : [];
}
