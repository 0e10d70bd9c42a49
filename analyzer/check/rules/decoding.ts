// The `defaults` rule, for a decoder that is given nothing, or a literal, to fill in the rest.
import {
  type CallExpression,
  type Expression,
  isCallExpression,
  isIdentifier,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isPropertyAssignment,
  isSpreadAssignment,
  isStringLiteralLikeNode,
  isTemplateExpression,
  isVariableDeclaration,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import { isEmpty } from "../syntax/emptiness.js";
import { keyOf, lastName } from "../syntax/expressions.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import type { Message } from "../types/messages.js";
import { originOf, outcomesOf } from "../types/origins.js";
import type { Types } from "../types/types.js";
import { fieldsAtStake, violationAt } from "./wording.js";

/** Each decoder, with the place of its input among its arguments. `fromJSON` is ts-proto's. */
const DECODERS = new Map([
  ["decode", 0],
  ["fromJSON", 0],
  ["fromText", 1],
  ["fromJson", 1],
  ["fromJsonString", 1],
]);

/** The types that a decoder takes first. */
const FIRST_ARGUMENTS = new Set(["Uint8Array", "Buffer", "MessageType", "SizedMessageType"]);

export async function checkDecoding(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types } = analysis;
  const name = await decoderOf(analysis, call);
  const place = DECODERS.get(name ?? "");
  const input = place === undefined ? undefined : call.arguments[place];
  if (!input) return [];
  const outcomes = await outcomesOf(types, input);
  const isJson = name !== "decode" && name !== "fromText";
  const literal = isJson ? await firstOf(outcomes, (outcome) => jsonLiteral(types, outcome)) : undefined;
  if (isJson ? !literal || (await mayBeComplete(types, call.arguments[2])) : !outcomes.some(isEmpty)) return [];
  const message = await decodedBy(analysis, call);
  if (!message) return [];
  const written = literal && isObjectLiteralExpression(literal) ? [...literal.properties].map(keyOf) : [];
  const fields = fieldsAtStake(message.fields.filter((field) => !written.includes(field)));
  const text = isJson
    ? `${name} gives a default to each field of ${message.name} that this literal leaves out. ${fields} Write the message itself${place === 1 ? ", or pass the option `complete: true`" : ""}.`
    : `Decoding nothing makes a ${message.name} of defaults. ${fields} Write the message as a literal.`;
  return [violationAt(call, "defaults", text)];
}

/** Asking about every call would take too long. A decoder that was renamed is seldom a method. */
export function mayDecode({ expression, arguments: given }: CallExpression): boolean {
  const first = given[0];
  return (
    first !== undefined && (isIdentifier(expression) || DECODERS.has(lastName(expression) ?? "") || isEmpty(first))
  );
}

/** The name that a decoder was declared with, whatever it is called here. */
async function decoderOf(
  { types }: TypeAnalysis,
  { expression, arguments: given }: CallExpression,
): Promise<string | undefined> {
  const name = lastName(expression) ?? "";
  if (DECODERS.has(name)) return name;
  const first = given[0] && (await types.at(given[0]));
  const kind = first?.isTypeReference() ? (await first.getSymbol())?.name : undefined;
  return FIRST_ARGUMENTS.has(kind ?? "") ? types.declaredName(await types.at(expression)) : undefined;
}

/** A generic helper, such as `empty<T>(type: MessageType<T>)`, makes defaults for every message. */
async function decodedBy(
  { types, messages }: TypeAnalysis,
  call: CallExpression,
): Promise<Pick<Message, "name" | "fields"> | undefined> {
  const result = await types.at(call);
  if (!result.isTypeParameter()) return firstOf(await types.objects(result), messages.of);
  const operands = [
    ...call.arguments,
    ...(isPropertyAccessExpression(call.expression) ? [call.expression.expression] : []),
  ];
  const codec = await firstOf(operands, async (operand) =>
    types.checker.getPropertyOfType(await types.at(operand), "$codec"),
  );
  return codec && { name: "message", fields: [] };
}

async function jsonLiteral(types: Types, node: Expression): Promise<Node | undefined> {
  if (isStringLiteralLikeNode(node) || isTemplateExpression(node))
    return /^.\s*\{/.test(node.getText()) ? node : undefined;
  if (isCallExpression(node)) {
    const [value] = node.arguments;
    const converts = value && ["stringify", "parse"].includes(lastName(node.expression) ?? "");
    const origin = converts && (await originOf(types, value));
    return origin && !isCallExpression(origin) ? jsonLiteral(types, origin) : undefined;
  }
  if (!isObjectLiteralExpression(node)) return undefined;
  // An empty object in a typed variable is there to be filled.
  if (node.properties.length === 0 && isVariableDeclaration(node.parent) && node.parent.type) return undefined;
  // With real input spread into it, it is no longer a literal.
  const spread = await Promise.all(
    node.properties.filter(isSpreadAssignment).map(({ expression }) => originOf(types, expression)),
  );
  return spread.every(isObjectLiteralExpression) ? node : undefined;
}

async function mayBeComplete(types: Types, options: Expression | undefined): Promise<boolean> {
  if (!options) return false;
  const origin = await originOf(types, options);
  if (!isObjectLiteralExpression(origin)) return lastName(origin) !== "undefined";
  const last = [...origin.properties].findLast(
    (property) => isSpreadAssignment(property) || keyOf(property) === "complete",
  );
  return last !== undefined && !(isPropertyAssignment(last) && last.initializer.kind === SyntaxKind.FalseKeyword);
}
