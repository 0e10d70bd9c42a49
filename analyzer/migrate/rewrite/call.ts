// Turns a call of `create` or `fromPartial` into the message that it gave.
import * as ts from "typescript/ast";
import type { Shape } from "../code/catalog.js";
import { isOperation, isRepeatable, operand, readOnce, unwrap } from "../code/expressions.js";
import { objectLiteral, withComments } from "../code/layout.js";
import { refuse } from "../code/refusal.js";
import type { Context } from "./context.js";
import { defaultProperties } from "./defaults.js";
import { rewriteMessage } from "./message.js";
import { typedValue } from "./opaque.js";

/** The result can stand beside an operator. */
export async function rewriteCall(call: ts.CallExpression, shape: Shape, context: Context): Promise<string> {
  const [argument, second] = call.arguments;
  const empty = async (): Promise<string> => objectLiteral(await defaultProperties(shape.keys, call, context));
  if (argument === undefined || argument.getText() === "undefined") return withComments(call, undefined, await empty());
  if (second !== undefined || ts.isSpreadElement(argument))
    refuse(call, "must have one plain argument; pass just that");
  const value = unwrap(argument);
  if (ts.isObjectLiteralExpression(value))
    return withComments(call, value, await rewriteMessage(value, shape, context));

  const slot = { kind: "message", shape } as const;
  if (ts.isConditionalExpression(value) || isOperation(value, "??", "||", "&&")) {
    return withComments(call, value, `(${await context.rewriteValue(value, slot, empty, context)})`);
  }
  const { types, expansion, isWhole } = await typedValue(argument, slot, context);
  const mayBeAbsent = (await context.absenceOf(argument)) !== "never";
  const text = operand(argument, await context.text(argument));
  if (!isWhole) {
    const convert = await expansion.message(types, shape, mayBeAbsent);
    return withComments(call, argument, readOnce(argument, text, convert));
  }
  // The call was there to copy the message, or to fill in keys that its type promises and the data may lack.
  context.reliesOnType(value);
  const shallow = (whole: string): string => (context.copier && !shape.inheritsDefaults ? `{ ...${whole} }` : whole);
  const copy = (await expansion.convert(types, slot)) ?? shallow;
  const given = mayBeAbsent ? `(${text} ?? ${await empty()})` : text;
  return withComments(call, argument, readOnce(mayBeAbsent || !isRepeatable(value) ? undefined : value, given, copy));
}
