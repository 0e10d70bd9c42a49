// `builds`: a literal that is expected to be the message, and lacks its new key.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { isOptional } from "../../check/types/types.js";
import { type MessageLiteral, messageLiterals } from "../code/literals.js";
import type { MessageTypes } from "../code/message-types.js";
import type { FileNodes } from "../code/nodes.js";
import { ownKeys } from "../code/syntax.js";
import { filterAll, type Hit } from "./place.js";
import type { NewKey } from "./targets.js";

export async function findBuilds(known: MessageTypes, nodes: FileNodes, newKeys: readonly NewKey[]): Promise<Hit[]> {
  if (newKeys.length === 0) return [];
  const literals = await messageLiterals(known, nodes, (literal) => {
    const keys = ownKeys(literal);
    return newKeys.some((target) => mayLack(keys, target));
  });
  const hits = literals.map(async (found) => {
    const brand = await known.brandOf(found.expected);
    const targets = newKeys.filter(({ message }) => message === brand);
    const lacked = await filterAll(targets, (target) => lacks(known, found, target));
    return lacked.map(({ change }): Hit => ({ change, kind: "builds", node: found.literal }));
  });
  return (await Promise.all(hits)).flat();
}

/** Whether a literal with these keys of its own could be the message without the new key. */
function mayLack(keys: readonly string[], { key, allKeys }: NewKey): boolean {
  return !keys.includes(key) && (keys.length === 0 || keys.some((one) => allKeys.has(one)));
}

async function lacks(known: MessageTypes, { literal, expected }: MessageLiteral, target: NewKey): Promise<boolean> {
  if (!(await carriesKey(known, expected, target))) return false;
  const keys = await known.keysOf(literal);
  if (keys === undefined || keys.has(target.key)) return false;
  const spreads = [...literal.properties].filter(ts.isSpreadAssignment);
  return (await filterAll(spreads, ({ expression }) => supplies(known, expression, target))).length === 0;
}

/**
 * Whether a type stands for a value of the new key: `Order` and `Omit<Order, "id">` do, and `Partial<Order>` does not.
 * A whole message does so even if the key is `omittable`, or not generated yet.
 */
export async function carriesKey(known: MessageTypes, type: Type, { message, key }: NewKey): Promise<boolean> {
  const property = (await known.types.properties(type)).get(key);
  if (property && !isOptional(property)) return true;
  const whole = await known.messages.of(type);
  if (whole?.name !== message) return false;
  // If no key is required, a `Partial` differs from the message in nothing but its identity.
  if (whole.type !== type && whole.required.length === 0) return false;
  return property !== undefined || !whole.fields.includes(key);
}

/** Whether spreading the value is sure to decide the new key. */
export async function supplies(known: MessageTypes, value: ts.Expression, target: NewKey): Promise<boolean> {
  const alternatives = await known.types.alternatives(await known.types.at(value));
  return (await Promise.all(alternatives.map((type) => carriesKey(known, type, target)))).every(Boolean);
}
