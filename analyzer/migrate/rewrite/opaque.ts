// Values such as variables and calls, of which only the type is known.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { accessedKey } from "../../../generator/ts-proto/syntax.js";
import type { Slot } from "../code/catalog.js";
import { unwrap } from "../code/expressions.js";
import { isUntyped } from "../code/types.js";
import type { Context, Conversion } from "./context.js";
import { Expansion } from "./expand.js";
import { requireUnchanged } from "./timing.js";

/** Methods whose result nobody else holds. */
const FRESH_LISTS = ["map", "flatMap", "filter", "slice", "split", "concat", "from", "keys", "values", "fromEntries"];
const FRESH_MESSAGES = ["decode", "fromJSON", "create", "fromPartial"];

/** An expression with the type that it is taken to have. */
export interface TypedValue {
  readonly types: readonly Type[];
  readonly expansion: Expansion;
  /** Whether it needs no key added. */
  readonly isWhole: boolean;
}

export async function typedValue(written: ts.Node, slot: Slot, context: Context): Promise<TypedValue> {
  const { checker } = context.catalog;
  const node = unwrap(written);
  const own = await checker.getTypeAtLocation(node);
  const isMadeWhole = context.madeWhole.has(node) && slot.kind === "message";
  // A cast is all that there is to go by for an untyped value, but nothing has checked it.
  const isCast = isUntyped(own) && node !== written;
  const type = isMadeWhole ? await checker.getTypeAtLocation(slot.shape.name) : own;
  const types = [isCast ? await checker.getTypeAtLocation(written) : type];
  const trust = isCast ? "nothing" : context.hasStrictNullChecks ? "types" : "messages";
  const expansion = new Expansion(node, trust, context);
  return { types, expansion, isWhole: await expansion.isWhole(types, slot) };
}

/** What has to be done to a value for it to be what `fromPartial` made of it, if anything. */
export async function conversionOf(written: ts.Node, slot: Slot, context: Context): Promise<Conversion | undefined> {
  if (slot.kind === "plain" || slot.kind === "json") return undefined;
  const node = unwrap(written);
  const { types, expansion, isWhole } = await typedValue(written, slot, context);
  const method = (ts.isCallExpression(node) && accessedKey(node.expression)) || "";
  const isFresh = FRESH_MESSAGES.includes(method) || (FRESH_LISTS.includes(method) && !context.copier?.needsCopy(slot));
  if (isWhole && isFresh) return undefined;
  const conversion = await expansion.convert(types, slot);
  if (conversion && slot.kind !== "long" && slot.kind !== "bigint")
    await requireUnchanged(node, context.catalog.checker);
  return conversion;
}
