// The `defaults` rule, for a `Partial` that is spread over a literal.
import {
  type Expression,
  isFunctionLikeDeclaration,
  isObjectLiteralExpression,
  isSpreadAssignment,
  type Node,
  type ObjectLiteralExpression,
} from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { unwrap } from "../syntax/expressions.js";
import { type Layer, layersOfLiteral } from "../syntax/layers.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import { firstOf } from "../types/memo.js";
import { originOf } from "../types/origins.js";
import { isOptional } from "../types/types.js";
import { checkZeros } from "./defaults-zeros.js";
import { fieldsAtStake, violationAt } from "./wording.js";

export function checkSpreads(analysis: TypeAnalysis, literal: ObjectLiteralExpression): Promise<Violation[]> {
  return checkLayers(analysis, literal, layersOfLiteral(literal));
}

/** `whole` is the literal or the call that lays `layers` over each other. */
export async function checkLayers(
  analysis: TypeAnalysis,
  whole: Expression,
  layers: readonly Layer[],
): Promise<Violation[]> {
  const hasOverlay = layers.some((layer, index) => index > 0 && typeof layer !== "string");
  const [partial, zeros] = await Promise.all([
    hasOverlay ? checkPartial(analysis, whole, layers) : [],
    checkZeros(analysis, whole, layers),
  ]);
  return partial.length > 0 ? partial : zeros;
}

async function checkPartial(analysis: TypeAnalysis, whole: Expression, layers: readonly Layer[]): Promise<Violation[]> {
  const { types, messages } = analysis;
  const objectsOf = async (layer: Layer): Promise<readonly Type[]> =>
    typeof layer === "string" ? [] : types.objects(await types.at(layer.value));
  const objects = await Promise.all(layers.map(objectsOf));
  const partials = await Promise.all(objects.map((some) => firstOf(some, (type) => asPartial(analysis, type))));
  if (!partials.slice(1).some(Boolean)) return [];

  // For each key that is sure to be there: whether it is a fixed value, and the `Partial` that may replace it.
  const keys = new Map<string, { isFixed: boolean; overlay?: Node }>();
  for (const [index, layer] of layers.entries()) {
    const object = partials[index] ?? objects[index]?.[0];
    if (typeof layer === "string") keys.set(layer, { isFixed: true });
    else if (object) {
      const isFixed = await isDefaults(analysis, layer.value);
      for (const [key, property] of await types.properties(object)) {
        const below = keys.get(key);
        if (!isOptional(property)) keys.set(key, { isFixed });
        else if (below?.isFixed && partials[index]) below.overlay ??= layer.node;
      }
    }
  }
  const expected = await expectedAt(analysis, whole);
  const message = await firstOf(
    [...(expected ? await types.objects(expected) : []), ...objects.flat()],
    messages.underlying,
  );
  if (!message?.required.every((key) => keys.has(key))) return [];
  const defaulted = message.fields.filter((key) => keys.get(key)?.overlay);
  const overlay = keys.get(defaulted[0] ?? "")?.overlay;
  if (!overlay) return [];
  const text = `A Partial spread over a literal gives ${message.name} defaults that its callers never see. ${fieldsAtStake(defaulted)} Take the whole message, or each value as a parameter.`;
  return [violationAt(overlay, "defaults", text)];
}

/** A `Partial` or its like. An options type that is written out by hand is none: it names its defaults on purpose. */
async function asPartial({ types, messages }: TypeAnalysis, type: Type): Promise<Type | undefined> {
  const parts = type.isIntersectionType() ? await type.getTypes() : [type];
  const isMade =
    parts.some((part) => part.isMappedType()) || ((await messages.underlying(type)) && !(await messages.of(type)));
  return isMade && [...(await types.properties(type)).values()].some(isOptional) ? type : undefined;
}

/**
 * Whether a value is written out in full to serve as defaults. A constant may also be a message that is being updated:
 * it counts where callers supply the rest, or where its name says so.
 */
async function isDefaults({ types }: TypeAnalysis, value: Expression): Promise<boolean> {
  const origin = await originOf(types, value);
  if (!isObjectLiteralExpression(origin) || origin.properties.some(isSpreadAssignment)) return false;
  return origin === unwrap(value) || takesParameters(value) || /default|empty|blank|zero/i.test(value.getText());
}

function takesParameters(node: Node | undefined): boolean {
  return (
    node !== undefined && (isFunctionLikeDeclaration(node) ? node.parameters.length > 0 : takesParameters(node.parent))
  );
}
