// Follows a name to the values that are written for it, and tells whether a value depends on a function's input.
import * as ts from "typescript/ast";
import { getCombinedModifierFlags, getCombinedNodeFlags } from "typescript/ast/utils";
import { lastName, unwrap } from "../../check/syntax/expressions.js";
import type { Types } from "../../check/types/types.js";
import { isAssigned } from "../code/nodes.js";
import { type Binding, descendants, localBinding } from "../code/scopes.js";
import { targetOf } from "../code/symbols.js";
import { branchesOf, outermost, ownKeys, pathText, valueOfKey } from "../code/syntax.js";

/** Constants may name each other in a circle. */
export const MAX_STEPS = 12;

/** All that a name, or a path such as `fixtures.orders[0]`, can stand for. Empty if it may be something else too. */
export async function valuesOf(types: Types, node: ts.Expression, steps = 0): Promise<ts.Expression[]> {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  if (steps > MAX_STEPS || !(isAccess || ts.isIdentifier(node))) return [];
  const handle = ts.isElementAccessExpression(node) ? undefined : (await targetOf(types, node))?.valueDeclaration;
  const declaration = handle && DECLARATIONS.has(handle.kind) ? await types.resolve(handle) : undefined;
  if (declaration) return valuesOfDeclaration(declaration);
  if (!isAccess) return [];

  const key = lastName(node);
  const parts: ts.Expression[] = [];
  const objects = branchesOf(node.expression);
  for (const object of objects) {
    if (objects.length > MAX_STEPS * MAX_STEPS) return [];
    const inner = await contentsOf(types, object, key, steps);
    if (inner.values.length === 0) return [];
    (inner.arePart ? parts : objects).push(...inner.values.flatMap(branchesOf));
  }
  return assignmentsTo(node, node.getSourceFile()).length > 0 ? [] : parts;
}

const DECLARATIONS = new Set([
  ts.SyntaxKind.VariableDeclaration,
  ts.SyntaxKind.PropertyDeclaration,
  ts.SyntaxKind.ExportAssignment,
]);

/** What a literal holds under a key (under any, without one), or else what the object itself stands for. */
async function contentsOf(
  types: Types,
  object: ts.Expression,
  key: string | undefined,
  steps: number,
): Promise<{ values: ts.Expression[]; arePart: boolean }> {
  if (ts.isArrayLiteralExpression(object)) return { values: [...object.elements], arePart: true };
  if (ts.isObjectLiteralExpression(object)) {
    const keys = key === undefined ? ownKeys(object) : [key];
    return { values: keys.flatMap((one) => valueOfKey(object, one) ?? []), arePart: true };
  }
  const isFrozen = ts.isCallExpression(object) && lastName(object.expression) === "freeze";
  return { values: isFrozen ? [...object.arguments] : await valuesOf(types, object, steps + 1), arePart: false };
}

function valuesOfDeclaration(declaration: ts.Node): ts.Expression[] {
  if (ts.isExportAssignment(declaration)) return [declaration.expression];
  const { name, initializer } = declaration as ts.VariableDeclaration;
  const initial = initializer ? [initializer] : [];
  if (ts.isPropertyDeclaration(declaration)) {
    return getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly ? initial : [];
  }
  if (getCombinedNodeFlags(declaration) & ts.NodeFlags.Const || !ts.isIdentifier(name)) return initial;
  // A fixture is often a `let` that `beforeEach` fills.
  const assigned = assignmentsTo(name, declaration.parent.parent.parent).map(({ parent }) =>
    ts.isBinaryExpression(parent) ? parent.right : undefined,
  );
  return assigned.includes(undefined) ? [] : [...initial, ...assigned.flatMap((value) => value ?? [])];
}

function assignmentsTo(target: ts.Expression, scope: ts.Node): ts.Node[] {
  const text = pathText(target);
  const isSame = (node: ts.Node): node is ts.Expression =>
    node.kind === target.kind && isAssigned(node) && pathText(node as ts.Expression) === text;
  return descendants(scope, isSame, true).map(outermost);
}

/**
 * Whether a value is the same whatever the function around it is given. In `call`, a parameter that gets no value for
 * `key` counts as fixed: `overrides.gift ?? false` is, for `makeOrder({ id })`.
 */
export function isFixedValue(value: ts.Expression, key?: string, call?: ts.CallExpression): boolean {
  const isName = (node: ts.Node): node is ts.Node =>
    node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && !isLabel(node));
  return descendants(value, isName, true).every((name) => {
    if (!ts.isIdentifier(name)) return false;
    const binding = localBinding(name);
    if (!binding || (binding.pos >= value.pos && binding.end <= value.end)) return true;
    return call !== undefined && isLeftOut(binding, name, key, call);
  });
}

/** The `b` of `a.b` and of `{ b: 1 }`, which names no variable. */
function isLabel(node: ts.Identifier): boolean {
  const { parent } = node;
  return (ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node;
}

function isLeftOut(binding: Binding, use: ts.Identifier, key: string | undefined, call: ts.CallExpression): boolean {
  const parameter = ts.isBindingElement(binding) ? binding.parent.parent : binding;
  if (!ts.isParameterDeclaration(parameter) || call.arguments.some(ts.isSpreadElement)) return false;
  const index = [...(parameter.parent as ts.FunctionLikeDeclaration).parameters].indexOf(parameter);
  const argument = call.arguments[index];
  if (argument === undefined) return true;
  const taken = ts.isBindingElement(binding) ? (binding.propertyName ?? use) : use.parent;
  const given = unwrap(argument);
  return lastName(taken) === key && ts.isObjectLiteralExpression(given) && !ownKeys(given).includes(key ?? "");
}
