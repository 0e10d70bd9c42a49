// A call has the message's type wherever it stands, and a literal only where the code around it says so.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { type Edit, insert, replace } from "../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "./catalog.js";
import { isFunction, isOperation } from "./expressions.js";
import { refuse } from "./refusal.js";

/** The edits that put `literal` in the call's place. `typeName` is asked only if the type has to be written. */
export function place(
  call: ts.CallExpression,
  literal: string,
  shape: Shape,
  catalog: Catalog,
  typeName: () => string,
): Edit[] {
  const { parent } = call;
  const start = call.getStart();
  for (let outer = parent; outer?.getStart() === start; outer = outer.parent) {
    if (ts.isExpressionStatement(outer)) refuse(call, "starts a statement, where a literal cannot stand");
  }
  const standsAlone = isListed(call) || ts.isParenthesizedExpression(parent);
  const put = (text: string): Edit => replace(call, standsAlone ? text : `(${text})`);
  if (/\.[cm]?jsx?$/.test(call.getSourceFile().fileName)) return [put(literal)];

  if ((ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) && parent.type === undefined) {
    const before = (ts.isPropertyDeclaration(parent) && parent.postfixToken) || parent.name;
    if (parent.initializer === call) return [insert(before.end, `: ${typeName()}`), put(literal)];
  }
  if (ts.isArrowFunction(parent) && parent.type === undefined && !parent.modifiers?.length) {
    const at = parent.equalsGreaterThanToken.pos;
    const isBare = parent.parameters[0]?.getStart() === parent.getStart();
    const opening = isBare ? [insert(parent.getStart(), "(")] : [];
    return [...opening, insert(at, `${isBare ? ")" : ""}: ${typeName()}`), put(literal)];
  }
  const expected = catalog.checker.getContextualType(call);
  if (isDeclared(call, catalog)) {
    if (catalog.shapeOf(expected) === shape) return [put(literal)];
    const takesAnything = expected !== undefined && expected.flags & (TypeFlags.Any | TypeFlags.Unknown);
    if (takesAnything) return [put(`${literal} satisfies ${typeName()}`)];
  }
  // `satisfies` has every key checked, and `as` gives the type that the call had.
  return [put(`${literal} satisfies ${typeName()} as ${typeName()}`)];
}

/** Whether any expression may stand here without parentheses. */
function isListed(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return (
    (parent as { initializer?: ts.Node }).initializer === node ||
    (isOperation(parent, "=", "??", "||") && parent.right === node) ||
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent)
  );
}

/** Whether the type that is expected here is written down somewhere, and not inferred from the value itself. */
function isDeclared(node: ts.Node, catalog: Catalog): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent)) {
    const declaration = catalog.checker.getResolvedSignature(parent).declaration?.resolve();
    return declaration !== undefined && !(declaration as Partial<ts.FunctionDeclaration>).typeParameters;
  }
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameterDeclaration(parent)) {
    return parent.type !== undefined;
  }
  if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent) || ts.isArrowFunction(parent)) {
    let holder: ts.Node = parent;
    while (holder.parent && !isFunction(holder)) holder = holder.parent;
    return (holder as Partial<ts.FunctionDeclaration>).type !== undefined;
  }
  if (isOperation(parent, "=", "??="))
    return catalog.shapeOf(catalog.checker.getTypeAtLocation(parent.left)) !== undefined;
  if (ts.isPropertyAssignment(parent)) return isDeclared(parent.parent, catalog);
  const passesOn =
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    isOperation(parent, "??", "||");
  return passesOn && isDeclared(parent, catalog);
}
