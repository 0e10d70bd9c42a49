// The checker knows which literals a union has, but sorts them. Their order and their name come from the source.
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
import { type Checker, SymbolFlags } from "typescript/sync";
import { declarationsOf, withoutAlias } from "./source.js";
import { tagOf } from "./tags.js";

export interface LiteralSource {
  /** The alias that stands for exactly these literals, if the type is written with one. */
  readonly alias: TypeAliasDeclaration | undefined;
  /** In the order in which they are written. */
  readonly literals: readonly { readonly text: string; readonly node: Node; readonly tag: string | undefined }[];
}

/** Follows names from `starts` to an alias, a constant or another property. Gives `undefined` for computed literals. */
export function findLiterals(
  checker: Checker,
  starts: readonly Node[],
  wanted: ReadonlySet<string>,
): LiteralSource | undefined {
  const found = new Map<string, Node>();
  const visited = new Set<Node>();
  const keys = new Set<Node>();
  let alias: TypeAliasDeclaration | undefined;

  function isExactly(candidate: TypeAliasDeclaration): boolean {
    const type = checker.getTypeAtLocation(candidate.name)?.getNonNullableType();
    const members = type?.isUnionType() ? type.getTypes() : [type];
    return (
      members.length === wanted.size && members.every((one) => one?.isStringLiteralType() && wanted.has(one.value))
    );
  }

  function visit(node: Node): void {
    // A name that was only passed on the way counts once `keyof` leads to it.
    if (visited.size === visited.add(node).size && !keys.has(node)) return;
    if (isTypeAliasDeclaration(node) && found.size === 0 && alias === undefined && isExactly(node)) alias = node;
    const isKey = isIdentifier(node) && keys.has(node);
    if (isStringLiteral(node) || isKey) {
      const { text } = node as Node & { text: string };
      if (wanted.has(text) && !found.has(text)) found.set(text, isKey ? node.parent : node);
      return;
    }
    for (const source of sourcesOf(checker, node)) {
      if (isKeyOf(node)) keys.add(source);
      visit(source);
    }
    node.forEachChild((child) => void (found.size < wanted.size && visit(child)));
  }

  for (const start of starts) if (found.size < wanted.size) visit(start);
  if (found.size < wanted.size) return undefined;
  return { alias, literals: Array.from(found, ([text, node]) => ({ text, node, tag: tagOf(node, "tag") })) };
}

/** Where a name, `T["key"]` or `keyof T` leads. No name leads into an interface, which keeps the walk out of `Map`. */
function sourcesOf(checker: Checker, node: Node): Node[] {
  if (isIndexedAccessTypeNode(node)) {
    const key = checker.getTypeFromTypeNode(node.indexType);
    if (!key?.isStringLiteralType()) return [];
    return declarationsOf(checker.getTypeFromTypeNode(node.objectType)?.getProperty(key.value)).map(writtenType);
  }
  if (isKeyOf(node)) {
    const properties = checker.getTypeFromTypeNode(node.type)?.getProperties() ?? [];
    return properties.flatMap(declarationsOf).flatMap((declaration) => (declaration as { name?: Node }).name ?? []);
  }
  const symbol = isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  const target = symbol && withoutAlias(checker, symbol);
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
