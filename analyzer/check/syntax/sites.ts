// One walk over a file, which gathers every place that a rule may ask about.
import {
  type ArrowFunction,
  type BinaryExpression,
  type BindingElement,
  type CallExpression,
  type ClassLikeDeclaration,
  type Expression,
  type FunctionDeclaration,
  isBindingElement,
  isCallExpression,
  isFunctionLikeDeclaration,
  isObjectLiteralExpression,
  isSpreadAssignment,
  type JsxExpression,
  type JsxSpreadAttribute,
  type NewExpression,
  type Node,
  type ObjectLiteralExpression,
  type ReturnStatement,
  type SatisfiesExpression,
  type SourceFile,
  SyntaxKind,
  type TypeNode,
  type VariableDeclaration,
} from "typescript/ast";
import { mayHoldMessage } from "./annotations.js";
import { type Callback, callbackOf, declaresParameter, takesNoMessage } from "./calls.js";
import { type Assertion, isConstAssertion, lastName } from "./expressions.js";
import { addValues, type Value } from "./values.js";

export interface Sites {
  /** Each value that is given to something with a type of its own. */
  readonly values: Value[];
  readonly assertions: Assertion[];
  readonly calls: CallExpression[];
  readonly callbacks: Callback[];
  /** The names of the functions that this file declares without type parameters. */
  readonly plainFunctions: Set<string>;
  readonly subclasses: ClassLikeDeclaration[];
  readonly assignments: BinaryExpression[];
  /** The literals with a spread after some other entry. */
  readonly overlays: ObjectLiteralExpression[];
  readonly jsxSpreads: JsxSpreadAttribute[];
  /** Where a member named `create` or `fromPartial` is taken from an object. */
  readonly constructors: { readonly use: Node; readonly name: string }[];
}

const ASSIGNMENTS = new Set([
  SyntaxKind.EqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
]);

/** Nothing below these is an expression. */
const TYPES_ONLY = new Set([
  SyntaxKind.ImportDeclaration,
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.TypeReference,
  SyntaxKind.TypeLiteral,
  SyntaxKind.UnionType,
  SyntaxKind.FunctionType,
]);

export function sitesOf(file: SourceFile): Sites {
  const sites: Sites = {
    values: [],
    assertions: [],
    calls: [],
    callbacks: [],
    plainFunctions: new Set(),
    subclasses: [],
    assignments: [],
    overlays: [],
    jsxSpreads: [],
    constructors: [],
  };
  const mayConstruct = /create|fromPartial/.test(file.text);
  // A stack of our own, since a long chain of operators or calls is deeper than the engine's.
  const pending: Node[] = [file];
  const push = (node: Node): void => void pending.push(node);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { kind } = node;
    if (kind === SyntaxKind.Identifier || TYPES_ONLY.has(kind)) continue;
    gather(sites, node, kind);
    const name = mayConstruct ? memberTaken(node) : undefined;
    if (name === "create" || name === "fromPartial") sites.constructors.push({ use: node, name });
    node.forEachChild(push);
  }
  return sites;
}

function gather(sites: Sites, node: Node, kind: SyntaxKind): void {
  const { values } = sites;
  switch (kind) {
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.PropertyDeclaration:
    case SyntaxKind.Parameter: {
      const { initializer, type, name } = node as VariableDeclaration;
      // A callback's parameter has its type from the context.
      const isTyped = type ? mayHoldMessage(type) : kind === SyntaxKind.Parameter;
      if (initializer && isTyped) addValues(values, initializer, true, name);
      return;
    }
    case SyntaxKind.BindingElement:
    case SyntaxKind.JsxExpression: {
      const value = (node as BindingElement).initializer ?? (node as JsxExpression).expression;
      if (value) addValues(values, value, true, kind === SyntaxKind.JsxExpression ? node.parent : node);
      return;
    }
    case SyntaxKind.CallExpression:
    case SyntaxKind.NewExpression:
      addCall(sites, node as CallExpression | NewExpression);
      return;
    case SyntaxKind.FunctionDeclaration: {
      const { name, typeParameters } = node as FunctionDeclaration;
      if (name && !typeParameters) sites.plainFunctions.add(name.text);
      return;
    }
    case SyntaxKind.BinaryExpression:
      if (!ASSIGNMENTS.has((node as BinaryExpression).operatorToken.kind)) return;
      sites.assignments.push(node as BinaryExpression);
      addValues(values, (node as BinaryExpression).right, true, node);
      return;
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.YieldExpression:
      addResult(values, (node as ReturnStatement).expression, node);
      return;
    case SyntaxKind.ArrowFunction: {
      const { body } = node as ArrowFunction;
      if (body.kind !== SyntaxKind.Block) addResult(values, body as Expression, body);
      return;
    }
    case SyntaxKind.SatisfiesExpression:
      addValues(values, (node as SatisfiesExpression).expression, true, (node as SatisfiesExpression).type);
      return;
    case SyntaxKind.AsExpression:
    case SyntaxKind.TypeAssertionExpression: {
      const assertion = node as Assertion;
      if (mayHoldMessage(assertion.type) && !isConstAssertion(assertion)) sites.assertions.push(assertion);
      return;
    }
    case SyntaxKind.SpreadAssignment: {
      const literal = node.parent as ObjectLiteralExpression;
      if (literal.properties[0] !== node && [...literal.properties].findLast(isSpreadAssignment) === node)
        sites.overlays.push(literal);
      return;
    }
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.ClassExpression:
      if ((node as ClassLikeDeclaration).heritageClauses) sites.subclasses.push(node as ClassLikeDeclaration);
      return;
    case SyntaxKind.JsxSpreadAttribute:
      sites.jsxSpreads.push(node as JsxSpreadAttribute);
  }
}

function addCall(sites: Sites, call: CallExpression | NewExpression): void {
  if (takesNoMessage(call)) return;
  const callback = isCallExpression(call) ? callbackOf(call) : undefined;
  if (isCallExpression(call)) sites.calls.push(call);
  if (callback && declaresParameter(callback)) sites.callbacks.push(callback);
  for (const argument of call.arguments ?? []) {
    // What a callback returns shows in the type of the call, unless that is spelled out.
    if (argument !== callback?.callback || call.typeArguments) addValues(sites.values, argument, true);
  }
}

function addResult(values: Value[], result: Expression | undefined, errorNode: Node): void {
  let owner: Node | undefined = errorNode.parent;
  while (owner && !isFunctionLikeDeclaration(owner)) owner = owner.parent;
  if (!result || !owner) return;
  const { type, kind, parent } = owner as ArrowFunction | (Node & { type?: TypeNode });
  const hasContext =
    kind === SyntaxKind.ArrowFunction || kind === SyntaxKind.FunctionExpression || isObjectLiteralExpression(parent);
  if (type ? mayHoldMessage(type) : hasContext) addValues(values, result, type !== undefined, errorNode);
}

function memberTaken(node: Node): string | undefined {
  if (!isBindingElement(node)) return lastName(node);
  const key = node.propertyName ?? node.name;
  return key && node.parent.kind === SyntaxKind.ObjectBindingPattern ? lastName(key) : undefined;
}
