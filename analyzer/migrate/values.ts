// Rewrites what was given to `fromPartial` for a key into what `fromPartial` made of it.
import * as ts from "typescript/ast";
import { insert, replace } from "../../generator/ts-proto/syntax.js";
import type { Slot } from "./catalog.js";
import { withComments } from "./code/layout.js";
import type { Context, Fallback } from "./context.js";
import { core, isOperation, operand, readOnce } from "./expressions.js";
import { rewriteLiteral } from "./literals.js";
import { conversionOf } from "./opaque.js";

const NOTHING: Fallback = () => "undefined";

/** Without a `fallback`, as in a list, the value is taken to be there. */
export function rewriteValue(node: ts.Node, slot: Slot, fallback: Fallback | undefined, context: Context): string {
  if (slot.kind === "json") return context.text(node);
  const again = (part: ts.Node, otherwise = fallback): string => rewriteValue(part, slot, otherwise, context);
  if (ts.isParenthesizedExpression(node)) return context.text(node, [replace(node.expression, again(node.expression))]);
  if (ts.isConditionalExpression(node)) {
    return context.text(
      node,
      [node.whenTrue, node.whenFalse].map((branch) => replace(branch, again(branch))),
    );
  }
  const absence = fallback ? context.absenceOf(node) : "never";
  if (fallback && absence === "always") return withComments(node, undefined, fallback());

  const isScalar = slot.kind === "plain" || slot.kind === "long" || slot.kind === "bigint";
  if (!isScalar && isOperation(node, "??", "||")) {
    const side = (part: ts.Node, text: string) => replace(part, text.includes(" ?") ? `(${text})` : text);
    const left = again(node.left, NOTHING);
    // The operator deals with `null` by itself.
    const needed = left === `${context.text(node.left)} ?? undefined` ? context.text(node.left) : left;
    return context.text(node, [side(node.left, needed), side(node.right, again(node.right))]);
  }
  if (!isScalar && fallback && isOperation(node, "&&")) {
    const branches = [replace(node.right, again(node.right)), insert(node.end, ` : ${fallback()}`)];
    return context.text(node, [replace(node.operatorToken, "?"), ...branches]);
  }

  const literal = isScalar ? undefined : rewriteLiteral(core(node), slot, fallback, context);
  const text = literal === undefined ? context.text(node) : withComments(node, core(node), literal);
  const convert = literal === undefined ? conversionOf(node, slot, context) : undefined;
  const tight = literal === undefined ? operand(node, text) : text;
  if (fallback === undefined || absence === "never" || (literal !== undefined && !isChain(core(node)))) {
    return convert ? readOnce(node, tight, convert) : text;
  }
  const otherwise = fallback();
  if (convert === undefined)
    return otherwise === "undefined" && absence === "undefined" ? text : `${tight} ?? ${otherwise}`;
  if (otherwise !== "undefined" && otherwise !== "null")
    return readOnce(undefined, `(${tight} ?? ${otherwise})`, convert);
  return readOnce(node, tight, (value) => `${value} == null ? ${otherwise} : ${convert(value)}`);
}

/** Of the forms that are rewritten from within, only `list?.map(…)` may be absent. */
function isChain(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.OptionalChain) !== 0;
}
