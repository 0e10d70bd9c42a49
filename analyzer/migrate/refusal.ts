import type * as ts from "typescript/ast";

/** Why a place is left as it is. Thrown while a call is rewritten, it gives up on that call alone. */
export class Refusal extends Error {}

const LONGEST_QUOTE = 40;

export function refuse(node: ts.Node, why: string): never {
  const [line = ""] = node.getText().split(/\r?\n/);
  const isWhole = line === node.getText() && line.length <= LONGEST_QUOTE;
  throw new Refusal(`\`${isWhole ? line : `${line.slice(0, LONGEST_QUOTE)}…`}\` ${why}`);
}

/** Gives the refusal rather than throw it. */
export function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
