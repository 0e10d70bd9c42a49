// Decides whether a message's new key was fixed beforehand, in a constant, a factory or a fixture.
import * as ts from "typescript/ast";
import { keyOf, lastName, unwrap } from "../../check/syntax/expressions.js";
import type { MessageTypes } from "../code/message-types.js";
import { enclosingFunction, returnedBy } from "../code/scopes.js";
import { targetOf } from "../code/symbols.js";
import { branchesOf, ownKeys, valueOfKey } from "../code/syntax.js";
import { carriesKey, supplies } from "./builds.js";
import { isFixedValue, MAX_STEPS, valuesOf } from "./constants.js";
import { filterAll } from "./place.js";
import type { NewKey } from "./targets.js";

/** These return their last argument, or a copy of it. */
export const COPIERS: ReadonlySet<string | undefined> = new Set(["structuredClone", "clone", "cloneDeep", "freeze"]);

/** What makes up a literal or an `Object.assign`, in order: keys that are written, and values that are spread. */
type Layer = ts.ObjectLiteralElementLike | ts.Expression;

/** How an expression was reached. */
interface Trail {
  readonly visited: readonly ts.Node[];
  /** The call whose function it stands in. */
  readonly call?: ts.CallExpression;
}

/** Traces where the value of one new key comes from. */
export class Origins {
  readonly #known: MessageTypes;
  readonly #target: NewKey;

  constructor(known: MessageTypes, target: NewKey) {
    this.#known = known;
    this.#target = target;
  }

  /** Whether a literal or an `Object.assign` takes the key from something fixed that it spreads. */
  async spreadsFixed(node: ts.Expression): Promise<boolean> {
    const decisive = await this.#decisiveLayer(layersOf(node) ?? []);
    return decisive !== undefined && !isWritten(decisive) && this.isFixed(decisive);
  }

  /** Whether the key has a value that nobody chose where the expression stands, in any branch: `old ?? BASE`. */
  async isFixed(expression: ts.Expression, trail: Trail = { visited: [] }): Promise<boolean> {
    if (trail.visited.length > MAX_STEPS || trail.visited.includes(expression)) return false;
    const further = { ...trail, visited: [...trail.visited, expression] };
    return (await Promise.all(branchesOf(expression).map((node) => this.#isFixedBranch(node, further)))).some(Boolean);
  }

  async #areFixed(values: readonly ts.Expression[], trail: Trail): Promise<boolean> {
    for (const value of values) if (!(await this.isFixed(value, trail))) return false;
    return values.length > 0;
  }

  async #isFixedBranch(node: ts.Expression, trail: Trail): Promise<boolean> {
    const layers = layersOf(node);
    if (layers) return this.#areLayersFixed(node, layers, trail);
    if (ts.isCallExpression(node)) return this.#isFixedCall(node, trail);
    const { types } = this.#known;
    const handle = (await targetOf(types, node))?.valueDeclaration;
    // A constant of another package, whose value is out of sight.
    if (handle?.kind === ts.SyntaxKind.VariableDeclaration && /\.d\.[cm]?ts$/.test(handle.path)) return true;
    const hasDefault = handle?.kind === ts.SyntaxKind.Parameter || handle?.kind === ts.SyntaxKind.BindingElement;
    const fallback = hasDefault
      ? ((await types.resolve(handle)) as ts.ParameterDeclaration | undefined)?.initializer
      : undefined;
    return this.#areFixed(fallback ? [fallback] : await valuesOf(types, node), trail);
  }

  async #areLayersFixed(node: ts.Expression, layers: readonly Layer[], trail: Trail): Promise<boolean> {
    const { key } = this.#target;
    const decisive = await this.#decisiveLayer(layers);
    if (decisive && !isWritten(decisive)) return this.isFixed(decisive, trail);
    if (!enclosingFunction(node)) return true;
    const value = decisive && valueOfKey(decisive.parent as ts.ObjectLiteralExpression, key);
    if (value && !isFixedValue(value, key, trail.call)) return false;
    if (value && trail.call) return true;
    // A local variable, or a function that lacks the key yet: a fixture makes its values up, and a mapper copies them.
    const values = ts.isObjectLiteralExpression(node)
      ? ownKeys(node).flatMap((one) => valueOfKey(node, one) ?? [])
      : [];
    const isInput = (one: ts.Expression): boolean => !isFixedValue(one) && !(trail.call && ts.isIdentifier(one));
    const copied = values.filter((one) => isInput(one) && !ts.isBinaryExpression(one));
    return copied.length * 2 < Math.max(1, values.length);
  }

