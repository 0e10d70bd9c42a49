// Recognises the ways to change an object in place.
import {
  type Expression,
  isBinaryExpression,
  isCallExpression,
  isDeleteExpression,
  isElementAccessExpression,
  isPropertyAccessExpression,
  isStringLiteralLikeNode,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import { isWriteTarget, lastName, unwrap } from "./expressions.js";

export interface Write {
  readonly node: Node;
  /** `insert` adds to a list, a set or a map. */
  readonly kind: "assign" | "insert" | "delete";
  /** The object that is changed. */
  readonly receiver: Expression;
  /** `undefined` if it is computed. */
  readonly key: string | undefined;
  readonly values: readonly Expression[];
}

const INSERTERS = new Set(["push", "unshift", "add", "set"]);

/** `node` is the whole `delete a.b`, the `a.b` that is assigned to, or a call. */
export function writeAt(node: Node): Write | undefined {
  if (isCallExpression(node)) return writeByCall(node, node.expression, [...node.arguments]);
  const access = isDeleteExpression(node) ? unwrap(node.expression) : node;
  if (!isPropertyAccessExpression(access) && !isElementAccessExpression(access)) return undefined;
  const place = { receiver: access.expression, key: lastName(access) };
  if (isDeleteExpression(node)) return { node, kind: "delete", ...place, values: [] };
  const { parent } = node;
  if (!isWriteTarget(node) || parent.kind === SyntaxKind.DeleteExpression) return undefined;
  return { node, kind: "assign", ...place, values: isBinaryExpression(parent) ? [parent.right] : [] };
}

function writeByCall(node: Node, callee: Expression, args: readonly Expression[]): Write | undefined {
  if (!isPropertyAccessExpression(callee)) return undefined;
  const [owner, method] = [lastName(callee.expression), callee.name.text];
  const [receiver, second] = args;
  if (receiver && owner === "Object" && method === "assign") {
    return { node, kind: "assign", receiver, key: undefined, values: [] };
  }
  if (receiver && owner === "Reflect" && method === "deleteProperty") {
    const key = second && isStringLiteralLikeNode(second) ? second.text : undefined;
    return { node, kind: "delete", receiver, key, values: [] };
  }
  if (!INSERTERS.has(method)) return undefined;
  return {
    node,
    kind: "insert",
    receiver: callee.expression,
    key: undefined,
    values: args.slice(method === "set" ? 1 : 0),
  };
}
