// Finds where a file names one of some keys of an object, in any of the ways to do so.
import {
  type Expression,
  isBinaryExpression,
  isBindingElement,
  isComputedPropertyName,
  isElementAccessExpression,
  isIndexedAccessTypeNode,
  isLiteralTypeNode,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  isStringLiteralLikeNode,
  isTypeReferenceNode,
  isUnionTypeNode,
  type Node,
  type ObjectLiteralExpression,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { isWriteTarget, lastName } from "./expressions.js";

export interface KeyUse {
  /** Where the key is written. */
  readonly node: Node;
  /** The key, or the name of a constant that may hold it. */
  readonly key: string | Node;
  /** What tells the type that the key is looked up in. `assigned` is the pattern of `({ key } = value)`. */
  readonly owner:
    | { readonly kind: "value"; readonly node: Expression }
    | { readonly kind: "type"; readonly node: Node }
    | { readonly kind: "literal" | "assigned"; readonly node: ObjectLiteralExpression };
}

export function keyUsesIn(file: SourceFile, keys: ReadonlySet<string>): KeyUse[] {
  const uses: KeyUse[] = [];
  // An explicit stack, since recursion would overflow on a long chain of operators or calls.
  const pending: Node[] = mayUse(file.text, keys) ? [file] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const use of usesAt(node)) if (typeof use.key !== "string" || keys.has(use.key)) uses.push(use);
    node.forEachChild((child) => void pending.push(child));
  }
  return uses;
}

/** A key is either written in the file, or comes from a constant in brackets, such as `order[Keys.COUPON]`. */
function mayUse(text: string, keys: ReadonlySet<string>): boolean {
  if (keys.size === 0) return false;
  return /\[[A-Z_]/.test(text) || (text.match(/[\w$]+/g)?.some((word) => keys.has(word)) ?? false);
}

function usesAt(node: Node): KeyUse[] {
  if (isPropertyAccessExpression(node)) return declaredKey(node.name, { kind: "value", node: node.expression });
  if (isElementAccessExpression(node))
    return computedKey(node.argumentExpression, { kind: "value", node: node.expression });
  if (isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InKeyword) {
    return computedKey(node.left, { kind: "value", node: node.right });
  }
  if (isBindingElement(node) && node.parent.kind === SyntaxKind.ObjectBindingPattern && !node.dotDotDotToken) {
    return declaredKey(node.propertyName ?? node.name, { kind: "type", node: node.parent });
  }
  if (isPropertyAssignment(node) || isShorthandPropertyAssignment(node)) {
    const literal = node.parent as ObjectLiteralExpression;
    return declaredKey(node.name, { kind: isWriteTarget(literal) ? "assigned" : "literal", node: literal });
  }
  if (isIndexedAccessTypeNode(node)) return keysInType(node.indexType, node.objectType);
  const [picked, keys] =
    isTypeReferenceNode(node) && lastName(node.typeName) === "Pick" ? (node.typeArguments ?? []) : [];
  return picked && keys ? keysInType(keys, picked) : [];
}

function declaredKey(name: Node | undefined, owner: KeyUse["owner"]): KeyUse[] {
  if (name && isComputedPropertyName(name)) return computedKey(name.expression, owner);
  const { text } = (name ?? {}) as { text?: string };
  return name && text !== undefined ? [{ node: name, key: text, owner }] : [];
}

function computedKey(node: Node, owner: KeyUse["owner"]): KeyUse[] {
  if (isStringLiteralLikeNode(node)) return [{ node, key: node.text, owner }];
  return lastName(node) === undefined ? [] : [{ node, key: node, owner }];
}

function keysInType(keys: Node, owner: Node): KeyUse[] {
  if (isUnionTypeNode(keys)) return [...keys.types].flatMap((one) => keysInType(one, owner));
  return isLiteralTypeNode(keys) ? computedKey(keys.literal, { kind: "type", node: owner }) : [];
}
