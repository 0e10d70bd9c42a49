// Finds the literals that lack keys which are optional only until the switch. It starts from the compiler's errors
// after the switch, and follows types back to the literal, which may stand in a variable or in another file.
import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Symbol as TsSymbol, type Type } from "typescript/async";
import { nameOf } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, ShapeKey } from "../code/catalog.js";
import { isFunction, isOperation, resultsOf, unwrap } from "../code/expressions.js";
import { mapInOrder } from "../code/in-order.js";
import { concreteParts, isObject, presentParts } from "../code/types.js";

const DEEPEST = 12;

interface Fit {
  readonly target: Type;
  readonly missing: readonly ShapeKey[];
  /** How many of the target's keys the value has. */
  readonly shared: number;
}

export class IncompleteLiterals {
  /** The missing keys of each literal, by their names. A value that stems from no literal stands here itself. */
  readonly found = new Map<ts.Node, Map<string, ShapeKey>>();
  private readonly catalog: Catalog;
  private readonly checker: Checker;
  private readonly wasOptional: (key: ShapeKey) => boolean;
  private readonly compared = new Set<string>();

  /** `catalog` is that of the project after the switch. */
  constructor(catalog: Catalog, wasOptional: (key: ShapeKey) => boolean) {
    this.catalog = catalog;
    this.checker = catalog.checker;
    this.wasOptional = wasOptional;
  }

  /** Looks at the values in each statement that has an error. */
  async search(file: ts.SourceFile, errorPositions: readonly number[]): Promise<void> {
    const statements = new Set(errorPositions.map((position) => statementAt(file, position)));
    const values = [...statements].flatMap(valuesIn);
    const types = await Promise.all(
      values.map((node) => Promise.all([this.checker.getTypeAtLocation(node), this.checker.getContextualType(node)])),
    );
    for (const [index, [actual, expected]] of types.entries()) {
      await this.compare(actual, expected, 0);
      if (expected) await this.compareValue(values[index] as ts.Node, actual, expected);
    }
    for (const node of values) await this.compareResults(node);
  }

  /** When no overload of `reduce<T>(…)` fits, the checker forgets that the callback's result is to be a `T`. */
  private async compareResults(callback: ts.Node): Promise<void> {
    const { parent } = callback;
    if (!isFunction(callback) || !ts.isCallExpression(parent) || parent.typeArguments?.length !== 1) return;
    const expected = await this.checker.getTypeFromTypeNode(parent.typeArguments[0] as ts.TypeNode);
    for (const result of resultsOf(callback).filter(ts.isExpression)) {
      await this.compare(await this.checker.getTypeAtLocation(result), expected, 0);
      // A spread hides the values of computed keys from the literal's type.
      const literal = unwrap(result);
      for (const property of ts.isObjectLiteralExpression(literal) ? literal.properties : []) {
        if (!ts.isPropertyAssignment(property) || !ts.isComputedPropertyName(property.name)) continue;
        await this.compare(
          await this.checker.getTypeAtLocation(property.initializer),
          await expected.getStringIndexType(),
          0,
        );
      }
    }
  }

  /** For a value whose type is declared, such as a parameter, so that there is no literal to add to. */
  private async compareValue(node: ts.Node, actual: Type, expected: Type): Promise<void> {
    if (ts.isObjectLiteralExpression(unwrap(node)) || (await this.checker.isTypeAssignableTo(actual, expected))) return;
    const targets = (await concreteParts([expected], this.checker)).filter(isObject);
    const fits: Fit[] = [];
    const missing: ShapeKey[] = [];
    for (const source of await presentParts(actual)) {
      const flags = (await source.getSymbol())?.flags ?? 0;
      // A spread would lose the getters of a class.
      if (!isObject(source) || flags & SymbolFlags.Class || (await isBuiltIn(source))) return;
      const fit = await this.bestFit(await source.getProperties(), targets);
      if (fit === undefined || fits.some(({ target }) => target !== fit.target)) return;
      fits.push(fit);
      if (!(flags & SymbolFlags.ObjectLiteral)) missing.push(...fit.missing);
    }
    if (missing.length > 0) this.found.set(node, new Map(missing.map((key) => [key.name, key])));
  }

  private async compare(actual: Type | undefined, expected: Type | undefined, depth: number): Promise<void> {
    const { checker } = this;
    if (actual === undefined || expected === undefined || depth > DEEPEST) return;
    const pair = `${actual.id} ${expected.id}`;
    if (this.compared.has(pair)) return;
    this.compared.add(pair);
    const targets = (await concreteParts([expected], checker)).filter(isObject);
    for (const source of targets.length > 0 ? (await presentParts(actual)).filter(isObject) : []) {
      if (await checker.isTypeAssignableTo(source, expected)) continue;
      const [signature] = await source.getCallSignatures();
      if (signature !== undefined) {
        const [wanted] = (await targets[0]?.getCallSignatures()) ?? [];
        await this.compare(await signature.getReturnType(), await wanted?.getReturnType(), depth + 1);
      } else if (await isBuiltIn(source)) await this.compareContents(source, targets, depth);
      else await this.compareObjects(source, targets, depth);
    }
  }