  /** The last layer that is sure to give the key its value. */
  async #decisiveLayer(layers: readonly Layer[]): Promise<Layer | undefined> {
    const decisive = await filterAll(layers, async (layer) =>
      isWritten(layer) ? keyOf(layer) === this.#target.key : supplies(this.#known, layer, this.#target),
    );
    return decisive.at(-1);
  }

  async #isFixedCall(call: ts.CallExpression, trail: Trail): Promise<boolean> {
    const last = call.arguments.at(-1);
    if (last && COPIERS.has(lastName(call.expression))) return this.isFixed(last, trail);
    if (lastName(call.expression) === "decode" || (await this.#isSampleOrSparse(call))) return false;
    // An argument that holds the key is the message being updated, or the caller's choice of a value.
    const given = await filterAll([...call.arguments], (argument) => this.#holdsKey(argument));
    if (given.length > 0) return false;
    if (await this.#isTsProtoFactory(call)) return true;
    const { types } = this.#known;
    const declaration = await types.resolve((await types.checker.getResolvedSignature(call)).declaration);
    const hasBody = declaration && ts.isFunctionLikeDeclaration(declaration) && declaration.body;
    if (!hasBody && (await this.#isDeclaredFactory(call))) return true;
    const bodies = hasBody ? [declaration] : await this.#functionsNamedBy(call.expression);
    return this.#areFixed(bodies.flatMap(returnedBy), { ...trail, call });
  }

  /** A constant with a declared type, as in `const make: Factory<Order> = () => …`, has its body elsewhere. */
  async #functionsNamedBy(callee: ts.Expression): Promise<ts.FunctionLikeDeclaration[]> {
    const values: ts.Node[] = (await valuesOf(this.#known.types, unwrap(callee))).map(unwrap);
    return values.filter(ts.isFunctionLikeDeclaration);
  }

  async #holdsKey(argument: ts.Expression): Promise<boolean> {
    const value = unwrap(argument);
    if (ts.isObjectLiteralExpression(value) && ownKeys(value).includes(this.#target.key)) return true;
    const objects = await this.#known.objectsAt(argument);
    return (await filterAll(objects, (type) => carriesKey(this.#known, type, this.#target))).length > 0;
  }

  /** Whether the function takes a part of the message, as in `makeOrder({ id })`. */
  async takesPart(call: ts.CallExpression): Promise<boolean> {
    return (await this.#partIndex(call)) >= 0 || this.#isTsProtoFactory(call);
  }

  /** Their parameter's type is inferred from the argument, so it does not show that they take a part. */
  async #isTsProtoFactory({ expression: callee }: ts.CallExpression): Promise<boolean> {
    if (!ts.isPropertyAccessExpression(callee) || !["create", "fromPartial"].includes(callee.name.text)) return false;
    return (await this.#known.messages.ofCodec(await this.#known.types.at(callee.expression))) !== undefined;
  }

  /** Both exist so that a new field concerns none of their callers. `sample` takes a codec, and `sparse` is part of one. */
  async #isSampleOrSparse(call: ts.CallExpression): Promise<boolean> {
    const { types, messages } = this.#known;
    const callee = call.expression;
    const isSparse = ts.isPropertyAccessExpression(callee) && callee.name.text === "sparse";
    const codec = isSparse ? callee.expression : call.arguments[0];
    return codec !== undefined && (await messages.ofCodec(await types.at(codec))) !== undefined;
  }

  /** Without a body to read, a function is a factory if it takes a part of the message first. */
  async #isDeclaredFactory(call: ts.CallExpression): Promise<boolean> {
    const { types } = this.#known;
    // A promise comes from a service or a store, such as `client.update(patch)`.
    return (await this.#partIndex(call)) === 0 && !(await types.contents(await types.at(call)));
  }

  async #partIndex(call: ts.CallExpression): Promise<number> {
    const { types, brandOf } = this.#known;
    const parameters = await (await types.checker.getResolvedSignature(call)).getParameters();
    const areParts = parameters.map(async (parameter) => {
      const parts = await filterAll(
        await types.objects(await types.of(parameter)),
        async (type) =>
          (await brandOf(type)) === this.#target.message && !(await carriesKey(this.#known, type, this.#target)),
      );
      return parts.length > 0;
    });
    return (await Promise.all(areParts)).indexOf(true);
  }
}

/** `undefined` if the node is neither an object literal nor a call of `Object.assign`. */
export function layersOf(node: ts.Node): Layer[] | undefined {
  if (ts.isObjectLiteralExpression(node)) {
    return [...node.properties].map((property) => (ts.isSpreadAssignment(property) ? property.expression : property));
  }
  if (!ts.isCallExpression(node) || node.expression.getText() !== "Object.assign") return undefined;
  return [...node.arguments].flatMap((value) =>
    ts.isObjectLiteralExpression(value) ? (layersOf(value) ?? []) : [value],
  );
}

function isWritten(layer: Layer): layer is ts.ObjectLiteralElementLike {
  return ts.isObjectLiteralExpression(layer.parent);
}
