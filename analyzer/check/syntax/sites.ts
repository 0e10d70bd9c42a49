// One walk over a file, which gathers every place that a rule may ask about.
import {
  type BinaryExpression,
  type CallExpression,
  type ClassLikeDeclaration,
  type FunctionDeclaration,
  isBindingElement,
  isIdentifier,
  type JsxSpreadAttribute,
  type Node,
  type ObjectLiteralExpression,
  type SourceFile,
  SyntaxKind,
  type TypePredicateNode,
} from "typescript/ast";
import type { Callback } from "./calls.js";
import { type Assertion, lastName } from "./expressions.js";
import { gather } from "./gather.js";
import type { Invocation } from "./invocation.js";
import { importedNames, type Precedence, precedenceOf } from "./merges.js";
import type { Value } from "./values.js";
import { type Write, writeAt } from "./writes.js";

export interface Sites {
  /** Each value that is given to something with a type of its own. */
  readonly values: Value[];
  readonly assertions: Assertion[];
  /** The functions that this file declares without type parameters or overloads, by name. */
  readonly plainFunctions: Map<string, FunctionDeclaration>;
  /** Without the calls of `plainFunctions`, which need no rule of their own. */
  readonly calls: Invocation[];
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

const DOTTED_NAME = /\s*[\w$.?!]+/y;

export function sitesOf(file: SourceFile): Sites {
  const sites: Sites = {
    values: [],
    assertions: [],
    plainFunctions: new Map(),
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
  // Reading nodes is slow, so a search is skipped if the file's text lacks its keywords.
  const { text } = file;
  const mayConstruct = /create|fromPartial/.test(text);
  const mayWrite = /\b(?:any|unknown|never|delete|deleteProperty)\b/.test(text);
  const hasAllowComment = text.includes("strictproto-allow");
  const { plainFunctions } = sites;
  // An explicit stack, since recursion would overflow on a long chain of operators or calls.
  const pending: Node[] = [file];
  const push = (node: Node): void => void pending.push(node);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { kind } = node;
    if (kind === SyntaxKind.Identifier || (TYPES_ONLY.has(kind) && !hasAllowComment)) continue;
    gather(sites, node, kind);
    if (kind === SyntaxKind.FunctionDeclaration) {
      const { name, typeParameters } = node as FunctionDeclaration;
      if (name && !typeParameters && (node as FunctionDeclaration).body)
        plainFunctions.set(lastName(name) ?? "", node as FunctionDeclaration);
    }
    const name = mayConstruct ? memberTaken(node) : undefined;
    if (name === "create" || name === "fromPartial") sites.constructors.push({ use: node, name });
    const write = mayWrite ? writeAt(node) : undefined;
    if (write) sites.writes.push(write);
    if (hasAllowComment && kind === SyntaxKind.TypeParameter && "parameters" in node.parent)
      sites.genericFunctions.push(node.parent);
    // The parts of `a.b.c` are no sites, unless one of them is a `create`.
    const isDotted = kind === SyntaxKind.PropertyAccessExpression && !mayConstruct && isDottedName(text, node);
    if (!isDotted) node.forEachChild(push);
  }
  for (const { overload } of sites.overloads)
    plainFunctions.delete((overload as FunctionDeclaration).name?.getText() ?? "");
  const isPlain = ({ callee }: Invocation): boolean =>
    isIdentifier(callee) && plainFunctions.has(lastName(callee) ?? "");
  const merges = /merge|defaults|assign|extend|defu/i.test(text) ? mergesAmong(sites.calls, file) : [];
  return { ...sites, calls: sites.calls.filter((call) => !isPlain(call)), merges };
}

/** Tests the source text for `a.b.c`, which avoids creating the child nodes. */
function isDottedName(text: string, { pos, end }: Node): boolean {
  DOTTED_NAME.lastIndex = pos;
  return DOTTED_NAME.test(text) && DOTTED_NAME.lastIndex >= end;
}

function mergesAmong(calls: readonly Invocation[], file: SourceFile): Merge[] {
  const imported = importedNames(file);
  return calls.flatMap(({ call, callee }) => {
    const precedence = precedenceOf(callee, imported);
    return precedence ? { call, precedence, isInPlace: /\bObject\.assign$/.test(callee.getText()) } : [];
  });
}

function memberTaken(node: Node): string | undefined {
  if (!isBindingElement(node)) return lastName(node);
  const key = node.propertyName ?? node.name;
  return key && node.parent.kind === SyntaxKind.ObjectBindingPattern ? lastName(key) : undefined;
}