  /** Lists, maps and promises. What an async function returns may also be expected without its promise. */
  private async compareContents(source: Type, targets: readonly Type[], depth: number): Promise<void> {
    const contents = async (type: Type): Promise<readonly Type[]> => {
      const element = await type.getNumberIndexType();
      return element ? [element] : type.isTypeReference() ? this.checker.getTypeArguments(type) : [];
    };
    const own = await contents(source);
    for (const target of targets) {
      const wanted = await contents(target);
      for (const [index, type] of own.entries()) await this.compare(type, wanted[index], depth + 1);
    }
  }

  private async compareObjects(source: Type, targets: readonly Type[], depth: number): Promise<void> {
    const { checker } = this;
    const properties = await source.getProperties();
    const best = await this.bestFit(properties, targets);
    if (best === undefined) return;
    const literal = await (await source.getSymbol())?.declarations[0]?.resolve();
    if (literal && ts.isObjectLiteralExpression(literal)) {
      const missing = best.missing.filter(({ name }) => !literal.properties.some((one) => nameOf(one) === name));
      const known = this.found.get(literal) ?? new Map<string, ShapeKey>();
      for (const key of missing) this.found.set(literal, known.set(key.name, key));
    }
    const index = await best.target.getStringIndexType();
    await this.compare(await source.getStringIndexType(), index, depth + 1);
    for (const property of properties) {
      const wanted = (await checker.getTypeOfPropertyOfType(best.target, property.name)) ?? index;
      await this.compare(await checker.getTypeOfSymbol(property), wanted, depth + 1);
    }
  }

  /** Of a union, a value is meant for the member that has the most of its keys. */
  private async bestFit(properties: readonly TsSymbol[], targets: readonly Type[]): Promise<Fit | undefined> {
    const fits = await mapInOrder(targets, (target) => this.fit(properties, target));
    const [best, second] = fits.filter((fit) => fit !== undefined).sort((a, b) => b.shared - a.shared);
    return best?.shared === second?.shared ? undefined : best;
  }

  /** Gives `undefined` if the properties would not have made a `target` before the switch either. */
  private async fit(properties: readonly TsSymbol[], target: Type): Promise<Fit | undefined> {
    const missing: ShapeKey[] = [];
    let shared = 0;
    for (const wanted of await target.getProperties()) {
      const own = properties.find(({ name }) => name === wanted.name);
      if (own && (await this.isOtherCase(own, wanted))) return undefined;
      if (own) shared++;
      if (isOptional(wanted) || (own && !isOptional(own))) continue;
      const key = await this.catalog.keyOf(wanted);
      if (key === undefined || !this.wasOptional(key)) return undefined;
      missing.push(key);
    }
    return { target, missing, shared };
  }

  /** Whether the two are tags of different members of a union, as `$case` is. */
  private async isOtherCase(own: TsSymbol, wanted: TsSymbol): Promise<boolean> {
    const [a, b] = await this.checker.getTypeOfSymbol([own, wanted]);
    return (
      a !== undefined && b !== undefined && a.isStringLiteralType() && b.isStringLiteralType() && a.value !== b.value
    );
  }
}

function isOptional({ flags }: TsSymbol): boolean {
  return (flags & SymbolFlags.Optional) !== 0;
}

async function isBuiltIn(type: Type): Promise<boolean> {
  if (!type.isTypeReference()) return false;
  const declarations = (await type.getSymbol())?.declarations;
  return declarations?.some(({ path }) => /\.d\.[cm]?ts$/.test(path)) ?? true;
}

/** The innermost statement or member of a class. */
function statementAt(file: ts.SourceFile, position: number): ts.Node {
  let statement: ts.Node = file;
  const visit = (node: ts.Node): void => {
    if (position < node.pos || position >= node.end) return;
    if (ts.isStatement(node) || ts.isClassElement(node)) statement = node;
    node.forEachChild(visit);
  };
  file.forEachChild(visit);
  return statement;
}

/** The expressions below `root` of which the code around them may expect a type. */
function valuesIn(root: ts.Node): ts.Expression[] {
  const values: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    const { parent } = node;
    const isValue =
      ts.isObjectLiteralExpression(node) ||
      (parent as { initializer?: ts.Node }).initializer === node ||
      (parent as Partial<ts.CallExpression>).arguments?.includes(node as ts.Expression) ||
      (isOperation(parent, "=", "??=", "||=") && parent.right === node) ||
      (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
      (ts.isArrayLiteralExpression(parent) && !ts.isSpreadElement(node)) ||
      ts.isReturnStatement(parent) ||
      ts.isYieldExpression(parent) ||
      ts.isJsxExpression(parent) ||
      ts.isSatisfiesExpression(parent) ||
      (ts.isArrowFunction(parent) && parent.body === node);
    if (isValue && ts.isExpression(node)) values.push(node);
    node.forEachChild(visit);
  };
  root.forEachChild(visit);
  return values;
}
