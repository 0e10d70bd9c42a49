// `fromPartial` copies a value after its whole argument has run, and a literal copies it where it stands.
import * as ts from "typescript/ast";
import type { Checker } from "typescript/sync";
import { findAll } from "../../generator/ts-proto/syntax.js";
import { core, isFunction } from "./expressions.js";
import { refuse } from "./refusal.js";
import { isAccess, targetsOf } from "./sharing.js";

/** Refuses a value that the rest of the argument changes, itself or in a function that it hands the value to. */
export function requireSettled(value: ts.Node, checker: Checker): void {
  let argument = value;
  while (ts.isExpression(argument.parent) || isEntry(argument.parent)) {
    if (ts.isCallExpression(argument.parent) || isFunction(argument.parent)) break;
    argument = argument.parent;
  }
  const text = value.getText();
  const later = findAll(argument, (node): node is ts.Node => node.pos >= value.end);
  const change = later.find((node) => changes(node, text) || handsOver(node, text, checker));
  if (change) refuse(change, `changes \`${text}\`, which a literal would have copied by then; run it first`);
}

function isEntry(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || ts.isSpreadAssignment(node);
}

function changes(node: ts.Node, text: string): boolean {
  const isWithin = (part: ts.Node): boolean =>
    isAccess(part) && (core(part.expression).getText() === text || isWithin(core(part.expression)));
  return targetsOf(node)
    .map(core)
    .some((target) => isWithin(target) || (ts.isCallExpression(node) && target.getText() === text));
}

function handsOver(node: ts.Node, text: string, checker: Checker): boolean {
  if (!ts.isCallExpression(node)) return false;
  const index = node.arguments.findIndex((one) => core(one).getText() === text);
  const handle = index < 0 ? undefined : checker.getResolvedSignature(node)?.declaration;
  const callee = handle && !/\.d\.[cm]?ts$/.test(handle.path) ? handle.resolve() : undefined;
  const name = callee && isFunction(callee) ? callee.parameters[index]?.name.getText() : undefined;
  if (callee === undefined || name === undefined) return false;
  return findAll(callee, (one): one is ts.Node => changes(one, name)).length > 0;
}
