// The `any` and `excess` rules, for one value that is given to something with a type.
import {
  type ArrowFunction,
  type Expression,
  isCallExpression,
  isNewExpression,
  isNonNullExpression,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  isVariableDeclaration,
  SyntaxKind,
} from "typescript/ast";
import { type Type, TypeFlags } from "typescript/async";
import type { Flaw } from "../finding.js";
import { bare, isAssertion, isNullish, lastName, withoutParentheses } from "../syntax/expressions.js";
import { declarationOf } from "../syntax/origins.js";
import { mayHoldMessage } from "../syntax/sites.js";
import type { Value } from "../syntax/values.js";
import type { Leak } from "../types/holes.js";
import type { Knowledge } from "../types/knowledge.js";
import { firstOf } from "../types/memo.js";
import { isAny, isInStandardLibrary } from "../types/types.js";
import { expectedAt } from "./expected.js";
import { anyFlaw, leakFlaw } from "./leak.js";
import { checkLiteral } from "./literal.js";

export async function checkValue(known: Knowledge, { node, isExact }: Value): Promise<Flaw[]> {
  if (isObjectLiteralExpression(node)) return checkLiteral(known, node, isExact);
  const isFunction = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  // What an unannotated function returns is a value of its own.
  const skipsResult = isFunction && !(node as ArrowFunction).type;
  if (skipsResult && !(node as ArrowFunction).parameters.some(({ type }) => mayHoldMessage(type))) return [];

  const { types, holders, holes, suspects } = known;
  const source = await types.at(node);
  if (source.flags & TypeFlags.Never) return checkNever(known, node);
  if (!(await suspects.mayLeak(source))) return [];
  // Its operand has been held against the type that it satisfies.
  if (node.kind === SyntaxKind.SatisfiesExpression && (await holders.held(source))) return [];
  const target = await expectedAt(known, node, source);
  if (!target) return [];
  const leak =
    (skipsResult ? undefined : await holes.leak(source, target)) ??
    (await leakIntoCallback(known, node, source, target));
  if (!leak || (await isFreshContainer(known, node, target)) || (await isNarrowedToAny(known, node, target))) return [];
  return [await leakFlaw(node, leak)];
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

/** What an array or a promise hands to a callback: `rows.map(Order.encode)`, `json().then((order: Order) => …)`. */
async function leakIntoCallback(
  { types, holes }: Knowledge,
  node: Expression,
  source: Type,
  target: Type,
): Promise<Leak | undefined> {
  if (node.parent.kind !== SyntaxKind.CallExpression) return undefined;
  const [[callback], [expected]] = await Promise.all([types.objects(source), types.objects(target)]);
  if (!callback || !expected) return undefined;
  const signature = (await types.signatures(expected)).at(-1);
  if (!isInStandardLibrary(signature?.declaration) || signature?.hasRestParameter) return undefined;
  const [takes, given] = await Promise.all([types.parameters(callback), types.parameters(expected)]);
  return firstOf(takes.entries(), async ([index, parameter]) => given[index] && holes.leak(given[index], parameter));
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
