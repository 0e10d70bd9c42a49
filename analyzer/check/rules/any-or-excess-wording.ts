// How the `any` and `excess` rules word what they find.
import type { Node } from "typescript/ast";
import { didYouMean } from "../../../support/suggest.js";
import type { Violation } from "../findings/finding.js";
import type { TypeAnalysis } from "../types/analysis.js";
import type { Message } from "../types/messages.js";
import type { Unsound } from "../types/soundness.js";
import { fieldsAtStake, listed, named, violationAt } from "./wording.js";

export function anyViolation(node: Node, what: string, message: Message, path = ""): Violation {
  const text = `${what} ${named(message, path)}, so tsc checks nothing. ${fieldsAtStake(message.fields)} Write the message as a literal, or read the input with decode, fromJson or its zod schema.`;
  return violationAt(node, "any", text);
}

export function excessViolation(node: Node, keys: readonly string[], message: Message, path = ""): Violation {
  const [first = "", second] = keys;
  const subject = second === undefined ? `${first} is not a field` : `${listed(keys)} are not fields`;
  const text = `${subject} of ${named(message, path)}, and will be dropped in silence.${didYouMean(first, message.fields)} Remove what was renamed or deleted, or copy the fields one by one.`;
  return violationAt(node, "excess", text);
}

export async function unsoundViolation(
  { types }: TypeAnalysis,
  node: Node,
  { message, path, excess, isErrorType }: Unsound,
): Promise<Violation> {
  const [first] = excess;
  if (!first) return { ...anyViolation(node, "`any` is used as", message, path), mayRepeatTsc: isErrorType };
  const keys = excess.map(({ name }) => name);
  // A key that is written inside the value, as in a callback, is reported where it stands.
  const file = node.getSourceFile();
  const handle = first.declarations[0];
  const key = handle?.path === file.path ? await types.resolve(handle) : undefined;
  const isInside = key !== undefined && key.pos >= node.pos && key.end <= node.end;
  return isInside ? excessViolation(key, keys, message) : excessViolation(node, keys, message, path);
}
