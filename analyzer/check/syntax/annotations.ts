import { type Node, SyntaxKind } from "typescript/ast";

const NAMING = new Set([SyntaxKind.TypeReference, SyntaxKind.TypeQuery, SyntaxKind.ImportType, SyntaxKind.ThisType]);

/** False for an annotation such as `{ id: string }[]`, which names no other type and so cannot hold a message. */
export function mayHoldMessage(type: Node | undefined): boolean {
  if (!type || type.kind === SyntaxKind.TypePredicate) return false;
  return NAMING.has(type.kind) || (type.forEachChild(mayHoldMessage) ?? false);
}
