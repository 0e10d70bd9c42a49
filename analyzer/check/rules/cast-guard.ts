// The `cast` rule, for type guards and overloads: tsc takes their word without a check.
import {
  type FunctionDeclaration,
  isCallExpression,
  isIdentifier,
  isPropertyAccessExpression,
  type Node,
  type TypePredicateNode,
} from "typescript/ast";
import { SymbolFlags, type Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { unwrap } from "../syntax/expressions.js";
import type { Overload } from "../syntax/sites.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { firstOf } from "../types/memo.js";
import type { Mismatch } from "../types/mismatch.js";
import { isProvider } from "../types/providers.js";
import { fieldsAtStake, named, violationAt } from "./wording.js";

/** `value is Order` and `asserts value is Order`. */
export async function checkGuard(analysis: TypeAnalysis, predicate: TypePredicateNode): Promise<Violation[]> {
  const { types, search, narrowing } = analysis;
  const guard = predicate.parent as FunctionDeclaration;
  const name = predicate.parameterName.getText();
  const parameter = [...guard.parameters].find((one) => one.name.getText() === name);
  if (!parameter || !predicate.type) return [];
  const target = await types.at(predicate.type);
  if (!(await search.contained(target))) return [];
  // An instance of a class got its messages from the constructor, which tsc checks.
  if (/\binstanceof\b/.test(guard.getText()) && (await isClass(analysis, target))) return [];
  const mismatch = await narrowing.between(await types.at(parameter.name), target);
  if (!mismatch || (await usesSchema(analysis, guard, name, target))) return [];
  const text = `This type guard passes off a value as ${named(mismatch.message, mismatch.path)}, and tsc does not check its body. ${fieldsAtStake(mismatch.missing)} Decode the value, or test it with the message's zod schema.`;
  return [violationAt(predicate, "cast", text)];
}

/** tsc wants only a loose relation between an overload and the implementation, in the result and in each parameter. */
export async function checkOverload(
  analysis: TypeAnalysis,
  { overload, implementation }: Overload,
): Promise<Violation[]> {
  const { types, narrowing } = analysis;
  const [outer, inner] = await Promise.all([typesOf(analysis, overload), typesOf(analysis, implementation)]);
  const inResult = async (): Promise<Mismatch | undefined> => {
    const mismatch = await narrowing.between(inner.result, outer.result);
    if (!mismatch) return undefined;
    const result = (await types.checker.getAwaitedType(outer.result)) ?? outer.result;
    const vouched = await Promise.all(outer.parameters.map((parameter) => isProvider(analysis, parameter, result)));
    return vouched.includes(true) ? undefined : mismatch;
  };
  const mismatch =
    (await inResult()) ??
    (await firstOf(outer.parameters.entries(), async ([index, given]) => {
      const taken = inner.parameters[index];
      return taken && !(await types.isAssignable(given, taken)) ? narrowing.between(given, taken) : undefined;
    }));
  if (!mismatch) return [];
  const text = `This overload passes off a value as ${named(mismatch.message, mismatch.path)}, since its implementation has other types. ${fieldsAtStake(mismatch.missing)} Give the implementation the message's type too.`;
  return [violationAt(overload, "cast", text)];
}

async function isClass({ types }: TypeAnalysis, type: Type): Promise<boolean> {
  const symbols = await Promise.all((await types.objects(type)).map((object) => object.getSymbol()));
  return symbols.every((symbol) => symbol && symbol.flags & SymbolFlags.Class);
}

async function typesOf({ types }: TypeAnalysis, declaration: Node): Promise<{ parameters: Type[]; result: Type }> {
  const signature = await types.checker.getSignatureFromDeclaration(declaration);
  const [parameters, result] = await Promise.all([signature.getParameters(), signature.getReturnType()]);
  return { parameters: await Promise.all(parameters.map(types.of)), result };
}

/** Whether the guard hands its parameter to a schema of the message, which follows the `.proto`: `schema.safeParse(value)`. */
async function usesSchema(analysis: TypeAnalysis, guard: Node, parameter: string, target: Type): Promise<boolean> {
  const schemas: Node[] = [];
  const visit = (node: Node): void => {
    const first = isCallExpression(node) && node.arguments[0] && unwrap(node.arguments[0]);
    if (first && isIdentifier(first) && first.text === parameter && isPropertyAccessExpression(node.expression)) {
      if (/^(safeP|p)arse$/.test(node.expression.name.text)) schemas.push(node.expression.expression);
    }
    node.forEachChild(visit);
  };
  visit(guard);
  const types = await analysis.types.atEach(schemas);
  return (await Promise.all(types.map((schema) => isProvider(analysis, schema, target)))).includes(true);
}
