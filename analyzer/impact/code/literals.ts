// Finds the object literals that are expected to be messages. `impact` reports them, and `fill` completes them.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import { callbackOf } from "../../check/syntax/calls.js";
import { isAssertion, lastName, unwrap } from "../../check/syntax/expressions.js";
import { sitesOf } from "../../check/syntax/sites.js";
import { memo } from "../../check/types/memo.js";
import type { Types } from "../../check/types/types.js";
import { type ExpectedLiteral, Flows } from "./flows.js";
import type { MessageTypes } from "./message-types.js";
import type { FileNodes } from "./nodes.js";
import { fallbackAround, isUntypedPattern, rootOf, trunkOf } from "./syntax.js";
import { twinsOf } from "./twins.js";

export interface MessageLiteral extends ExpectedLiteral {
  /** Nothing is expected where it is written, so tsc widens its strings: `"STATUS_PAID"` becomes a `string`. */
  readonly isWidened: boolean;
}

const flowsOf = memo((known: MessageTypes) => new Flows(known));

/**
 * The literals that this file's code takes for messages, or for types made from them such as `Partial<Order>`.
 * One may stand in another file, and so be found more than once. `isCandidate` saves questions about the others.
 */
export async function messageLiterals(
  known: MessageTypes,
  nodes: FileNodes,
  isCandidate: (literal: ts.ObjectLiteralExpression) => boolean,
): Promise<MessageLiteral[]> {
  const isMessage = async (type: Type): Promise<boolean> =>
    Boolean((await known.brandOf(type)) ?? (await known.messages.underlying(type)));
  const candidates = nodes.literals.filter((literal) => !isSpread(literal) && isCandidate(literal));
  const found = new Map<ts.Node, MessageLiteral>();
  await Promise.all(
    candidates.map(async (literal) => {
      const expected = await known.expectedOf(literal);
      if (expected && (await isMessage(expected))) found.set(literal, { literal, expected, isWidened: false });
    }),
  );

  const flows = flowsOf(known);
  const follow = async ({ value, part, expectedType }: Destination): Promise<void> => {
    const whole = await known.types.at(value);
    const actual = part ? await part(whole) : whole;
    if (!actual) return;
    const target = (await flows.mayHoldLiteral(actual)) ? await expectedType() : undefined;
    for (const { literal, expected } of target ? await flows.literalsIn(actual, target) : []) {
      if (found.has(literal) || !isCandidate(literal) || !(await isMessage(expected))) continue;
      for (const twin of twinsOf(literal)) {
        if (!found.has(twin))
          found.set(twin, { literal: twin, expected, isWidened: part !== undefined || !isInContextOf(twin, value) });
      }
    }
  };
  // If every literal here has its answer, only what was imported can still bring one.
  const imported = found.size === candidates.length ? await importedNames(known, nodes) : undefined;
  if (imported?.size === 0) return [...found.values()];
  const mayBringLiteral = ({ value }: Destination): boolean =>
    imported?.has((rootOf(value, true) as { text?: string }).text ?? "") ?? true;
  await Promise.all(destinationsIn(known, nodes).filter(mayBringLiteral).map(follow));
  return [...found.values()];
}

/** The checker expects the whole message of `{ note }` in `{ ...(hasNote ? { note } : {}), id }`, though it is a part. */
function isSpread(literal: ts.Node): boolean {
  const { parent } = trunkOf(literal);
  return (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent)) && !hasOwnType(literal);
}

function hasOwnType({ parent }: ts.Node): boolean {
  return (isAssertion(parent) || ts.isSatisfiesExpression(parent)) && parent.type.getText() !== "const";
}

/** A value that is handed to something with a type of its own. */
interface Destination {
  readonly value: ts.Expression;
  /** The part of its type that is handed over, if not all of it is: the elements of a list. */
  readonly part?: (type: Type) => Promise<Type | undefined>;
  readonly expectedType: () => Promise<Type | undefined>;
}

function destinationsIn({ types }: MessageTypes, { file, classes, calls }: FileNodes): Destination[] {
  const { values, assertions } = sitesOf(file);
  const isPlainLiteral = (node: ts.Node): boolean =>
    ts.isObjectLiteralExpression(node) && !node.properties.some(ts.isSpreadAssignment);
  const implemented = classes.flatMap(({ name, heritageClauses }) =>
    [...(heritageClauses ?? [])].flatMap((clause) =>
      [...clause.types].flatMap((type) => (name ? [{ value: name, expectedType: () => types.at(type) }] : [])),
    ),
  );
  return [
    ...values
      .filter(({ node }) => !isPlainLiteral(node) && !isUntypedPattern(fallbackAround(node) ?? node))
      .map(({ node }) => ({ value: node, expectedType: () => types.checker.getContextualType(node) })),
    ...assertions.map((node) => ({ value: unwrap(node), expectedType: () => types.at(node) })),
    ...implemented,
    ...calls.flatMap((call) => callbackDestinations(types, call)),
  ];
}

/** The elements in `list.map(Order.encode)` go to the callback, and the results in `list.reduce(f, start)` to `start`. */
function callbackDestinations(types: Types, call: ts.CallExpression): Destination[] {
  const [callback, start] = [call.arguments[0], call.arguments[1]];
  if (callback && start && /^reduce(Right)?$/.test(lastName(call.expression) ?? "")) {
    return [{ value: callback, part: types.result, expectedType: () => types.at(start) }];
  }
  const iteration = callbackOf(call);
  if (!iteration) return [];
  const part = async (type: Type): Promise<Type | undefined> => (await types.contents(type))?.[0];
  const expectedType = async (): Promise<Type | undefined> =>
    (await types.parameters(await types.at(iteration.callback)))[0];
  return [{ value: iteration.receiver, part, expectedType }];
}

/** The names that a file imports and that may hold a literal, and the variables without a type that are made from them. */
async function importedNames(known: MessageTypes, { file, variables }: FileNodes): Promise<Set<string>> {
  const all = [...file.statements].filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    if (!importClause || importClause.phaseModifier === ts.SyntaxKind.TypeKeyword) return [];
    const { name, namedBindings: bindings } = importClause;
    const named =
      bindings && ts.isNamedImports(bindings) ? [...bindings.elements].filter((one) => !one.isTypeOnly) : [];
    return [
      name ?? [],
      bindings && ts.isNamespaceImport(bindings) ? bindings.name : [],
      named.map((one) => one.name),
    ].flat();
  });
  const mayHold = await Promise.all(all.map(async (name) => flowsOf(known).mayHoldLiteral(await known.types.at(name))));
  const names = new Set(all.filter((_, index) => mayHold[index]).map(({ text }) => text));
  if (names.size === 0) return names;
  for (const { name, type, initializer } of variables.toSorted((a, b) => a.pos - b.pos)) {
    const root = initializer && !type ? rootOf(initializer, true) : undefined;
    if (root && ts.isIdentifier(root) && names.has(root.text) && ts.isIdentifier(name)) names.add(name.text);
  }
  return names;
}

/** What is expected of a call reaches its arguments and callbacks, but neither its receiver nor a variable. */
function isInContextOf(literal: ts.Node, value: ts.Node): boolean {
  for (let node: ts.Node | undefined = literal; node; node = node.parent) {
    if (node === value) return true;
    if (ts.isPropertyAccessExpression(node) || ts.isVariableDeclaration(node)) return false;
  }
  return false;
}
