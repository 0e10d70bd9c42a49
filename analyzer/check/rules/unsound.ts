// How the `any` and `excess` rules word what they find.
import type { Node } from "typescript/ast";
import { didYouMean } from "../../../support/suggest.js";
import type { Flaw } from "../findings/finding.js";
import type { Leak } from "../types/compare.js";
import type { Knowledge } from "../types/analysis.js";
import type { Message } from "../types/messages.js";
import { flawAt, forgettable, listed, named } from "./wording.js";

export function anyFlaw(node: Node, what: string, message: Message, path = ""): Flaw {
  const text = `${what} ${named(message, path)}, so tsc checks nothing. ${forgettable(message.fields)} Write the message as a literal, or read the input with decode, fromJson or its zod schema.`;
  return flawAt(node, "any", text);
}

export function excessFlaw(node: Node, keys: readonly string[], message: Message, path = ""): Flaw {
  const [first = "", second] = keys;
  const subject = second === undefined ? `${first} is not a field` : `${listed(keys)} are not fields`;
  const text = `${subject} of ${named(message, path)}, and will be dropped in silence.${didYouMean(first, message.fields)} Remove what was renamed or deleted, or copy the fields one by one.`;
  return flawAt(node, "excess", text);
}

export async function leakFlaw({ types }: Knowledge, node: Node, { message, path, excess }: Leak): Promise<Flaw> {
  const [first] = excess;
  if (!first) return anyFlaw(node, "`any` is used as", message, path);
  const keys = excess.map(({ name }) => name);
  // A key that is written inside the value, as in a callback, is reported where it stands.
  const file = node.getSourceFile();
  const handle = first.declarations[0];
  const key = handle?.path === file.path ? await types.resolve(handle) : undefined;
  const isInside = key !== undefined && key.pos >= node.pos && key.end <= node.end;
  return isInside ? excessFlaw(key, keys, message) : excessFlaw(node, keys, message, path);
}
