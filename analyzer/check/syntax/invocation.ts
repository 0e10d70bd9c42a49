// Sees through the indirect ways to call a function, so that a rule need not know them.
import {
  type CallExpression,
  type Expression,
  isArrayLiteralExpression,
  isPropertyAccessExpression,
  isSpreadElement,
} from "typescript/ast";
import { lastName, unwrap } from "./expressions.js";

/** `f(a, b)`, however it is written: `f.call(self, a, b)`, `f.apply(self, [a, b])`, `f(...[a, b])`. */
export interface Invocation {
  readonly call: CallExpression;
  readonly callee: Expression;
  readonly args: readonly Argument[];
  /** It goes through `call`, `apply`, `bind` or an inline spread, where tsc infers what the arguments should be. */
  readonly isIndirect: boolean;
}

export interface Argument {
  readonly value: Expression;
  /** `value` is an array or a tuple, and its elements are the arguments. */
  readonly isSpread: boolean;
}

/** The arguments of `bind` count too, though the call comes later. */
export function invocationOf(call: CallExpression): Invocation {
  const { expression } = call;
  const given = [...call.arguments];
  if (isPropertyAccessExpression(expression)) {
    const [method, receiver] = [expression.name.text, expression.expression];
    if (method === "call" || method === "bind") {
      return { call, callee: receiver, args: given.slice(1).flatMap(argumentsIn), isIndirect: true };
    }
    if (method === "apply") {
      const [callee = receiver, , list] = lastName(receiver) === "Reflect" ? given : [receiver, ...given];
      return { call, callee, args: list ? elementsOf(list) : [], isIndirect: true };
    }
  }
  const isIndirect = given.some((one) => isSpreadElement(one) && isArrayLiteralExpression(unwrap(one.expression)));
  return { call, callee: expression, args: given.flatMap(argumentsIn), isIndirect };
}

/** The call as it is written, for an object with a method of its own that is named `call`, `apply` or `bind`. */
export function directInvocationOf(call: CallExpression): Invocation {
  return { call, callee: call.expression, args: [...call.arguments].flatMap(argumentsIn), isIndirect: false };
}

/** The arguments that a spread of `list` gives. */
export function elementsOf(list: Expression): Argument[] {
  const literal = unwrap(list);
  return isArrayLiteralExpression(literal)
    ? [...literal.elements].flatMap(argumentsIn)
    : [{ value: list, isSpread: true }];
}

function argumentsIn(node: Expression): Argument[] {
  return isSpreadElement(node) ? elementsOf(node.expression) : [{ value: node, isSpread: false }];
}
