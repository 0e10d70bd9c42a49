import type * as ts from "typescript/ast";

/** Why a place is left as it is. Thrown while a call is rewritten, it gives up on that call alone. */
export class Refusal extends Error {}

const LONGEST_QUOTE = 40;

/** Throws a refusal that starts by quoting the node. */
export function refuse(node: ts.Node, why: string): never {
  throw new Refusal(`${quoted(node)} ${why}`);
}

/** The start of a node's text, in backticks. */
export function quoted(node: ts.Node): string {
  const [line = ""] = node.getText().split(/\r?\n/);
  const isWhole = line === node.getText() && line.length <= LONGEST_QUOTE;
  return `\`${isWhole ? line : `${line.slice(0, LONGEST_QUOTE)}…`}\``;
}

/** Gives the refusal rather than throw it. */
export async function attempt<T>(work: () => Promise<T>): Promise<T | Refusal> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
