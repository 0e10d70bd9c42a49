// Adds the keys that are optional only until the switch to what is not passed through `fromPartial`.
import * as ts from "typescript/ast";
import { type Edit, keyText, replace } from "../../../generator/ts-proto/syntax.js";
import { operand, readOnce } from "../code/expressions.js";
import { mapInOrder } from "../code/in-order.js";
import { append, objectLiteral, prepend } from "../code/layout.js";
import type { MissingKey } from "../sites/site.js";
import type { Context } from "./context.js";
import { defaultOf } from "./defaults.js";
import { replaceResult } from "./literals.js";
import { setValue } from "./properties.js";

/** Adds the missing keys to an object literal. */
export async function completeLiteral(
  node: ts.ObjectLiteralExpression,
  missing: readonly MissingKey[],
  context: Context,
): Promise<Edit> {
  const properties = await propertiesFor(missing, node, context);
  // What a spread or a computed key brings must still win.
  const isOpen = node.properties.some((one) => ts.isSpreadAssignment(one) || ts.isComputedPropertyName(one.name));
  return replace(node, await context.text(node, isOpen ? [prepend(node, properties)] : append(node, properties)));
}

/** Gives `{ note: undefined, ...value }`. */
export async function completeValue(node: ts.Node, missing: readonly MissingKey[], context: Context): Promise<Edit> {
  const properties = await propertiesFor(missing, node, context);
  const literal = (value: string): string => objectLiteral([...properties, `...${value}`]);
  const guarded = (value: string): string => `${value} && ${literal(value)}`;
  const use = (await context.absenceOf(node)) === "never" ? literal : guarded;
  const text = readOnce(node, operand(node, await context.text(node)), use);
  return ts.isShorthandPropertyAssignment(node.parent) ? setValue(node, text) : replaceResult(node, text);
}

function propertiesFor(missing: readonly MissingKey[], place: ts.Node, context: Context): Promise<string[]> {
  return mapInOrder(
    missing,
    async ({ key, needsDefault }) =>
      `${keyText(key.name)}: ${needsDefault ? await defaultOf(key, place, context) : "undefined"}`,
  );
}
