import type { Node } from "typescript/ast";
import type { CheckRule, Violation } from "../findings/finding.js";
import type { Message } from "../types/messages.js";

const MAX_LISTED = 12;

export function violationAt(node: Node, rule: CheckRule, message: string): Violation {
  return { rule, start: node.getStart(), end: node.end, message };
}

export function listed(names: readonly string[]): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** The sentence that names the fields at stake. */
export function fieldsAtStake(fields: readonly string[]): string {
  return `Can be forgotten here: ${fields.length > 0 ? `${listed(fields)}, and ` : ""}any field added later.`;
}

/** A message, with its place inside the value if it has one. */
export function named({ name }: Message, path = ""): string {
  return path === "" ? name : `${name} (at ${path})`;
}
