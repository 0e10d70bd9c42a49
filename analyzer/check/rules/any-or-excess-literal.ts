// The `any` and `excess` rules, for the keys and spreads of an object literal. Its values are checked one by one.
import {
  type Expression,
  isJsxAttribute,
  isObjectLiteralExpression,
  isSpreadAssignment,
  type JsxAttributes,
  type JsxSpreadAttribute,
  type Node,
  type ObjectLiteralExpression,
} from "typescript/ast";
import type { Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { keyOf } from "../syntax/expressions.js";
import type { Merge } from "../syntax/sites.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import { resolveInvocation, writtenArguments } from "../types/invocations.js";
import { firstOf } from "../types/memo.js";
import { isBookkeeping } from "../types/messages.js";
import { isAny } from "../types/types.js";
import { anyViolation, excessViolation, unsoundViolation } from "./any-or-excess-wording.js";

export function needsOwnCheck(literal: ObjectLiteralExpression, isExact: boolean): boolean {
  return !isExact || literal.properties.some(isSpreadAssignment);
}

export async function checkLiteral(
  analysis: TypeAnalysis,
  literal: ObjectLiteralExpression,
  isExact: boolean,
): Promise<Violation[]> {
  const { types, search } = analysis;
  const properties = [...literal.properties];
  const spreads = properties.filter(isSpreadAssignment);
  const operands = await Promise.all(spreads.map(({ expression }) => types.at(expression)));
  const expected = await expectedAt(analysis, literal, operands.find(isAny));
  if (!expected || !(await search.reachable(expected))) return [];
  const target = operands.some(isAny) ? expected : await memberFor(analysis, literal, expected);
  if (!target) return [];
  const violations = spreads.map((spread) => {
    const later = properties.slice(properties.indexOf(spread)).map(keyOf);
    return checkSpread(analysis, spread, spread.expression, target, new Set(later));
  });
  return [...(isExact ? [] : await checkKeys(analysis, literal, target)), ...(await Promise.all(violations)).flat()];
}

export async function checkJsxSpread(analysis: TypeAnalysis, spread: JsxSpreadAttribute): Promise<Violation[]> {
  const attributes = spread.parent as JsxAttributes;
  const props = await analysis.types.checker.getContextualType(attributes as Expression);
  if (!props || !(await analysis.search.reachable(props))) return [];
  const later = [...attributes.properties].filter(isJsxAttribute).filter(({ pos }) => pos > spread.pos);
  return checkSpread(analysis, spread, spread.expression, props, new Set(later.map(({ name }) => name.getText())));
}

/** `Object.assign(message, other)` spreads into its first argument. */
export async function checkAssignInto(analysis: TypeAnalysis, { call, isInPlace }: Merge): Promise<Violation[]> {
  if (!isInPlace) return [];
  const [first, ...others] = await writtenArguments(analysis.types, await resolveInvocation(analysis.types, call));
  const target = first && !isObjectLiteralExpression(first) ? await analysis.types.at(first) : undefined;
  if (!target || !(await analysis.messages.of(target))) return [];
  return (await Promise.all(others.map((other) => checkSpread(analysis, other, other, target, new Set())))).flat();
}

/** The member of a union that a literal is meant as: of those that it fits, the one that knows most of its keys. */
async function memberFor(
  { types }: TypeAnalysis,
  literal: ObjectLiteralExpression,
  expected: Type,
): Promise<Type | undefined> {
  if (expected.isTypeParameter()) return undefined;
  const objects = await types.objects(expected);
  const contents = await Promise.all(objects.map(types.contents));
  const members = objects.filter((_, index) => !contents[index]);
  if (members.length <= 1) return members[0];
  const given = await types.checker.getWidenedType(await types.at(literal));
  const keys = [...(await types.properties(given)).keys()];
  const ranked = await Promise.all(
    members.map(async (member) => {
      const [fits, known] = await Promise.all([types.isAssignable(given, member), types.properties(member)]);
      return fits ? [{ member, unknown: keys.filter((key) => !known.has(key)).length }] : [];
    }),
  );
  return ranked.flat().sort((a, b) => a.unknown - b.unknown)[0]?.member;
}

async function checkKeys(
  { types, messages }: TypeAnalysis,
  literal: ObjectLiteralExpression,
  target: Type,
): Promise<Violation[]> {
  const message = await messages.of(target);
  if (!message) return [];
  const known = await types.properties(target);
  const others = [...literal.properties].flatMap((property) => {
    const key = keyOf(property);
    return key === undefined || known.has(key) || isBookkeeping(key) ? [] : [{ property, key }];
  });
  const [first] = others;
  if (!first || (await types.indexed(target))) return [];
  return [
    excessViolation(
      first.property,
      others.map(({ key }) => key),
      message,
    ),
  ];
}

async function checkSpread(
  analysis: TypeAnalysis,
  spread: Node,
  value: Expression,
  target: Type,
  overwritten: ReadonlySet<string | undefined>,
): Promise<Violation[]> {
  const { types, messages, search, soundness } = analysis;
  const source = await types.at(value);
  if (isAny(source)) {
    const held = await search.contained(target);
    return held ? [{ ...anyViolation(spread, "`any` is spread into", held), mayRepeatTsc: source.isErrorType() }] : [];
  }
  const message = await messages.of(target);
  const violation = await firstOf(await types.objects(source), async (object) => {
    if (object === target) return undefined;
    const [sources, targets, indexed] = await Promise.all([
      types.properties(object),
      types.properties(target),
      types.indexed(object),
    ]);
    if (message && indexed && isAny(indexed)) return anyViolation(spread, "A record of `any` is spread into", message);
    const excess = message ? await soundness.excess(object, target) : [];
    if (message && excess.length > 0) return unsoundViolation(analysis, spread, { message, path: "", excess });
    return firstOf(sources, async ([key, property]) => {
      const wanted = overwritten.has(key) ? undefined : targets.get(key);
      const unsound = wanted && (await soundness.of(await types.of(property), await types.of(wanted)));
      return unsound && unsoundViolation(analysis, spread, { ...unsound, path: `.${key}${unsound.path}` });
    });
  });
  return violation ? [violation] : [];
}
