// Finds the partial messages that nice-grpc and grpc-web pass through `fromPartial`: requests, and handlers' replies.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { callsMethod, findAll, nameOf } from "../../../generator/ts-proto/syntax.js";
import type { OpenProject } from "../../../support/typescript/workspace.js";
import type { Catalog, Shape } from "../code/catalog.js";
import { isFunction, isOperation, resultsOf, unwrap } from "../code/expressions.js";
import { absenceOfParts, isPromise, isUntyped, partsOf, presentParts, typeArgumentsOf } from "../code/types.js";
import type { Site } from "./site.js";

/** An argument for a parameter whose type is a `DeepPartial`. */
export interface PartialArgument {
  readonly node: ts.Expression;
  readonly shape: Shape;
  readonly mayBeAbsent: boolean;
  readonly parameter: ts.ParameterDeclaration | undefined;
  /** Whether the switch makes the parameter a whole message by itself, as it does for a client's method. */
  readonly becomesWhole: boolean;
}

/** A method of a service's implementation. */
export interface Handler {
  readonly node: ts.FunctionDeclaration;
  readonly reply: Shape;
}

/** `switched` is the project as it will be after the switch. `except` holds the calls that are rewritten themselves. */
export async function findPartialArguments(
  file: ts.SourceFile,
  catalog: Catalog,
  switched: OpenProject,
  except: ReadonlySet<ts.Node>,
): Promise<PartialArgument[]> {
  const { checker } = catalog;
  let twins: Promise<ts.Expression[]> | undefined;
  const found = argumentsIn(file).map(async (node, index): Promise<PartialArgument[]> => {
    const call = node.parent as ts.CallExpression;
    if (except.has(call) || except.has(call.expression)) return [];
    const expected = await checker.getContextualType(node);
    const shape = await catalog.partialOf(expected);
    if (expected === undefined || shape === undefined) return [];
    // The file has the same text after the switch, so its arguments come in the same order.
    twins ??= switched.program.getSourceFile(file.fileName).then((twin) => (twin ? argumentsIn(twin) : []));
    const twin = (await twins)[index];
    const [after] = await presentParts(twin && (await switched.checker.getContextualType(twin)));
    const callee = await (await checker.getResolvedSignature(call)).declaration?.resolve();
    const parameter = (callee as Partial<ts.FunctionDeclaration>)?.parameters?.[call.arguments.indexOf(node)];
    const mayBeAbsent = absenceOfParts(await partsOf(expected)) !== "never";
    return [{ node, shape, mayBeAbsent, parameter, becomesWhole: (await after?.getProperty("$brand")) !== undefined }];
  });
  return (await Promise.all(found)).flat();
}

function argumentsIn(file: ts.SourceFile): ts.Expression[] {
  return findAll(file, (node): node is ts.CallExpression => ts.isCallExpression(node) || ts.isNewExpression(node))
    .flatMap((call) => [...(call.arguments ?? [])])
    .filter((node) => !ts.isSpreadElement(node) && !ts.isStringLiteral(node) && !isFunction(node));
}

export async function findHandlers(file: ts.SourceFile, catalog: Catalog): Promise<Handler[]> {
  const found = findAll(file, isFunction).map(async (node): Promise<Handler[]> => {
    for (const type of node.body ? await expectedTypesOf(node, catalog) : []) {
      const [signature] = (await (await presentParts(type))[0]?.getCallSignatures()) ?? [];
      const declaration = signature?.declaration;
      if (signature === undefined || declaration === undefined) continue;
      const isInOwnFile = !/\.d\.[cm]?ts$/.test(declaration.path);
      if (!isInOwnFile && !declaration.path.includes("nice-grpc")) continue;
      const home = isInOwnFile ? (await declaration.resolve())?.getSourceFile() : undefined;
      if (home && !catalog.outlineOf(home)) continue;
      // The reply is the argument of a `Promise`, or of the type for a stream.
      const [result] = await typeArgumentsOf(await signature.getReturnType(), catalog.checker);
      const reply = await catalog.partialOf(result);
      if (reply) return [{ node, reply }];
    }
    return [];
  });
  return (await Promise.all(found)).flat();
}

/** The types that a function has to fit: by where it stands, or by the interfaces that its class implements. */
async function expectedTypesOf(node: ts.Node, { checker }: Catalog): Promise<(Type | undefined)[]> {
  const member = ts.isPropertyDeclaration(node.parent) ? node.parent : node;
  const { parent } = member;
  let owners: (Type | undefined)[];
  if (ts.isClassDeclaration(parent) || ts.isClassExpression(parent)) {
    const clause = parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
    owners = await Promise.all([...(clause?.types ?? [])].map((type) => checker.getTypeAtLocation(type)));
  } else if (ts.isObjectLiteralExpression(parent)) owners = await presentParts(await checker.getContextualType(parent));
  else return ts.isExpression(node) ? [await checker.getContextualType(node)] : [];
  return Promise.all(owners.map((owner) => owner && checker.getTypeOfPropertyOfType(owner, nameOf(member) ?? "")));
}

/** The partial messages that a handler returns or yields. */
export async function replySites({ node, reply }: Handler, catalog: Catalog): Promise<Site[]> {
  const results = resultsOf(node).flatMap(settledValues);
  const sites = results.map((result) => requestSites({ node: result, shape: reply, mayBeAbsent: false }, catalog));
  return (await Promise.all(sites)).flat();
}

/** The expressions that a result settles with, as far as `Promise.resolve` and `then` show them. */
function settledValues(result: ts.Node): ts.Node[] {
  if (ts.isReturnStatement(result)) return [];
  const [first] = ts.isCallExpression(result) ? result.arguments : [];
  if (first === undefined) return [result];
  if (callsMethod(result, "then") && isFunction(first)) return resultsOf(first).flatMap(settledValues);
  return (result as ts.CallExpression).expression.getText() === "Promise.resolve" ? [first] : [result];
}

/** Gives none for a value that is a whole message already, nor for a typed promise, which the compiler will judge. */
export async function requestSites(
  { node, shape, mayBeAbsent }: Pick<PartialArgument, "shape" | "mayBeAbsent"> & { readonly node: ts.Node },
  catalog: Catalog,
  review?: string,
): Promise<Site[]> {
  const value = unwrap(node);
  if (!ts.isConditionalExpression(value) && !isOperation(value, "??", "||", "&&")) {
    const type = await catalog.checker.getTypeAtLocation(value);
    const settled = (await isPromise(type)) ? await catalog.checker.getAwaitedType(type) : type;
    if (settled && settled !== type && !isUntyped(settled)) return [];
    if (!ts.isObjectLiteralExpression(value) && (await catalog.shapeOf(settled)) === shape) return [];
    if (settled && (await presentParts(settled)).length === 0) return [];
  }
  return [{ kind: "request", node, shape, mayBeAbsent, review }];
}
