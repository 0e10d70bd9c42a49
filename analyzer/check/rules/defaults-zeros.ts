// The `defaults` rule, for `{ ...EMPTY, id }`: a constant of zero values is a constructor with defaults by another name.
import {
  type Expression,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  isSpreadAssignment,
  type ObjectLiteralExpression,
} from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { keyOf, unwrap } from "../syntax/expressions.js";
import type { Layer } from "../syntax/layers.js";
import { isZeroValue } from "../syntax/zeros.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { isZeroOfEnum } from "../types/enums.js";
import { expectedAt } from "../types/expected.js";
import { firstOf } from "../types/memo.js";
import type { Message } from "../types/messages.js";
import { originOf } from "../types/origins.js";
import { isOptional } from "../types/types.js";
import { fieldsAtStake, violationAt } from "./wording.js";

/** Constants may hold each other in a circle. */
const MAX_DEPTH = 16;

/** `whole` is the literal or the call that lays `layers` over each other. */
export async function checkZeros(
  analysis: TypeAnalysis,
  whole: Expression,
  layers: readonly Layer[],
): Promise<Violation[]> {
  const { types, messages } = analysis;
  const violation = await firstOf(layers.slice(0, -1).entries(), async ([index, layer]) => {
    if (typeof layer === "string") return undefined;
    const origin = await originOf(types, layer.value);
    if (origin === unwrap(layer.value) || !isObjectLiteralExpression(origin)) return undefined;
    const own = await types.at(layer.value);
    const candidates = [own, await expectedAt(analysis, whole)].flatMap((type) => type ?? []);
    const message = await firstOf((await Promise.all(candidates.map(types.objects))).flat(), messages.of);
    if (!message || !(await hasEveryKey(analysis, own, message))) return undefined;
    if (!(await holdsOnlyZeros(analysis, origin, message.type, 0))) return undefined;

    const above = layers.slice(index + 1);
    const replaced = await firstOf(above, async (one) =>
      typeof one === "string"
        ? undefined
        : (await messages.of(await types.at(one.value)))?.name === message.name || undefined,
    );
    if (replaced) return undefined;
    const text = `${unwrap(layer.value).getText()} holds only zero values, so it gives ${message.name} defaults that nobody chose. ${fieldsAtStake(message.fields.filter((field) => !above.includes(field)))} Write every field here.`;
    return violationAt(layer.node, "defaults", text);
  });
  return violation ? [violation] : [];
}

/** A constant with only some keys leaves a new field to the place that spreads it, where tsc asks for it. */
async function hasEveryKey({ types }: TypeAnalysis, type: Type, message: Message): Promise<boolean> {
  const properties = await types.properties(type);
  return message.required.map((key) => properties.get(key)).every((property) => property && !isOptional(property));
}

async function holdsOnlyZeros(
  analysis: TypeAnalysis,
  literal: ObjectLiteralExpression,
  type: Type,
  depth: number,
): Promise<boolean> {
  const { types } = analysis;
  const fields = await types.properties((await types.objects(type))[0] ?? type);
  const verdicts = [...literal.properties].map(async (property) => {
    const written = isSpreadAssignment(property)
      ? property.expression
      : isPropertyAssignment(property)
        ? property.initializer
        : isShorthandPropertyAssignment(property) && (property.name as Expression);
    if (!written) return false;
    const field = fields.get(keyOf(property) ?? "");
    const value = await originOf(types, written);
    if (!isObjectLiteralExpression(value)) return isZeroValue(value) || (field && isZeroOfEnum(types, value, field));
    return depth < MAX_DEPTH && holdsOnlyZeros(analysis, value, field ? await types.of(field) : type, depth + 1);
  });
  return (await Promise.all(verdicts)).every(Boolean);
}
