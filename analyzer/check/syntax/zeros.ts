// Knows the ways to write a field's zero value.
import {
  type Expression,
  isBigIntLiteral,
  isCallExpression,
  isNewExpression,
  isNumericLiteral,
  isStringLiteralLikeNode,
  SyntaxKind,
} from "typescript/ast";
import { isEmpty } from "./emptiness.js";
import { isNullish, lastName, unwrap } from "./expressions.js";

/** Given nothing or a zero, these make a zero. */
const MAKERS = new Set(["Map", "BigInt", "Date", "Long", "fromNumber", "fromInt"]);

/** Enum values and nested messages take the checker, and are not known here. */
export function isZeroValue(start: Expression): boolean {
  const node = unwrap(start);
  // "0" is the zero of a 64-bit integer that is kept as a string.
  if (isStringLiteralLikeNode(node)) return node.text === "" || node.text === "0";
  if (isNumericLiteral(node) || isBigIntLiteral(node)) return Number(node.text.replace(/n$/, "")) === 0;
  if (isNullish(node) || node.kind === SyntaxKind.FalseKeyword || node.kind === SyntaxKind.VoidExpression) return true;
  if (isEmpty(node) || /^Long\.U?ZERO$/.test(node.getText())) return true;
  if (!isNewExpression(node) && !isCallExpression(node)) return false;
  const name = lastName(node.expression) ?? "";
  const given = [...(node.arguments ?? [])];
  return MAKERS.has(name) && (given.length > 0 ? given.every(isZeroValue) : name === "Map");
}
