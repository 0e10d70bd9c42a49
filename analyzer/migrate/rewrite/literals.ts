// Rewrites the values whose parts are there to see: literals, and the callback of a `map`.
import * as ts from "typescript/ast";
import { callsMethod, type Edit, nameOf, replace } from "../../../generator/ts-proto/syntax.js";
import type { Container, Slot } from "../code/catalog.js";
import { isRepeatable, operand, readOnce, resultsOf, unwrap } from "../code/expressions.js";
import { mapInOrder } from "../code/in-order.js";
import { refuse } from "../code/refusal.js";
import type { Context, Fallback } from "./context.js";
import { rewriteMessage } from "./message.js";
import { propertyValue, setValue } from "./properties.js";

/** Gives `undefined` for a value of any other form. */
export async function rewriteLiteral(
  node: ts.Node,
  slot: Slot,
  fallback: Fallback | undefined,
  context: Context,
): Promise<string | undefined> {
  if (slot.kind === "list") return rewriteList(node, slot, context);
  if (slot.kind === "map") return rewriteMap(node, slot, context);
  if (!ts.isObjectLiteralExpression(node)) {
    return slot.kind === "message" ? context.nested(node, slot.shape) : undefined;
  }
  if (slot.kind === "message") return rewriteMessage(node, slot.shape, context);
  if (slot.kind === "oneof") return rewriteCase(node, slot, (await fallback?.()) ?? "undefined", context);
  return slot.kind === "record" ? rewriteRecord(node, slot, context) : undefined;
}

/** Replaces what a function returns. As the body of an arrow function, an object literal needs parentheses. */
export function replaceResult(result: ts.Node, text: string): Edit {
  return replace(result, ts.isArrowFunction(result.parent) && text.startsWith("{") ? `(${text})` : text);
}

/** `fromPartial` leaves a oneof unset when its case has no value. */
async function rewriteCase(
  node: ts.ObjectLiteralExpression,
  { cases }: Slot & { kind: "oneof" },
  unset: string,
  context: Context,
): Promise<string> {
  const values = new Map(node.properties.map((property) => [nameOf(property), propertyValue(property)]));
  const tag = unwrap(values.get("$case") ?? node);
  const chosen = ts.isStringLiteral(tag) ? cases.get(tag.text) : undefined;
  const value = chosen && values.get(chosen.key);
  if (!chosen || !value || values.size !== 2) {
    refuse(node, "is not one case of the oneof with its value; write a literal `$case` and that case's key");
  }
  const absence = await context.absenceOf(value);
  if (absence === "always") refuse(node, "has no value, so the oneof is unset; write `undefined`");
  const holding = (text: string): Promise<string> => context.text(node, [setValue(value, text)]);
  if (absence === "never" || isRepeatable(value)) {
    const present = await holding(await context.rewriteValue(value, chosen.slot, undefined, context));
    return absence === "never" ? present : `${operand(value, value.getText())} == null ? ${unset} : ${present}`;
  }
  const given = await context.rewriteValue(value, chosen.slot, async () => "undefined", context);
  const [before, after] = (await holding("\0")).split("\0");
  return readOnce(value, given, (held) => `${held} == null ? ${unset} : ${before}${held}${after}`);
}

async function rewriteRecord(node: ts.ObjectLiteralExpression, slot: Container, context: Context): Promise<string> {
  const edits = await mapInOrder(node.properties, async (property) => {
    if (ts.isSpreadAssignment(property)) return spread(property.expression, slot, context);
    const value = propertyValue(property);
    return setValue(value, await rewriteEntry(value, slot, context));
  });
  return context.text(node, edits);
}

async function rewriteMap(node: ts.Node, slot: Container, context: Context): Promise<string | undefined> {
  if (!ts.isNewExpression(node) || node.expression.getText() !== "Map" || node.typeArguments) return undefined;
  const [entries] = node.arguments ?? [];
  if (entries === undefined) return context.text(node);
  if (!ts.isArrayLiteralExpression(entries) || !entries.elements.every(ts.isArrayLiteralExpression)) return undefined;
  const values = entries.elements.flatMap((entry) => (entry as ts.ArrayLiteralExpression).elements.slice(1));
  const edits = await mapInOrder(values, async (value) => replace(value, await rewriteEntry(value, slot, context)));
  return context.text(node, edits);
}

async function rewriteEntry(value: ts.Node, { element }: Container, context: Context): Promise<string> {
  if ((await context.absenceOf(value)) !== "never") {
    refuse(value, "may be absent, and its entry is then left out of the map; add the entry only if it is there");
  }
  return context.rewriteValue(value, element, undefined, context);
}

async function rewriteList(node: ts.Node, slot: Container, context: Context): Promise<string | undefined> {
  const element = (value: ts.Node): Promise<string> => context.rewriteValue(value, slot.element, undefined, context);
  if (ts.isArrayLiteralExpression(node)) {
    const edits = await mapInOrder(node.elements, async (one) =>
      ts.isSpreadElement(one) ? spread(one.expression, slot, context) : replace(one, await element(one)),
    );
    return context.text(node, edits);
  }
  const callback = callsMethod(node, "map") && slot.element.kind === "message" ? node.arguments[0] : undefined;
  if (!callback || !(ts.isArrowFunction(callback) || ts.isFunctionExpression(callback)) || callback.type) {
    return undefined;
  }
  const edits = await mapInOrder(resultsOf(callback), async (result) => replaceResult(result, await element(result)));
  return context.text(node, edits);
}

/** A spread copies by itself, and takes `undefined` as empty or fails as it did before. */
async function spread(value: ts.Node, slot: Container, context: Context): Promise<Edit> {
  const copier = context.copier?.needsCopy(slot) ? context.copier : undefined;
  return replace(value, await context.rewriteValue(value, slot, undefined, { ...context, copier }));
}
