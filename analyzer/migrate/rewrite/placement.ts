// A call has the message's type wherever it stands, and a literal only where the code around it says so.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { type Edit, insert, replace } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "../code/catalog.js";
import { isFunction, isOperation } from "../code/expressions.js";
import { refuse } from "../code/refusal.js";
import { isPromise, isUntyped, presentParts } from "../code/types.js";

/** The edits that put `literal` in the call's place. `typeName` is asked only if the type has to be written. */
export async function place(
  call: ts.CallExpression,
  literal: string,
  shape: Shape,
  catalog: Catalog,
  typeName: () => Promise<string>,
): Promise<Edit[]> {
  const { parent } = call;
  const start = call.getStart();
  for (let outer = parent; outer?.getStart() === start; outer = outer.parent) {
    if (ts.isExpressionStatement(outer)) {
      refuse(call, "starts a statement, where a literal cannot stand; put the message in a variable first");
    }
  }
  const standsAlone = needsNoParentheses(call) || ts.isParenthesizedExpression(parent);
  const put = (text: string): Edit => replace(call, standsAlone ? text : `(${text})`);
  if (/\.[cm]?jsx?$/.test(call.getSourceFile().fileName)) return [put(literal)];

  if ((ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) && parent.type === undefined) {
    const before = (ts.isPropertyDeclaration(parent) && parent.postfixToken) || parent.name;
    if (parent.initializer === call) return [insert(before.end, `: ${await typeName()}`), put(literal)];
  }
  const expected = (await isDeclared(call, catalog)) ? await catalog.checker.getContextualType(call) : undefined;
  if (await expects(expected, shape, catalog)) return [put(literal)];
  const name = await typeName();
  if (ts.isArrowFunction(parent) && parent.type === undefined && !parent.modifiers?.length) {
    const at = parent.equalsGreaterThanToken.pos;
    const isBare = parent.parameters[0]?.getStart() === parent.getStart();
    const opening = isBare ? [insert(parent.getStart(), "(")] : [];
    return [...opening, insert(at, `${isBare ? ")" : ""}: ${name}`), put(literal)];
  }
  if (expected !== undefined && isUntyped(expected)) return [put(`${literal} satisfies ${name}`)];
  // `satisfies` has every key checked, and `as` gives the type that the call had.
  return [put(`${literal} satisfies ${name} as ${name}`)];
}

/** Whether the type is this message. An async function also takes a promise of it, and a client its `DeepPartial`. */
async function expects(type: Type | undefined, shape: Shape, catalog: Catalog): Promise<boolean> {
  const parts = await presentParts(type);
  const arePromises = await Promise.all(parts.map(isPromise));
  const [only, other] = parts.filter((_, index) => !arePromises[index]);
  return other === undefined && ((await catalog.shapeOf(only)) ?? (await catalog.partialOf(only))) === shape;
}

/** Whether any expression may stand here without parentheses. */
function needsNoParentheses(node: ts.Node): boolean {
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
async function isDeclared(node: ts.Node, catalog: Catalog): Promise<boolean> {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression === node || parent.typeArguments) return parent.expression !== node;
    const declaration = await (await catalog.checker.getResolvedSignature(parent)).declaration?.resolve();
    // A constructor has the type parameters of its class.
    const generic = declaration && ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
    return generic !== undefined && !(generic as Partial<ts.FunctionDeclaration>).typeParameters;
  }
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameterDeclaration(parent)) {
    return parent.type !== undefined;
  }
  if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent) || ts.isArrowFunction(parent)) {
    let enclosing: ts.Node = parent;
    while (enclosing.parent && !isFunction(enclosing)) enclosing = enclosing.parent;
    if ((enclosing as Partial<ts.FunctionDeclaration>).type !== undefined) return true;
    return enclosing.parent !== undefined && isDeclared(enclosing, catalog);
  }
  if (isOperation(parent, "=", "??=")) {
    return (await catalog.shapeOf(await catalog.checker.getTypeAtLocation(parent.left))) !== undefined;
  }
  const passesOn =
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isConditionalExpression(parent) ||
    isOperation(parent, "??", "||");
  return passesOn && isDeclared(parent, catalog);
}
