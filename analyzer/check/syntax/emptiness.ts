// Recognises empty bytes and empty text, such as `new Uint8Array()`, `Buffer.alloc(0)` and `""`.
import {
  type Expression,
  isArrayLiteralExpression,
  isCallExpression,
  isNewExpression,
  isNumericLiteral,
  isStringLiteralLikeNode,
} from "typescript/ast";
import { lastName, unwrap } from "./expressions.js";

/** With no argument, or an empty one, these return empty bytes. */
const MAKERS = new Set(["Uint8Array", "ArrayBuffer", "Buffer", "BinaryReader", "from", "of", "concat", "encode"]);
/** These take a length. */
const SIZED_MAKERS = new Set(["Uint8Array", "ArrayBuffer", "Buffer", "alloc", "allocUnsafe"]);

/** Variables are not followed: in `Buffer.concat(chunks)`, an array that starts empty has been filled by then. */
export function isEmpty(start: Expression): boolean {
  const node = unwrap(start);
  if (isStringLiteralLikeNode(node)) return node.text.trim() === "";
  if (isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (!isNewExpression(node) && !isCallExpression(node)) return false;
  const name = lastName(node.expression) ?? "";
  const [first, second] = node.arguments ?? [];
  if (name === "subarray" || name === "slice") return isZero(second);
  if (!first) return MAKERS.has(name) && name !== "encode" && name !== "concat";
  return isZero(first) ? SIZED_MAKERS.has(name) : MAKERS.has(name) && isEmpty(first);
}

function isZero(node: Expression | undefined): boolean {
  return node !== undefined && isNumericLiteral(node) && Number(node.text) === 0;
}
