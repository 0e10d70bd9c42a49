// One walk over a file, which gathers the nodes that `impact` and `fill` look at.
import * as ts from "typescript/ast";
import { keyOf, lastName, unwrap } from "../../check/syntax/expressions.js";
import { outermost } from "./syntax.js";

/** A key that is taken from an object: `order.id`, `order["id"]`, or `{ id }` in a destructuring. */
export interface Access {
  readonly key: string;
  /** Where the key is written. */
  readonly name: ts.Node;
  /** The whole access, or the part of the pattern. */
  readonly node: ts.Node;
  /** The node that has the type of the object. */
  readonly receiver: ts.Node;
  /** The expression that gives the object. The pattern of a parameter or a loop has none. */
  readonly object: ts.Expression | undefined;
}

export interface FileNodes {
  readonly file: ts.SourceFile;
  /** Without those on the left of an assignment, which are patterns. */
  readonly literals: ts.ObjectLiteralExpression[];
  readonly accesses: Access[];
  readonly calls: ts.CallExpression[];
  readonly switches: ts.SwitchStatement[];
  /** With `===`, `!==`, `==` or `!=`. */
  readonly comparisons: ts.BinaryExpression[];
  readonly strings: ts.StringLiteralLikeNode[];
  readonly variables: ts.VariableDeclaration[];
  readonly classes: ts.ClassLikeDeclaration[];
}

const { SyntaxKind } = ts;

const EQUALITY = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
]);

/** No code that runs lies below these. */
const SKIPPED = new Set([
  SyntaxKind.Identifier,
  SyntaxKind.ImportDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.TypeReference,
  SyntaxKind.TypeLiteral,
  SyntaxKind.LiteralType,
]);

export function nodesOf(file: ts.SourceFile): FileNodes {
  const lists = { literals: [], accesses: [], calls: [], switches: [], comparisons: [], strings: [] };
  const nodes: FileNodes = { file, ...lists, variables: [], classes: [] };
  // A stack of our own, since a long chain of operators or calls is deeper than the engine's.
  const pending: ts.Node[] = [file];
  const push = (node: ts.Node): void => void pending.push(node);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (SKIPPED.has(node.kind)) continue;
    gather(nodes, node);
    node.forEachChild(push);
  }
  return nodes;
}

function gather(nodes: FileNodes, node: ts.Node): void {
  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression: {
      const access = node as ts.PropertyAccessExpression | ts.ElementAccessExpression;
      const name = ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;
      const key = lastName(access);
      if (key !== undefined)
        nodes.accesses.push({ key, name, node, receiver: access.expression, object: access.expression });
      return;
    }
    case SyntaxKind.ObjectBindingPattern:
      addPattern(nodes, node as ts.ObjectBindingPattern);
      return;
    case SyntaxKind.ObjectLiteralExpression:
      addLiteral(nodes, node as ts.ObjectLiteralExpression);
      return;
    case SyntaxKind.CallExpression:
      nodes.calls.push(node as ts.CallExpression);
      return;
    case SyntaxKind.SwitchStatement:
      nodes.switches.push(node as ts.SwitchStatement);
      return;
    case SyntaxKind.BinaryExpression:
      if (EQUALITY.has((node as ts.BinaryExpression).operatorToken.kind))
        nodes.comparisons.push(node as ts.BinaryExpression);
      return;
    case SyntaxKind.StringLiteral:
    case SyntaxKind.NoSubstitutionTemplateLiteral:
      nodes.strings.push(node as ts.StringLiteralLikeNode);
      return;
    case SyntaxKind.VariableDeclaration:
      nodes.variables.push(node as ts.VariableDeclaration);
      return;
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.ClassExpression:
      nodes.classes.push(node as ts.ClassLikeDeclaration);
  }
}

function addPattern({ accesses }: FileNodes, pattern: ts.ObjectBindingPattern): void {
  const object = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  for (const node of pattern.elements) {
    const name = node.dotDotDotToken ? undefined : (node.propertyName ?? node.name);
    const key = name && (name as { text?: string }).text;
    if (name && key !== undefined) accesses.push({ key, name, node, receiver: pattern, object });
  }
}

function addLiteral(nodes: FileNodes, literal: ts.ObjectLiteralExpression): void {
  if (!isAssigned(literal)) return void nodes.literals.push(literal);
  if (!ts.isBinaryExpression(literal.parent)) return;
  const object = unwrap(literal.parent.right);
  for (const node of literal.properties) {
    const key = keyOf(node);
    if (key !== undefined) nodes.accesses.push({ key, name: node, node, receiver: object, object });
  }
}

/** Whether a value is stored into the node, also as part of a pattern: `[order.id] = ids`. */
export function isAssigned(node: ts.Node): boolean {
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent))
    return parent.left === outer && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  if (ts.isForOfStatement(parent)) return parent.initializer === outer;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === outer && isAssigned(parent.parent);
  return ts.isArrayLiteralExpression(parent) && isAssigned(parent);
}
