// The `any` rule, for changes to a message that tsc does not check: `delete`, and a write through `as any`.
import {
  type Expression,
  isElementAccessExpression,
  isIdentifier,
  isPropertyAccessExpression,
  isVariableDeclaration,
  type Node,
} from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { isAssertion, lastName, unwrap, withoutParentheses } from "../syntax/expressions.js";
import type { Write } from "../syntax/writes.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import { isBookkeeping, type Message } from "../types/messages.js";
import { declarationOf } from "../types/origins.js";
import { isAny, type Types } from "../types/types.js";
import { violationAt } from "./wording.js";

export async function checkWrite(analysis: TypeAnalysis, write: Write): Promise<Violation[]> {
  const { types, messages, mismatches } = analysis;
  const { node, kind, receiver, key, values } = write;
  const [seen, actual] = await Promise.all([types.at(receiver), actualTypeOf(types, receiver)]);
  if (!actual || (key !== undefined && isBookkeeping(key))) return [];
  const message = await firstOf(await types.objects(actual), messages.of);
  if (kind === "delete") {
    if (!message || (key !== undefined && !message.required.includes(key))) return [];
    const text = `This deletes ${key ?? "a field"} from ${message.name}, whose type still says that the key is there. Set it to undefined or to its zero value, or copy the other fields into a type of their own.`;
    return [violationAt(node, "any", text)];
  }
  // Where the receiver is seen as what it is, tsc checks the write.
  if (seen === actual || (await firstOf(await types.objects(seen), messages.of))) return [];
  if (message) return kind === "assign" ? [uncheckedWrite(node, message)] : [];

  // The receiver is no message, but the place in it may want one: `(order.lines as any).push({})`.
  const place = isAny(seen) ? await memberOf(types, actual, kind === "insert" ? undefined : key) : undefined;
  const mismatch = place && (await firstOf(values, async (value) => mismatches.between(await types.at(value), place)));
  return mismatch ? [uncheckedWrite(node, mismatch.message)] : [];
}

function uncheckedWrite(node: Node, { name }: Message): Violation {
  const text = `This writes to ${name} without its type, so tsc checks neither the key nor the value. A field that is renamed, retyped or removed goes unnoticed here. Remove the assertion.`;
  return violationAt(node, "any", text);
}

/** The type that an expression has without the assertions in it: `Customer` for `(order as any).customer`. */
async function actualTypeOf(types: Types, start: Expression): Promise<Type | undefined> {
  const node = unwrap(start);
  const type = await types.at(node);
  if (!isAny(type)) return type;
  if (isPropertyAccessExpression(node) || isElementAccessExpression(node)) {
    const owner = await actualTypeOf(types, node.expression);
    return owner && memberOf(types, owner, lastName(node));
  }
  // `const loose = order as any` is the same object under another name. A copy, as in `{ ...order }`, is not.
  const declaration = isIdentifier(node) ? await declarationOf(types, node) : undefined;
  const { initializer, type: annotation } = declaration && isVariableDeclaration(declaration) ? declaration : {};
  if (!initializer || !(annotation || isAssertion(withoutParentheses(initializer)))) return undefined;
  return lastName(unwrap(initializer)) === undefined ? undefined : types.at(unwrap(initializer));
}

/** The type under `key`, or else that of the elements of a list, or of the values of a map or record. */
async function memberOf(types: Types, owner: Type, key: string | undefined): Promise<Type | undefined> {
  return firstOf(await types.objects(owner), async (object) => {
    const property = key === undefined ? undefined : (await types.properties(object)).get(key);
    return property ? types.of(property) : ((await types.contents(object))?.at(-1) ?? types.indexed(object));
  });
}
