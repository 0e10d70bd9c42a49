// An object that is made by spreads or by a merge function, as layers from the bottom to the top.
import {
  type Expression,
  isObjectLiteralExpression,
  isSpreadAssignment,
  type Node,
  type ObjectLiteralExpression,
} from "typescript/ast";
import { keyOf } from "./expressions.js";
import type { Precedence } from "./merges.js";

/** A written key, or a value whose keys are copied. */
export type Layer = string | { readonly node: Node; readonly value: Expression };

export function layersOfLiteral(literal: ObjectLiteralExpression): Layer[] {
  return [...literal.properties].flatMap((node): Layer | [] =>
    isSpreadAssignment(node) ? { node, value: node.expression } : (keyOf(node) ?? []),
  );
}

export function layersOfMerge(args: readonly Expression[], precedence: Precedence): Layer[] {
  return (precedence === "last" ? args : args.toReversed()).flatMap((value) =>
    isObjectLiteralExpression(value) ? layersOfLiteral(value) : [{ node: value, value }],
  );
}
