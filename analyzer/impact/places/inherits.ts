// `inherits`: a message that gets the new key from a constant, a factory or a fixture, so that nobody chose its value.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { mayHoldMessage } from "../../check/syntax/annotations.js";
import { takesNoMessage } from "../../check/syntax/calls.js";
import { lastName } from "../../check/syntax/expressions.js";
import type { MessageTypes } from "../code/message-types.js";
import type { FileNodes } from "../code/nodes.js";
import { ownKeys, trunkOf } from "../code/syntax.js";
import { carriesKey } from "./builds.js";
import { COPIERS, layersOf, Origins } from "./origins.js";
import { filterAll, type Hit } from "./place.js";
import type { NewKey } from "./targets.js";

export async function findInherits(known: MessageTypes, nodes: FileNodes, newKeys: readonly NewKey[]): Promise<Hit[]> {
  if (newKeys.length === 0) return [];
  const examine = async <T extends ts.Node>(
    node: T,
    types: readonly Type[],
    inherits: (node: T, type: Type, target: NewKey) => Promise<boolean>,
  ): Promise<Hit[]> => {
    const hits = types.map(async (type) => {
      const brand = await known.brandOf(type);
      const targets = newKeys.filter(({ message }) => message === brand);
      const inherited = await filterAll(targets, (target) => inherits(node, type, target));
      return inherited.map(({ change }): Hit => ({ change, kind: "inherits", node }));
    });
    return (await Promise.all(hits)).flat();
  };

  const literals = nodes.literals
    .filter((literal) => !isPart(literal))
    .map(async (literal) => {
      const keys = ownKeys(literal);
      const hasSpread = literal.properties.some(ts.isSpreadAssignment);
      if (!hasSpread || newKeys.every(({ key }) => keys.includes(key))) return [];
      const expected = await known.expectedOf(literal);
      // Where another type is expected, the literal is no message, whatever it spreads.
      const types = expected ? [expected] : await known.objectsAt(literal);
      return examine(literal, types, (...args) => literalInherits(known, ...args));
    });
  const plain = plainFunctions(nodes.file);
  const calls = nodes.calls
    .filter((call) => !plain.has((call.expression as { text?: string }).text) && mayMakeMessage(call) && !isPart(call))
    .map(async (call) => examine(call, await resultsOf(known, call), (...args) => callInherits(known, ...args)));
  return (await Promise.all([...literals, ...calls])).flat();
}

/** A value that is spread or copied into another is judged as part of that one. */
function isPart(node: ts.Node): boolean {
  const { parent } = trunkOf(node);
  return ts.isSpreadAssignment(parent) || (ts.isCallExpression(parent) && layersOf(parent) !== undefined);
}

/** The functions of a file whose signatures show that they are no factories, which saves asking about their calls. */
function plainFunctions({ statements }: ts.SourceFile): Set<string | undefined> {
  const all = [...statements];
  const ownTypes = new Set(
    all.filter(ts.isInterfaceDeclaration).flatMap((one) => (one.heritageClauses ? [] : [one.name.text])),
  );
  const isPlainInput = ({ type, questionToken, initializer }: ts.ParameterDeclaration): boolean =>
    type !== undefined && !questionToken && !initializer && (!mayHoldMessage(type) || ownTypes.has(type.getText()));
  const plain = all
    .filter(ts.isFunctionDeclaration)
    .filter(
      ({ type, parameters }) =>
        (type && !mayHoldMessage(type)) || (parameters.length > 0 && parameters.every(isPlainInput)),
    );
  return new Set(plain.flatMap(({ name }) => name?.text ?? []));
}

function mayMakeMessage(call: ts.CallExpression): boolean {
  // The result is thrown away, or only a key is taken from it.
  if (ts.isExpressionStatement(call.parent) || ts.isPropertyAccessExpression(call.parent)) return false;
  if (ts.isIdentifier(call.expression) || layersOf(call)) return true;
  const name = lastName(call.expression);
  if (COPIERS.has(name)) return true;
  return !takesNoMessage(call) && (call.arguments.length === 0 || call.arguments.some(ts.isObjectLiteralExpression));
}

/** The object types that a call gives, after any `await`. */
async function resultsOf(known: MessageTypes, call: ts.CallExpression): Promise<readonly Type[]> {
  return known.objectsAt(ts.isAwaitExpression(call.parent) ? call.parent : call);
}

async function literalInherits(
  known: MessageTypes,
  literal: ts.ObjectLiteralExpression,
  type: Type,
  target: NewKey,
): Promise<boolean> {
  if (ownKeys(literal).includes(target.key)) return false;
  return (await carriesKey(known, type, target)) && new Origins(known, target).spreadsFixed(literal);
}

async function callInherits(
  known: MessageTypes,
  call: ts.CallExpression,
  type: Type,
  target: NewKey,
): Promise<boolean> {
  if (!(await carriesKey(known, type, target))) return false;
  const origins = new Origins(known, target);
  if (layersOf(call)) return origins.spreadsFixed(call);
  const name = lastName(call.expression);
  if (COPIERS.has(name)) {
    // `Object.freeze({ … })` is the constant itself, and not a message that is made from one.
    const last = call.arguments.at(-1);
    return name !== "freeze" && last !== undefined && !ts.isObjectLiteralExpression(last) && origins.isFixed(call);
  }
  // `orderOf(row)` is a mapper. Its own literal is the place where the value is chosen.
  return (call.arguments.length === 0 || (await origins.takesPart(call))) && origins.isFixed(call);
}
