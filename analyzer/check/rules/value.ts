// The `any` and `excess` rules, for the values that are given to something with a type.
import {
  type ArrowFunction,
  type Expression,
  isAwaitExpression,
  isCallExpression,
  isNewExpression,
  isNonNullExpression,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isVariableDeclaration,
  SyntaxKind,
} from "typescript/ast";
import { type Type, TypeFlags } from "typescript/async";
import type { Flaw } from "../findings/finding.js";
import type { Callback } from "../syntax/calls.js";
import { bare, isAssertion, isNullish, lastName, withoutParentheses } from "../syntax/expressions.js";
import { declarationOf } from "../types/origins.js";
import type { Value } from "../syntax/values.js";
import type { Knowledge } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import { isAny } from "../types/types.js";
import { checkConjuring } from "./generic-result.js";
import { expectedAt } from "./expected.js";
import { anyFlaw, leakFlaw } from "./unsound.js";
import { checkLiteral, needsOwnCheck } from "./literal.js";

export async function checkValues(known: Knowledge, values: readonly Value[]): Promise<Flaw[]> {
  const literals = values.flatMap(({ node, isExact }) =>
    isObjectLiteralExpression(node) && needsOwnCheck(node, isExact) ? checkLiteral(known, node, isExact) : [],
  );
  const others = values.map(({ node }) => node).filter(hasOwnType);
  return (await Promise.all([...literals, checkTyped(known, others)])).flat();
}

/** What an unannotated function returns is a value of its own. */
function hasOwnType(node: Expression): boolean {
  const isFunction = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  return isFunction ? (node as ArrowFunction).type !== undefined : node.kind !== SyntaxKind.ObjectLiteralExpression;
}

async function checkTyped(known: Knowledge, nodes: Expression[]): Promise<Flaw[]> {
  const sources = await known.types.atEach(nodes);
  const suspects = await known.suspects.among(sources);
  const flaws = nodes.flatMap((node, index) => {
    const source = sources[index] as Type;
    if (source.flags & TypeFlags.Never) return checkNever(known, node);
    const call = isAwaitExpression(node) ? node.expression : node;
    const mayConjure = !(source.flags & TypeFlags.Primitive) && isCallExpression(call) && !call.typeArguments;
    return [
      ...(mayConjure ? [checkConjuring(known, call, source)] : []),
      ...(suspects.has(source) ? [checkSuspect(known, node, source)] : []),
    ];
  });
  return (await Promise.all(flaws)).flat();
}

async function checkSuspect(known: Knowledge, node: Expression, source: Type): Promise<Flaw[]> {
  // Its operand has been held against the type that it satisfies.
  if (node.kind === SyntaxKind.SatisfiesExpression && (await known.holders.held(source))) return [];
  const target = await expectedAt(known, node, source);
  const leak = target && (await known.holes.leak(source, target));
  if (!leak || (await isFreshContainer(known, node, target)) || (await isNarrowedToAny(known, node, target))) return [];
  return [await leakFlaw(known, node, leak)];
}

/** `never` is honest where it means that the code is not reached: a call that throws, the end of a `switch`. */
async function checkNever(known: Knowledge, node: Expression): Promise<Flaw[]> {
  const declaration = await declarationOf(known.types, node);
  const variable = declaration && isVariableDeclaration(declaration) ? declaration : undefined;
  const origin = variable?.initializer ? withoutParentheses(variable.initializer) : node;
  const isForged =
    isAssertion(origin) ||
    (isNonNullExpression(origin) && isNullish(bare(origin))) ||
    (!variable?.initializer && variable?.type?.kind === SyntaxKind.NeverKeyword);
  const target = isForged ? await known.types.checker.getContextualType(node) : undefined;
  const message = target && (await known.holders.held(target));
  return message ? [anyFlaw(node, "`never` is used as", message)] : [];
}

/** What a collection or a promise hands to a callback: `rows.map(Order.encode)`, `json().then((order: Order) => …)`. */
export async function checkCallback(known: Knowledge, { receiver, callback }: Callback): Promise<Flaw[]> {
  const { types, holes, suspects } = known;
  const [container] = await types.objects(await types.at(receiver));
  const contents = container && (await types.contents(container));
  // A map's values come after its keys.
  const item = contents?.[contents.length === 2 && !container?.isTupleType() ? 1 : 0];
  if (!item || !(await suspects.mayLeak(item))) return [];
  const [type] = await types.objects(await types.at(callback));
  const [parameter] = type ? await types.parameters(type) : [];
  const leak = parameter && (await holes.leak(item, parameter));
  return leak ? [await leakFlaw(known, callback, leak)] : [];
}

/** The standard library types an empty container with `any`, though nothing is in it yet. */
async function isFreshContainer(
  { types, messages, holes }: Knowledge,
  node: Expression,
  target: Type,
): Promise<boolean> {
  if (!isNewExpression(node) && !isCallExpression(node)) return false;
  const name = node.typeArguments ? undefined : lastName(node.expression);
  const first = node.arguments?.[0];
  const objects = await types.objects(target);
  if (name === "fill" && first && isPropertyAccessExpression(node.expression)) {
    const [filler, element] = [await types.at(first), objects[0] && (await types.contents(objects[0]))?.[0]];
    return element !== undefined && !(await holes.gap(filler, element)) && !(await holes.leak(filler, element));
  }
  if (name === "create") return first !== undefined && isNullish(first) && !(await firstOf(objects, messages.of));
  if (name === "Array") return !first || (node.arguments?.length === 1 && !isAny(await types.at(first)));
  return !first && (name === "Map" || name === "Set" || name === "WeakMap");
}

/** `Array.isArray` narrows a readonly array to `any[]`, though its declared type is sound. */
async function isNarrowedToAny({ types, holes }: Knowledge, node: Expression, target: Type): Promise<boolean> {
  const symbol = (await types.contents(await types.at(node)))?.some(isAny) ? await types.symbolAt(node) : undefined;
  const declared = symbol && (await types.of(symbol));
  return declared?.isUnionType() === true && !(await holes.leak(declared, target));
}
