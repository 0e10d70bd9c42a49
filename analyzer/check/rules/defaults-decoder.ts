// The `defaults` rule, for a decoder that is given nothing, or a literal, to fill in the rest, and for `sample`.
import {
  type CallExpression,
  type Expression,
  isCallExpression,
  isExpressionWithTypeArguments,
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
import { TypeFlags } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { isEmpty } from "../syntax/emptiness.js";
import { keyOf, lastName, unwrap } from "../syntax/expressions.js";
import type { Invocation } from "../syntax/invocation.js";
import { fieldsInText } from "../syntax/text-format.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { resolveInvocation, writtenArguments } from "../types/invocations.js";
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

export async function checkDecoding(analysis: TypeAnalysis, call: CallExpression): Promise<Violation[]> {
  const { types } = analysis;
  const invocation = await resolveInvocation(types, call);
  const args = await writtenArguments(types, invocation);
  const name = await functionNameOf(analysis, invocation, args[0]);
  if (name === "sample") return checkSample(analysis, invocation, args);
  const place = DECODERS.get(name ?? "");
  const input = place === undefined ? undefined : args[place];
  if (!input) return [];
  const outcomes = await outcomesOf(types, input);
  let written: readonly (string | undefined)[] | undefined;
  if (name === "fromText") written = outcomes.map(fieldsInText).find(Boolean);
  else if (name !== "decode" && !(await mayBeComplete(types, args[2]))) {
    const literal = await firstOf(outcomes, (outcome) => jsonLiteral(types, outcome));
    written = literal && (isObjectLiteralExpression(literal) ? [...literal.properties].map(keyOf) : []);
  }
  const decodesNothing = (name === "decode" || name === "fromText") && outcomes.some(isEmpty);
  const message = written || decodesNothing ? await decodedBy(analysis, invocation, args) : undefined;
  if (!message) return [];
  const fields = fieldsAtStake(message.fields.filter((field) => !written?.includes(field)));
  const option = name === "fromJson" || name === "fromJsonString" ? ", or pass the option `complete: true`" : "";
  const text = written
    ? `${name} gives a default to each field of ${message.name} that this literal leaves out. ${fields} Write the message itself${option}.`
    : `Decoding nothing makes a ${message.name} of defaults. ${fields} Write the message as a literal.`;
  return [violationAt(call, "defaults", text)];
}

/** Asking the checker about every call would take too long. A decoder that was renamed is seldom a method. */
export function mayDecode({ callee, args, isIndirect }: Invocation): boolean {
  const [name, first] = [lastName(callee) ?? "", args[0]?.value];
  return (
    first !== undefined &&
    (isIndirect || isIdentifier(callee) || DECODERS.has(name) || name === "sample" || isEmpty(first))
  );
}

/** `sample` of `strictproto/testing` is known by its file, which is the same in every build and copy of the runtime. */
async function checkSample(
  analysis: TypeAnalysis,
  invocation: Invocation,
  args: readonly Expression[],
): Promise<Violation[]> {
  const [signature] = await analysis.generics.signaturesOf(invocation);
  if (!/\/testing\/sample\.(d\.)?[cm]?ts$/.test(signature?.declaration?.path ?? "")) return [];
  const { name, fields } = (await decodedBy(analysis, invocation, args)) ?? { name: "message", fields: [] };
  const text = `sample makes up the fields of ${name} that it is not given, and this is no test file. ${fieldsAtStake(fields)} Write the message as a literal, or name this file with --tests.`;
  return [violationAt(invocation.call, "defaults", text)];
}

/** The name that the function was declared with, if it may be a decoder: those take bytes or a codec first. */
async function functionNameOf(
  { types }: TypeAnalysis,
  { callee }: Invocation,
  first: Expression | undefined,
): Promise<string | undefined> {
  // `(fromJson<Order>).call(…)` has the type arguments before the call.
  const written = unwrap(callee);
  const name = lastName(isExpressionWithTypeArguments(written) ? written.expression : written) ?? "";
  if (DECODERS.has(name) || !first) return name;
  const [type] = await types.objects(await types.at(first));
  if (!type) return undefined;
  const isBytes = type.isTypeReference() && ["Uint8Array", "Buffer"].includes((await type.getSymbol())?.name ?? "");
  return isBytes || (await types.properties(type)).has("$codec")
    ? types.declaredName(await types.at(callee))
    : undefined;
}

/** A generic helper, such as `empty<T>(type: MessageType<T>)`, makes defaults for every message. */
async function decodedBy(
  { types, messages }: TypeAnalysis,
  { call, callee }: Invocation,
  args: readonly Expression[],
): Promise<Pick<Message, "name" | "fields"> | undefined> {
  const result = await types.at(call);
  const message = result.isTypeParameter() ? undefined : await firstOf(await types.objects(result), messages.of);
  // Through `call` and `apply`, tsc loses a generic function's result.
  if (message || !(result.isTypeParameter() || result.flags & TypeFlags.AnyOrUnknown)) return message;
  const operands = await types.atEach([...args, ...(isPropertyAccessExpression(callee) ? [callee.expression] : [])]);
  const codec = await firstOf(operands, async (type) =>
    (await types.checker.getPropertyOfType(type, "$codec")) ? type : undefined,
  );
  return codec && ((await messages.ofCodec(codec)) ?? { name: "message", fields: [] });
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
