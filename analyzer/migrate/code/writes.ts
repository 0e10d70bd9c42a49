// Finds where code changes a value after it is built.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { accessedKey, findAll } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "./catalog.js";
import { isAccess, unwrap } from "./expressions.js";

const MUTATORS = ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "set", "delete", "clear"];

/** The ids of the keys that a file assigns to, or changes something within. */
export async function changedKeys(file: ts.SourceFile, catalog: Catalog): Promise<string[]> {
  const accesses: [object: ts.Node, key: string | undefined][] = [];
  for (const node of findAll(file, (one): one is ts.Node => one !== file)) {
    const assigned = assignedInto(node);
    if (assigned) accesses.push([assigned, undefined]);
    for (const written of targetsOf(node)) {
      for (let target = unwrap(written); isAccess(target); target = unwrap(target.expression)) {
        accesses.push([target.expression, accessedKey(target)]);
      }
    }
  }
  const ids = accesses.map(async ([object, key]) =>
    (await shapesBehind(await catalog.checker.getTypeAtLocation(unwrap(object)), catalog))
      .flatMap(({ keys }) => keys)
      .filter(({ name }) => (key ?? name) === name)
      .map(({ id }) => id),
  );
  return (await Promise.all(ids)).flat();
}

/** The messages that a value may be, also under a wider type: a union, a type parameter, a `Partial`. */
async function shapesBehind(type: Type | undefined, catalog: Catalog): Promise<Shape[]> {
  if (type === undefined) return [];
  if (type.isUnionType() || type.isIntersectionType()) {
    return (await Promise.all((await type.getTypes()).map((part) => shapesBehind(part, catalog)))).flat();
  }
  if (type.isTypeParameter()) {
    const constraint = await catalog.checker.getBaseConstraintOfType(type);
    return constraint === type ? [] : shapesBehind(constraint, catalog);
  }
  if (type.isMappedType()) return shapesBehind((await type.getAliasTypeArguments())[0], catalog);
  const shape = await catalog.shapeOf(type);
  return shape ? [shape] : [];
}

function assignedInto(node: ts.Node): ts.Node | undefined {
  return ts.isCallExpression(node) && node.expression.getText() === "Object.assign" ? node.arguments[0] : undefined;
}

/** What a node writes to, or changes something within. */
export function targetsOf(node: ts.Node): ts.Node[] {
  const target = assignedInto(node) ?? targetOf(node);
  if (target === undefined) return [];
  return ts.isCallExpression(node) ? [target] : leavesOf(target);
}

/** Takes a destructuring pattern apart. An entry with a default is an assignment of its own. */
function leavesOf(node: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(leavesOf);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(leavesOf);
  if (ts.isPropertyAssignment(node)) return leavesOf(node.initializer);
  return ts.isSpreadElement(node) || ts.isSpreadAssignment(node) ? leavesOf(node.expression) : [node];
}

function targetOf(node: ts.Node): ts.Node | undefined {
  if (ts.isDeleteExpression(node)) return node.expression;
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.initializer;
  if (ts.isPostfixUnaryExpression(node)) return node.operand;
  if (ts.isPrefixUnaryExpression(node)) return /^(\+\+|--)/.test(node.getText()) ? node.operand : undefined;
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? node.left : undefined;
  }
  const method = ts.isCallExpression(node) && isAccess(node.expression) ? node.expression : undefined;
  return method && MUTATORS.includes(accessedKey(method) ?? "") ? method.expression : undefined;
}
