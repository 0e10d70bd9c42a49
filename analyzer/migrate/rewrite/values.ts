// Rewrites what was given to `fromPartial` for a key into what `fromPartial` made of it.
import * as ts from "typescript/ast";
import { type Edit, insert, replace } from "../../../generator/ts-proto/syntax.js";
import type { Slot } from "../code/catalog.js";
import { isOperation, operand, readOnce, unwrap } from "../code/expressions.js";
import { withComments } from "../code/layout.js";
import type { Context, Fallback } from "./context.js";
import { rewriteLiteral } from "./literals.js";
import { conversionOf } from "./opaque.js";

/** The fallback for a key whose default is `undefined`. */
export const UNSET: Fallback = async () => "undefined";

/** Without a `fallback`, as in a list, the value is taken to be there. */
export async function rewriteValue(
  node: ts.Node,
  slot: Slot,
  fallback: Fallback | undefined,
  context: Context,
): Promise<string> {
  if (slot.kind === "json") return context.text(node);
  const again = (part: ts.Node, otherwise = fallback): Promise<string> => rewriteValue(part, slot, otherwise, context);
  const edit = async (part: ts.Node): Promise<Edit> => replace(part, await again(part));
  if (ts.isParenthesizedExpression(node)) return context.text(node, [await edit(node.expression)]);
  if (ts.isConditionalExpression(node))
    return context.text(node, [await edit(node.whenTrue), await edit(node.whenFalse)]);
  const absence = fallback ? await context.absenceOf(node) : "never";
  if (fallback && absence === "always") return withComments(node, undefined, await fallback());

  const isScalar = slot.kind === "plain" || slot.kind === "long" || slot.kind === "bigint";
  if (!isScalar && isOperation(node, "??", "||")) {
    const empty = { list: "[]", record: "{}" }[slot.kind as string];
    if (node.right.getText() === empty && !isOperation(node.left, "??", "||", "&&")) {
      return withComments(node, node.left, await again(node.left, async () => empty));
    }
    const side = (part: ts.Node, text: string): Edit =>
      replace(part, / \?| && /.test(text) && text !== part.getText() ? `(${text})` : text);
    const [left, plain] = [await again(node.left, UNSET), await context.text(node.left)];
    // The operator deals with `null` by itself.
    const needed = left === `${plain} ?? undefined` ? plain : left;
    return context.text(node, [side(node.left, needed), side(node.right, await again(node.right))]);
  }
  if (!isScalar && fallback && isOperation(node, "&&")) {
    const branches = [await edit(node.right), insert(node.end, ` : ${await fallback()}`)];
    return context.text(node, [replace(node.operatorToken, "?"), ...branches]);
  }

  const literal = isScalar ? undefined : await rewriteLiteral(unwrap(node), slot, fallback, context);
  const text = literal === undefined ? await context.text(node) : withComments(node, unwrap(node), literal);
  const convert = literal === undefined ? await conversionOf(node, slot, context) : undefined;
  const tight = literal === undefined ? operand(node, text) : text;
  if (fallback === undefined || absence === "never" || (literal !== undefined && !isChain(unwrap(node)))) {
    return convert ? readOnce(node, tight, convert) : text;
  }
  const otherwise = await fallback();
  if (convert === undefined) {
    return otherwise === "undefined" && absence === "undefined" ? text : `${tight} ?? ${otherwise}`;
  }
  if (otherwise !== "undefined" && otherwise !== "null" && slot.kind !== "message") {
    return readOnce(undefined, `(${tight} ?? ${otherwise})`, convert);
  }
  if (slot.kind === "message" && otherwise === "undefined" && absence === "undefined") {
    return readOnce(node, tight, (value) => `${value} && ${convert(value)}`);
  }
  return readOnce(node, tight, (value) => `${value} == null ? ${otherwise} : ${convert(value)}`);
}

/** Of the forms that are rewritten from within, only `list?.map(…)` may be absent. */
function isChain(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.OptionalChain) !== 0;
}
