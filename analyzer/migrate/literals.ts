// Rewrites the values whose parts are there to see: literals, and the callback of a `map`.
import * as ts from "typescript/ast";
import { callsMethod, type Edit, insert, nameOf, replace } from "../../generator/ts-proto/syntax.js";
import type { Container, Shape, Slot } from "./catalog.js";
import { append } from "./code/layout.js";
import type { Context, Fallback } from "./context.js";
import { defaultOf, defaultProperties } from "./defaults.js";
import { core, isRepeatable, operand, readOnce, resultsOf } from "./expressions.js";
import { refuse } from "./refusal.js";
import { requireOwnKeys } from "./sharing.js";
import { rewriteValue } from "./values.js";

/** Gives `undefined` for a value of any other form. */
export function rewriteLiteral(
  node: ts.Node,
  slot: Slot,
  fallback: Fallback | undefined,
  context: Context,
): string | undefined {
  if (slot.kind === "list") return rewriteList(node, slot, context);
  if (slot.kind === "map") return rewriteMap(node, slot, context);
  if (!ts.isObjectLiteralExpression(node))
    return slot.kind === "message" ? context.nested(node, slot.shape) : undefined;
  if (slot.kind === "message") return rewriteMessage(node, slot.shape, context);
  if (slot.kind === "oneof") return rewriteCase(node, slot, fallback?.() ?? "undefined", context);
  return slot.kind === "record" ? rewriteRecord(node, slot, context) : undefined;
}

export function rewriteMessage(node: ts.ObjectLiteralExpression, shape: Shape, context: Context): string {
  const [first, ...others] = node.properties;
  const whole = first && ts.isSpreadAssignment(first) ? first.expression : undefined;
  const properties = whole ? others : node.properties;
  const edits = properties.map((property) => {
    const value = heldBy(property);
    const key = shape.keys.find(({ name }) => name === nameOf(property));
    if (key === undefined) refuse(property, `is not known to be a field of ${shape.name.text}`);
    return setValue(
      value,
      rewriteValue(value, key.slot, () => defaultOf(key, node, context), context),
    );
  });
  const rest = shape.keys.filter(({ name }) => !properties.some((property) => nameOf(property) === name));
  if (whole === undefined)
    return context.text(node, [...edits, ...append(node, defaultProperties(rest, node, context))]);

  const { catalog, copier } = context;
  if (
    catalog.shapeOf(catalog.checker.getTypeAtLocation(core(whole))) !== shape ||
    context.absenceOf(whole) !== "never"
  ) {
    refuse(whole.parent, `may not be a whole ${shape.name.text}, so its keys are unknown`);
  }
  requireOwnKeys(shape, whole);
  const copies = copier?.overrides(operand(whole, whole.getText()), rest, whole, [shape]) ?? [];
  if (copies.length > 0 && !isRepeatable(whole)) refuse(whole, "would have to run twice; put it in a variable first");
  return context.text(node, [...edits, ...append(node, copies)]);
}

/** `fromPartial` leaves a oneof unset when its case has no value. */
function rewriteCase(
  node: ts.ObjectLiteralExpression,
  { cases }: Slot & { kind: "oneof" },
  unset: string,
  context: Context,
): string {
  const values = new Map(node.properties.map((property) => [nameOf(property), heldBy(property)]));
  const tag = core(values.get("$case") ?? node);
  const chosen = ts.isStringLiteral(tag) ? cases.get(tag.text) : undefined;
  const value = chosen && values.get(chosen.key);
  if (!chosen || !value || values.size !== 2) refuse(node, "is not one case of the oneof with its value");
  const absence = context.absenceOf(value);
  if (absence === "always") refuse(node, "has no value, so the oneof is unset; write `undefined`");
  const holding = (text: string): string => context.text(node, [setValue(value, text)]);
  if (absence === "never") return holding(rewriteValue(value, chosen.slot, undefined, context));
  if (isRepeatable(value)) {
    const present = holding(rewriteValue(value, chosen.slot, undefined, context));
    return `${operand(value, value.getText())} == null ? ${unset} : ${present}`;
  }
  const given = rewriteValue(value, chosen.slot, () => "undefined", context);
  return readOnce(value, given, (held) => `${held} == null ? ${unset} : ${holding(held)}`);
}

function rewriteRecord(node: ts.ObjectLiteralExpression, slot: Container, context: Context): string {
  const edits = node.properties.map((property) => {
    if (ts.isSpreadAssignment(property)) return spread(property.expression, slot, context);
    const value = heldBy(property);
    return setValue(value, rewriteEntry(value, slot, context));
  });
  return context.text(node, edits);
}

function rewriteMap(node: ts.Node, slot: Container, context: Context): string | undefined {
  if (!ts.isNewExpression(node) || node.expression.getText() !== "Map" || node.typeArguments) return undefined;
  const [entries] = node.arguments ?? [];
  if (entries === undefined) return context.text(node);
  if (!ts.isArrayLiteralExpression(entries) || !entries.elements.every(ts.isArrayLiteralExpression)) return undefined;
  const values = entries.elements.flatMap((entry) => (entry as ts.ArrayLiteralExpression).elements.slice(1));
  return context.text(
    node,
    values.map((value) => replace(value, rewriteEntry(value, slot, context))),
  );
}

function rewriteEntry(value: ts.Node, { element }: Container, context: Context): string {
  if (context.absenceOf(value) !== "never") refuse(value, "may be absent, and its entry is then left out of the map");
  return rewriteValue(value, element, undefined, context);
}

function rewriteList(node: ts.Node, slot: Container, context: Context): string | undefined {
  const element = (value: ts.Node): string => rewriteValue(value, slot.element, undefined, context);
  if (ts.isArrayLiteralExpression(node)) {
    const edits = node.elements.map((one) =>
      ts.isSpreadElement(one) ? spread(one.expression, slot, context) : replace(one, element(one)),
    );
    return context.text(node, edits);
  }
  const callback = callsMethod(node, "map") && slot.element.kind === "message" ? node.arguments[0] : undefined;
  if (!callback || !(ts.isArrowFunction(callback) || ts.isFunctionExpression(callback)) || callback.type)
    return undefined;
  const edits = resultsOf(callback).map((result) => {
    const text = element(result);
    return replace(result, result === callback.body && text.startsWith("{") ? `(${text})` : text);
  });
  return context.text(node, edits);
}

/** A spread copies by itself, and takes `undefined` as empty or fails as it did before. */
function spread(value: ts.Node, slot: Container, context: Context): Edit {
  const copier = context.copier?.needsCopy(slot) ? context.copier : undefined;
  return replace(value, rewriteValue(value, slot, undefined, { ...context, copier }));
}

function heldBy(property: ts.Node): ts.Node {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  if (ts.isPropertyAssignment(property)) return property.initializer;
  return refuse(
    property,
    ts.isSpreadAssignment(property) ? "may set any of the keys, or none" : "is not a plain value",
  );
}

function setValue(value: ts.Node, text: string): Edit {
  if (!ts.isShorthandPropertyAssignment(value.parent)) return replace(value, text);
  return text === value.getText() ? insert(value.end, "") : replace(value, `${value.getText()}: ${text}`);
}
