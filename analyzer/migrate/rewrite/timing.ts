// `fromPartial` copies a value after its whole argument has run, and a literal copies it where it stands.
import * as ts from "typescript/ast";
import type { Checker } from "typescript/async";
import { findAll } from "../../../generator/ts-proto/syntax.js";
import { isAccess, isFunction, unwrap } from "../code/expressions.js";
import { refuse } from "../code/refusal.js";
import { targetsOf } from "../code/writes.js";

/** Refuses a value that the rest of the argument changes, itself or in a function that it hands the value to. */
export async function requireUnchanged(value: ts.Node, checker: Checker): Promise<void> {
  let argument = value;
  while (ts.isExpression(argument.parent) || isEntry(argument.parent)) {
    if (ts.isCallExpression(argument.parent) || isFunction(argument.parent)) break;
    argument = argument.parent;
  }
  const text = value.getText();
  const later = findAll(argument, (node): node is ts.Node => node.pos >= value.end);
  for (const node of later) {
    if (changes(node, text) || (await passesToChanger(node, text, checker))) {
      refuse(node, `changes \`${text}\`, which a literal would have copied by then; run it first`);
    }
  }
}

function isEntry(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || ts.isSpreadAssignment(node);
}

function changes(node: ts.Node, text: string): boolean {
  const isWithin = (part: ts.Node): boolean =>
    isAccess(part) && (unwrap(part.expression).getText() === text || isWithin(unwrap(part.expression)));
  return targetsOf(node)
    .map(unwrap)
    .some((target) => isWithin(target) || (ts.isCallExpression(node) && target.getText() === text));
}

/** Whether the node passes the value to a function that changes it. */
async function passesToChanger(node: ts.Node, text: string, checker: Checker): Promise<boolean> {
  if (!ts.isCallExpression(node)) return false;
  const index = node.arguments.findIndex((one) => unwrap(one).getText() === text);
  const handle = index < 0 ? undefined : (await checker.getResolvedSignature(node))?.declaration;
  const callee = handle && !/\.d\.[cm]?ts$/.test(handle.path) ? await handle.resolve() : undefined;
  const name = callee && isFunction(callee) ? callee.parameters[index]?.name.getText() : undefined;
  if (callee === undefined || name === undefined) return false;
  return findAll(callee, (one): one is ts.Node => changes(one, name)).length > 0;
}
