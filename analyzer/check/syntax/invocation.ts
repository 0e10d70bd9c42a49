// Sees through the indirect ways to call a function, so that a rule need not know them.
import {
  type CallExpression,
  type Expression,
  isArrayLiteralExpression,
  isPropertyAccessExpression,
  isSpreadElement,
  type PropertyAccessExpression,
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
  const method = isPropertyAccessExpression(expression) ? lastName(expression) : undefined;
  if (method !== "call" && method !== "bind" && method !== "apply") return directInvocationOf(call);
  const receiver = (expression as PropertyAccessExpression).expression;
  const given = [...call.arguments];
  if (method !== "apply") return { call, callee: receiver, args: argumentsIn(given.slice(1)), isIndirect: true };
  const [callee = receiver, , list] = lastName(receiver) === "Reflect" ? given : [receiver, ...given];
  return { call, callee, args: list ? elementsOf(list) : [], isIndirect: true };
}

/** The call as it is written, also for an object with a method of its own that is named `call`, `apply` or `bind`. */
export function directInvocationOf(call: CallExpression): Invocation {
  const args = argumentsIn(call.arguments);
  const isIndirect = args.some(({ value, isSpread }) => !isSpread && value.parent !== call);
  return { call, callee: call.expression, args, isIndirect };
}

/** The arguments that a spread of `list` gives. */
export function elementsOf(list: Expression): Argument[] {
  const literal = unwrap(list);
  return isArrayLiteralExpression(literal) ? argumentsIn(literal.elements) : [{ value: list, isSpread: true }];
}

function argumentsIn(nodes: readonly Expression[]): Argument[] {
  const args: Argument[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as Expression;
    if (isSpreadElement(node)) args.push(...elementsOf(node.expression));
    else args.push({ value: node, isSpread: false });
  }
  return args;
}
