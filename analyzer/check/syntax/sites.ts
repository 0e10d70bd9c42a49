// One walk over a file, which gathers every place that a rule may ask about.
import {
  type ArrowFunction,
  type BinaryExpression,
  type BindingElement,
  type CallExpression,
  type ClassLikeDeclaration,
  type Expression,
  type ExpressionStatement,
  type FunctionDeclaration,
  isArrayLiteralExpression,
  isBindingElement,
  isCallExpression,
  isFunctionLikeDeclaration,
  isIdentifier,
  isObjectLiteralExpression,
  isSpreadAssignment,
  isSpreadElement,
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
  type TypePredicateNode,
  type VariableDeclaration,
} from "typescript/ast";
import { mayHoldMessage } from "./annotations.js";
import { type Callback, callbackOf, declaresParameter, droppedCallsIn, takesNoMessage } from "./calls.js";
import { type Assertion, isConstAssertion, lastName } from "./expressions.js";
import { invocationOf } from "./invocation.js";
import { importedNames, type Precedence, precedenceOf } from "./merges.js";
import { addValues, type Value } from "./values.js";
import { type Write, writeAt } from "./writes.js";

export interface Sites {
  /** Each value that is given to something with a type of its own. */
  readonly values: Value[];
  readonly assertions: Assertion[];
  /** Without those of a function that this file declares with no type parameters: they need no rule of their own. */
  readonly calls: CallExpression[];
  /** The calls that are a statement of their own, so that their result is dropped. */
  readonly droppedCalls: CallExpression[];
  /** The calls whose arguments come from a list: `f(...list)`, `f.apply(self, list)`. */
  readonly spreadCalls: CallExpression[];
  readonly merges: Merge[];
  readonly writes: Write[];
  readonly guards: TypePredicateNode[];
  readonly overloads: Overload[];
  /** Only in a file with an allow comment. */
  readonly genericFunctions: Node[];
  readonly callbacks: Callback[];
  readonly subclasses: ClassLikeDeclaration[];
  readonly assignments: BinaryExpression[];
  /** The object literals with a spread and some other entry. */
  readonly spreads: ObjectLiteralExpression[];
  readonly jsxSpreads: JsxSpreadAttribute[];
  /** Where a member named `create` or `fromPartial` is taken from an object. */
  readonly constructors: Constructor[];
}

export interface Constructor {
  readonly use: Node;
  readonly name: string;
}

/** A call of `Object.assign`, of lodash's `merge`, or of their like. */
export interface Merge {
  readonly call: CallExpression;
  readonly precedence: Precedence;
  /** It is `Object.assign`, which writes into its first argument. */
  readonly isInPlace: boolean;
}

export interface Overload {
  readonly overload: Node;
  readonly implementation: Node;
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
    droppedCalls: [],
    spreadCalls: [],
    merges: [],
    writes: [],
    guards: [],
    overloads: [],
    genericFunctions: [],
    callbacks: [],
    subclasses: [],
    assignments: [],
    spreads: [],
    jsxSpreads: [],
    constructors: [],
  };
  // Each look at a node has a price, so what the text rules out is not looked for.
  const { text } = file;
  const mayConstruct = /create|fromPartial/.test(text);
  const mayWrite = /\b(?:any|unknown|never|delete|deleteProperty)\b/.test(text);
  const hasAllowComment = text.includes("strictproto-allow");
  const plainFunctions = new Set<string>();
  // A stack of our own, since a long chain of operators or calls is deeper than the engine's.
  const pending: Node[] = [file];
  const push = (node: Node): void => void pending.push(node);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { kind } = node;
    if (kind === SyntaxKind.Identifier || (TYPES_ONLY.has(kind) && !hasAllowComment)) continue;
    gather(sites, node, kind);
    if (kind === SyntaxKind.FunctionDeclaration) {
      const { name, typeParameters } = node as FunctionDeclaration;
      if (name && !typeParameters && (node as FunctionDeclaration).body) plainFunctions.add(name.text);
    }
    const name = mayConstruct ? memberTaken(node) : undefined;
    if (name === "create" || name === "fromPartial") sites.constructors.push({ use: node, name });
    const write = mayWrite ? writeAt(node) : undefined;
    if (write) sites.writes.push(write);
    if (hasAllowComment && kind === SyntaxKind.TypeParameter && "parameters" in node.parent)
      sites.genericFunctions.push(node.parent);
    node.forEachChild(push);
  }
  for (const { overload } of sites.overloads)
    plainFunctions.delete((overload as FunctionDeclaration).name?.getText() ?? "");
  const isPlain = ({ expression }: CallExpression): boolean =>
    isIdentifier(expression) && plainFunctions.has(expression.text);
  const merges = /merge|defaults|assign|extend|defu/i.test(text) ? mergesAmong(sites.calls, file) : [];
  return { ...sites, calls: sites.calls.filter((call) => !isPlain(call)), merges };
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
    case SyntaxKind.ExpressionStatement:
      sites.droppedCalls.push(...droppedCallsIn((node as ExpressionStatement).expression));
      return;
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.MethodDeclaration: {
      const implementation = (node as FunctionDeclaration).body
        ? undefined
        : implementationOf(node as FunctionDeclaration);
      if (implementation) sites.overloads.push({ overload: node, implementation });
      return;
    }
    case SyntaxKind.TypePredicate:
      if (mayHoldMessage((node as TypePredicateNode).type) && isFunctionLikeDeclaration(node.parent))
        sites.guards.push(node as TypePredicateNode);
      return;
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
      if (literal.properties.length > 1 && [...literal.properties].findLast(isSpreadAssignment) === node)
        sites.spreads.push(literal);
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
  if (!isCallExpression(call)) {
    for (const argument of call.arguments ?? []) addValues(sites.values, argument, true);
    return;
  }
  sites.calls.push(call);
  const callback = callbackOf(call);
  if (callback && declaresParameter(callback)) sites.callbacks.push(callback);
  const { args, isIndirect } = invocationOf(call);
  if (args.some(({ isSpread }) => isSpread)) sites.spreadCalls.push(call);
  const values = new Set(args.filter(({ isSpread }) => !isSpread).map(({ value }) => value));
  // An object may have a `call` or an `apply` of its own, as a transport has. Its arguments count as they stand.
  for (const value of isIndirect ? call.arguments : []) {
    if (!isSpreadElement(value) && !isArrayLiteralExpression(value)) values.add(value);
  }
  for (const value of values) {
    // What a callback returns shows in the type of the call, unless that is spelled out.
    if (value !== callback?.callback || call.typeArguments) addValues(sites.values, value, !isIndirect);
  }
}

function mergesAmong(calls: readonly CallExpression[], file: SourceFile): Merge[] {
  const imported = importedNames(file);
  return calls.flatMap((call) => {
    const { callee } = invocationOf(call);
    const precedence = precedenceOf(callee, imported);
    return precedence ? { call, precedence, isInPlace: /\bObject\.assign$/.test(callee.getText()) } : [];
  });
}

/** The declaration with a body that follows an overload signature. */
function implementationOf(overload: FunctionDeclaration): Node | undefined {
  const name = overload.name?.getText();
  return overload.parent.forEachChild((sibling) => {
    const other = sibling as FunctionDeclaration;
    return sibling.kind === overload.kind && sibling.pos > overload.pos && other.body && other.name?.getText() === name
      ? sibling
      : undefined;
  });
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
