// The checker knows which members a union has, but sorts them. Their order and the union's name come from the source.
import {
  isIdentifier,
  isIndexedAccessTypeNode,
  isStringLiteral,
  isTypeAliasDeclaration,
  isTypeOperatorNode,
  type Node,
  SyntaxKind,
  type TypeAliasDeclaration,
  type TypeOperatorNode,
} from "typescript/ast";
import { type Checker, SymbolFlags, type Type } from "typescript/async";
import { declarationsOf, membersOf, withoutAlias } from "./source.js";
import { tagOf } from "./tags.js";

/** A union as it is written. */
export interface WrittenUnion {
  /** The alias that stands for exactly these members, if the type is written with one. */
  readonly alias: TypeAliasDeclaration | undefined;
  /** In the order in which they are written. `text` is the literal, or the value of the member's discriminant. */
  readonly members: readonly { readonly text: string; readonly node: Node; readonly tag: string | undefined }[];
}

/** What to look for in the source. */
export interface Search {
  readonly wanted: ReadonlySet<string>;
  /** Whether an alias with these members stands for the whole union. */
  isWhole(members: readonly Type[], alias: TypeAliasDeclaration): boolean;
  /** The members that a node stands for by itself, if it does. String literals need no such help. */
  textsOf?(node: Node): Promise<readonly string[] | undefined>;
}

/** Finds a union of string literals. */
export function findLiterals(
  checker: Checker,
  starts: readonly Node[],
  wanted: ReadonlySet<string>,
): Promise<WrittenUnion | undefined> {
  return findUnion(checker, starts, {
    wanted,
    isWhole: (members) =>
      members.length === wanted.size && members.every((one) => one.isStringLiteralType() && wanted.has(one.value)),
  });
}

/** Follows names from `starts` to an alias, a constant or another property. Gives `undefined` for computed members. */
export async function findUnion(
  checker: Checker,
  starts: readonly Node[],
  search: Search,
): Promise<WrittenUnion | undefined> {
  const { wanted } = search;
  const found = new Map<string, Node>();
  const visited = new Set<Node>();
  /** The names of the properties that a `keyof` leads to. */
  const keys = new Set<Node>();
  let alias: TypeAliasDeclaration | undefined;

  async function visit(node: Node): Promise<void> {
    // A name that was only passed on the way counts once `keyof` leads to it.
    if (visited.has(node) && !keys.has(node)) return;
    visited.add(node);
    if (isTypeAliasDeclaration(node) && found.size === 0 && alias === undefined) {
      const type = await (await checker.getTypeAtLocation(node.name)).getNonNullableType();
      if (search.isWhole(await membersOf(type), node)) alias = node;
    }
    const isKey = isIdentifier(node) && keys.has(node);
    const texts =
      isStringLiteral(node) || isKey ? [(node as Node & { text: string }).text] : await search.textsOf?.(node);
    if (texts !== undefined) {
      for (const text of texts) if (wanted.has(text) && !found.has(text)) found.set(text, isKey ? node.parent : node);
      return;
    }
    for (const source of await sourcesOf(checker, node)) {
      if (isKeyOf(node)) keys.add(source);
      await visit(source);
    }
    const children: Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (const child of children) if (found.size < wanted.size) await visit(child);
  }

  for (const start of starts) if (found.size < wanted.size) await visit(start);
  if (found.size < wanted.size) return undefined;
  return { alias, members: Array.from(found, ([text, node]) => ({ text, node, tag: tagOf(node, "tag") })) };
}

/** Where a name, `T["key"]` or `keyof T` leads. No name leads into an interface, which keeps the walk out of `Map`. */
async function sourcesOf(checker: Checker, node: Node): Promise<Node[]> {
  if (isIndexedAccessTypeNode(node)) {
    const key = await checker.getTypeFromTypeNode(node.indexType);
    if (!key.isStringLiteralType()) return [];
    const property = await (await checker.getTypeFromTypeNode(node.objectType)).getProperty(key.value);
    return (await declarationsOf(property)).map(writtenType);
  }
  if (isKeyOf(node)) {
    const properties = await (await checker.getTypeFromTypeNode(node.type)).getProperties();
    const declarations = (await Promise.all(properties.map(declarationsOf))).flat();
    return declarations.flatMap((declaration) => (declaration as { name?: Node }).name ?? []);
  }
  const symbol = isIdentifier(node) ? await checker.getSymbolAtLocation(node) : undefined;
  const target = symbol && (await withoutAlias(checker, symbol));
  return target && target.flags & (SymbolFlags.TypeAlias | SymbolFlags.BlockScopedVariable)
    ? declarationsOf(target)
    : [];
}

/** The type that a key is declared with. */
export function writtenType(declaration: Node): Node {
  return (declaration as { type?: Node }).type ?? declaration;
}

function isKeyOf(node: Node): node is TypeOperatorNode {
  return isTypeOperatorNode(node) && node.operator === SyntaxKind.KeyOfKeyword;
}
