// The checker knows which literals a union has, but sorts them. Their order and their name come from the source.
import {
  isIdentifier,
  isStringLiteral,
  isTypeAliasDeclaration,
  isTypeOperatorNode,
  type Node,
  SyntaxKind,
  type TypeAliasDeclaration,
} from "typescript/ast";
import { type Checker, SymbolFlags } from "typescript/sync";

export interface LiteralSource {
  /** The alias that stands for exactly these literals, if the type is written with one. */
  readonly alias: TypeAliasDeclaration | undefined;
  /** In the order in which they are written. It lacks those that are computed. */
  readonly literals: readonly { readonly text: string; readonly node: Node; readonly tag: string | undefined }[];
}

/** Follows names from `start` to where the literals are written: in an alias, a constant or another property. */
export function findLiterals(checker: Checker, start: Node, wanted: ReadonlySet<string>): LiteralSource {
  const found = new Map<string, Node>();
  const visited = new Set<Node>();
  let countsKeys = false;
  let alias: TypeAliasDeclaration | undefined;

  function isExactly(candidate: TypeAliasDeclaration): boolean {
    const type = checker.getTypeAtLocation(candidate.name)?.getNonNullableType();
    const members = type?.isUnionType() ? type.getTypes() : [type];
    return (
      members.length === wanted.size && members.every((one) => one?.isStringLiteralType() && wanted.has(one.value))
    );
  }

  function visit(node: Node): void {
    if (visited.size === visited.add(node).size) return;
    if (isTypeAliasDeclaration(node) && found.size === 0 && alias === undefined && isExactly(node)) alias = node;
    if (isTypeOperatorNode(node) && node.operator === SyntaxKind.KeyOfKeyword) countsKeys = true;
    const isKey = countsKeys && isIdentifier(node) && node.parent.kind === SyntaxKind.PropertyAssignment;
    if (isStringLiteral(node) || isKey) {
      const { text } = node as Node & { text: string };
      if (wanted.has(text) && !found.has(text)) found.set(text, node);
    } else if (isIdentifier(node)) {
      for (const declaration of declarationsOf(checker, node)) visit(declaration);
    }
    node.forEachChild((child) => void (found.size < wanted.size && visit(child)));
  }

  visit(start);
  return { alias, literals: Array.from(found, ([text, node]) => ({ text, node, tag: tagBefore(node) })) };
}

function declarationsOf(checker: Checker, name: Node): Node[] {
  const symbol = checker.getSymbolAtLocation(name);
  const target = symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  // Interfaces are left out, which also keeps the walk out of `Map` and `Array`.
  if (!target || !(target.flags & (SymbolFlags.TypeAlias | SymbolFlags.BlockScopedVariable))) return [];
  return target.declarations.flatMap((handle) => handle.resolve() ?? []);
}

/** A comment among the members of a union is no JSDoc to the compiler, so it is read from the text before the literal. */
function tagBefore(literal: Node): string | undefined {
  const member = literal.parent.kind === SyntaxKind.LiteralType ? literal.parent : literal;
  let from = member.parent.pos;
  member.parent.forEachChild((sibling) => {
    if (sibling.end <= member.pos) from = sibling.end;
  });
  return /\/\*\*[^/]*@tag\b *([^\s*]*)/.exec(literal.getSourceFile().text.slice(from, literal.getStart()))?.[1];
}
