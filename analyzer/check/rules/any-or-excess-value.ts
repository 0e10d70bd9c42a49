// The `any` and `excess` rules, for the values that are given to something with a type.
import {
  type ArrowFunction,
  type CallExpression,
  type Expression,
  isAwaitExpression,
  isCallExpression,
  isIdentifier,
  isNonNullExpression,
  isObjectLiteralExpression,
  isVariableDeclaration,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import { type Type, TypeFlags } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { type Callback, type PlainFunctions, parameterFor } from "../syntax/calls.js";
import { isAssertion, isNullish, lastName, unwrap, withoutParentheses } from "../syntax/expressions.js";
import { isPlainValue, type Value } from "../syntax/values.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import { declarationOf } from "../types/origins.js";
import { isHarmlessAny, wrapsWholeMessages } from "./any-harmless.js";
import { checkLiteral, needsOwnCheck } from "./any-or-excess-literal.js";
import { anyViolation, unsoundViolation } from "./any-or-excess-wording.js";
import { checkStub } from "./any-stub.js";
import { checkGenericCall } from "./cast-generic.js";

export async function checkValues(
  analysis: TypeAnalysis,
  values: readonly Value[],
  plainFunctions: PlainFunctions = new Map(),
): Promise<Violation[]> {
  const literals = values.flatMap(({ node, isExact }) =>
    isObjectLiteralExpression(node) && needsOwnCheck(node, isExact) ? checkLiteral(analysis, node, isExact) : [],
  );
  const others = values.map(({ node }) => node).filter(hasOwnType);
  return (await Promise.all([...literals, checkTyped(analysis, others, plainFunctions)])).flat();
}

/** Whether to ask for the value's type. What an unannotated function returns is a value of its own. */
function hasOwnType(node: Expression): boolean {
  if (isPlainValue(node)) return false;
  const isFunction = node.kind === SyntaxKind.ArrowFunction || node.kind === SyntaxKind.FunctionExpression;
  return isFunction ? (node as ArrowFunction).type !== undefined : node.kind !== SyntaxKind.ObjectLiteralExpression;
}

/** Most values are settled by their type alone, which many share, so each type is looked at once. */
async function checkTyped(
  analysis: TypeAnalysis,
  nodes: Expression[],
  plainFunctions: PlainFunctions,
): Promise<Violation[]> {
  const { types, soundness, search } = analysis;
  // An argument that has the very type of its parameter is sound, and both types come in one round trip.
  const parameters = nodes.map((node) => parameterFor(node, plainFunctions));
  const asked = parameters.filter((parameter) => parameter !== undefined);
  const [sources, answers] = await Promise.all([types.atEach(nodes), types.atEach(asked)]);
  const declared = new Map<Node | undefined, Type | undefined>(
    asked.map((parameter, index) => [parameter, answers[index]]),
  );
  const isOpen = (source: Type, index: number): boolean => source !== declared.get(parameters[index]);
  const calls = nodes.map((node) => inferredCallIn(node, plainFunctions));
  const [doubtful, withMessage] = await Promise.all([
    objectsWhere(sources.filter(isOpen), soundness.mayBeUnsound),
    objectsWhere(
      sources.filter((_, index) => calls[index]),
      search.contained,
    ),
  ]);
  const checks: Promise<Violation[]>[] = [];
  for (const [index, node] of nodes.entries()) {
    const [source, call] = [sources[index] as Type, calls[index]];
    if (source.flags & TypeFlags.Never) checks.push(checkNever(analysis, node));
    else if (doubtful.has(source) && isOpen(source, index)) checks.push(checkDoubtful(analysis, node, source));
    if (call && withMessage.has(source)) checks.push(checkGenericCall(analysis, call));
  }
  return (await Promise.all(checks)).flat();
}

/** A call without type arguments may infer its result from what that is given to. */
function inferredCallIn(node: Expression, plainFunctions: PlainFunctions): CallExpression | undefined {
  const call = isAwaitExpression(node) ? withoutParentheses(node.expression) : node;
  if (!isCallExpression(call) || call.typeArguments) return undefined;
  return isIdentifier(call.expression) && plainFunctions.has(lastName(call.expression) ?? "") ? undefined : call;
}

/** Those of the types that are no primitives, and pass the test. */
async function objectsWhere(types: readonly Type[], test: (type: Type) => Promise<unknown>): Promise<Set<Type>> {
  const distinct = [...new Set(types)].filter(({ flags }) => !(flags & TypeFlags.Primitive));
  const verdicts = await Promise.all(distinct.map((type) => test(type)));
  return new Set(distinct.filter((_, index) => verdicts[index]));
}

async function checkDoubtful(analysis: TypeAnalysis, node: Expression, source: Type): Promise<Violation[]> {
  // Its operand has been held against the type that it satisfies.
  if (node.kind === SyntaxKind.SatisfiesExpression && (await analysis.search.contained(source))) return [];
  const target = await expectedAt(analysis, node, source);
  if (!target) return [];
  const { soundness } = analysis;
  const unsound = await (isCallExpression(node.parent)
    ? soundness.ofArgument(source, target)
    : soundness.of(source, target));
  if (!unsound) return checkStub(analysis, node, target);
  if (await isHarmlessAny(analysis, node, target)) return [];
  const violation = await unsoundViolation(analysis, node, unsound);
  return [(await analysis.types.isAssignable(source, target)) ? violation : { ...violation, mayRepeatTsc: true }];
}

/** `never` is honest where it means that the code is not reached: a call that throws, the end of a `switch`. */
async function checkNever(analysis: TypeAnalysis, node: Expression): Promise<Violation[]> {
  const declaration = await declarationOf(analysis.types, node);
  const variable = declaration && isVariableDeclaration(declaration) ? declaration : undefined;
  const origin = variable?.initializer ? withoutParentheses(variable.initializer) : node;
  const isForged =
    isAssertion(origin) ||
    (isNonNullExpression(origin) && isNullish(unwrap(origin))) ||
    (!variable?.initializer && variable?.type?.kind === SyntaxKind.NeverKeyword);
  const target = isForged ? await expectedAt(analysis, node) : undefined;
  const message = target && (await analysis.search.contained(target));
  if (!target || !message || (await wrapsWholeMessages(analysis, node, target))) return [];
  return [anyViolation(node, "`never` is used as", message)];
}

/** What a collection or a promise hands to a callback: `rows.map(Order.encode)`, `json().then((order: Order) => …)`. */
export async function checkCallback(analysis: TypeAnalysis, { receiver, callback }: Callback): Promise<Violation[]> {
  const { types, soundness } = analysis;
  const [container] = await types.objects(await types.at(receiver));
  const contents = container && (await types.contents(container));
  // A map's values come after its keys.
  const item = contents?.[contents.length === 2 && !container?.isTupleType() ? 1 : 0];
  if (!item || !(await soundness.mayBeUnsound(item))) return [];
  const [type] = await types.objects(await types.at(callback));
  const [parameter] = type ? await types.parameters(type) : [];
  const unsound = parameter && (await soundness.ofArgument(item, parameter));
  return unsound ? [await unsoundViolation(analysis, callback, unsound)] : [];
}
