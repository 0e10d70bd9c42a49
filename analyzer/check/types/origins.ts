// Follows a name to where its value is written, also in another file.
import {
  type Expression,
  isArrowFunction,
  isBinaryExpression,
  isBlock,
  isCallExpression,
  isConditionalExpression,
  isFunctionDeclaration,
  isFunctionExpression,
  isIdentifier,
  isMethodDeclaration,
  isPropertyAccessExpression,
  isPropertyDeclaration,
  isReturnStatement,
  isShorthandPropertyAssignment,
  isVariableDeclaration,
  ModifierFlags,
  type Node,
  NodeFlags,
  SyntaxKind,
} from "typescript/ast";
import { getCombinedModifierFlags, getCombinedNodeFlags } from "typescript/ast/utils";
import { SymbolFlags } from "typescript/async";
import { lastName, unwrap } from "../syntax/expressions.js";
import { resultsOf } from "../syntax/values.js";
import type { Types } from "./types.js";

/** Constants may name each other in a circle. */
const MAX_STEPS = 8;

const FOLLOWED = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.MethodDeclaration,
]);

/** The variable, class member or function that a name stands for. */
export async function declarationOf(types: Types, node: Node): Promise<Node | undefined> {
  let symbol = isIdentifier(node) || isPropertyAccessExpression(node) ? await types.symbolAt(node) : undefined;
  if (isShorthandPropertyAssignment(node.parent))
    symbol = await types.checker.getShorthandAssignmentValueSymbol(node.parent);
  if (symbol && symbol.flags & SymbolFlags.Alias) symbol = await types.checker.getAliasedSymbol(symbol);
  const handle = symbol?.valueDeclaration;
  return handle && FOLLOWED.has(handle.kind) && !/\.d\.[cm]?ts$/.test(handle.path) ? types.resolve(handle) : undefined;
}

/** Looks through constants, copies, and functions without arguments that only return something. */
export async function originOf(types: Types, start: Expression): Promise<Expression> {
  let node = unwrap(start);
  for (let step = 0; step < MAX_STEPS; step++) {
    const next = await stepBack(types, node);
    if (!next) break;
    node = unwrap(next);
  }
  return node;
}

async function stepBack(types: Types, node: Expression): Promise<Expression | undefined> {
  if (!isCallExpression(node)) return constantValue(await declarationOf(types, node));
  if (["freeze", "structuredClone", "cloneDeep"].includes(lastName(node.expression) ?? "")) return node.arguments[0];
  if (node.arguments.length > 0) return undefined;
  return returnedBy(await declarationOf(types, node.expression));
}

/** What a function, or a constant that holds one, returns in its first statement. */
export function returnedBy(declaration: Node | undefined): Expression | undefined {
  const callee = constantValue(declaration) ?? declaration;
  if (
    !callee ||
    !(
      isFunctionDeclaration(callee) ||
      isArrowFunction(callee) ||
      isFunctionExpression(callee) ||
      isMethodDeclaration(callee)
    )
  )
    return undefined;
  const { body } = callee;
  if (!body || !isBlock(body)) return body as Expression | undefined;
  const first = body.statements[0];
  return first && isReturnStatement(first) ? first.expression : undefined;
}

function constantValue(declaration: Node | undefined): Expression | undefined {
  if (declaration && isVariableDeclaration(declaration)) {
    return getCombinedNodeFlags(declaration) & NodeFlags.Const ? declaration.initializer : undefined;
  }
  const isConstant =
    declaration && isPropertyDeclaration(declaration) && getCombinedModifierFlags(declaration) & ModifierFlags.Readonly;
  return isConstant ? declaration.initializer : undefined;
}

/** What an expression may evaluate to, fallbacks included, each followed to where it is written. */
export async function outcomesOf(types: Types, start: Expression): Promise<Expression[]> {
  const origin = await originOf(types, start);
  return Promise.all(branchesOf(origin).map((branch) => (branch === origin ? branch : originOf(types, branch))));
}

function branchesOf(start: Expression): Expression[] {
  const node = unwrap(start);
  if (isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(branchesOf);
  const results = isBinaryExpression(node) ? resultsOf(node) : [];
  return results.length > 0 ? results.flatMap(branchesOf) : [node];
}
