import { type Node, SyntaxKind } from "typescript/ast";

const NAMING = new Set([SyntaxKind.TypeReference, SyntaxKind.TypeQuery, SyntaxKind.ImportType, SyntaxKind.ThisType]);

/** A written type can only hold a message by naming some other type. */
export function mayHoldMessage(type: Node | undefined): boolean {
  if (!type || type.kind === SyntaxKind.TypePredicate) return false;
  return NAMING.has(type.kind) || (type.forEachChild(mayHoldMessage) ?? false);
}
