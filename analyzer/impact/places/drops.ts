// `drops`: a function that reads most of a message's other keys but not the new one, such as a mapper or a serializer.
import * as ts from "typescript/ast";
import { unwrap } from "../../check/syntax/expressions.js";
import type { MessageTypes } from "../code/message-types.js";
import { type Access, type FileNodes, isAssigned } from "../code/nodes.js";
import { descendants, enclosingFunction, localBinding } from "../code/scopes.js";
import { pathText, rootOf, trunkOf } from "../code/syntax.js";
import { filterAll, type Hit } from "./place.js";
import type { NewKey } from "./targets.js";

const FEWEST_READS = 3;

export async function findDrops(known: MessageTypes, nodes: FileNodes, newKeys: readonly NewKey[]): Promise<Hit[]> {
  const hits = newKeys.flatMap((target) => {
    const reads = nodes.accesses.filter((access) => target.allKeys.has(access.key) && isRead(access));
    // The names alone rule out most functions, without a question to the checker.
    if (!readsMost(reads, target)) return [];
    const byFunction = new Map<ts.FunctionLikeDeclaration | undefined, Access[]>();
    for (const read of reads) {
      const owner = ownerOf(read);
      if (!byFunction.get(owner)?.push(read)) byFunction.set(owner, [read]);
    }
    return [...byFunction].map(async ([owner, candidates]): Promise<Hit[]> => {
      if (!owner || !readsMost(candidates, target)) return [];
      const own = await filterAll(candidates, ({ receiver, key }) => known.isFieldOf(receiver, key, target.message));
      if (!readsMost(own, target) || own.some(({ key }) => key === target.key) || passesOn(owner, own)) return [];
      const reader = innermostAround(own) ?? owner;
      return [{ change: target.change, kind: "drops", node: (reader as { name?: ts.Node }).name ?? reader }];
    });
  });
  return (await Promise.all(hits)).flat();
}

function isRead({ node }: Access): boolean {
  return !isAssigned(node) && !ts.isDeleteExpression(node.parent);
}

/** Fields that came with the same change count only if they are read, since no old code can know them. */
function readsMost(reads: readonly Access[], { key, oldKeys }: NewKey): boolean {
  const keys = new Set(reads.map((read) => read.key).filter((one) => one !== key));
  return keys.size >= FEWEST_READS && keys.size * 2 > new Set([...oldKeys, ...keys]).size;
}

/** The function that has the message: a read in a callback counts for the function that declares the variable. */
function ownerOf({ node, object }: Access): ts.FunctionLikeDeclaration | undefined {
  const root = object && rootOf(object);
  return enclosingFunction((root && ts.isIdentifier(root) && localBinding(root)) || node);
}

function innermostAround(reads: readonly Access[]): ts.FunctionLikeDeclaration | undefined {
  let outer = reads[0] && enclosingFunction(reads[0].node);
  const holds = ({ node }: Access): boolean => outer !== undefined && outer.pos <= node.pos && node.end <= outer.end;
  while (outer && !reads.every(holds)) outer = enclosingFunction(outer);
  return outer;
}

/** Whether the function also hands on the whole message, or all that it did not take out of it. */
function passesOn(owner: ts.FunctionLikeDeclaration, reads: readonly Access[]): boolean {
  if (reads.some(takesRest)) return true;
  const paths = new Set(reads.flatMap(({ object }) => (object ? [pathText(object)] : [])));
  const declared = descendants(owner, ts.isVariableDeclaration, true);
  // After `const same = order`, both names stand for the message.
  for (const { name, initializer } of [...declared, ...declared.toReversed()]) {
    if (!initializer || !ts.isIdentifier(name) || !isPath(unwrap(initializer))) continue;
    if (paths.has(name.text) || paths.has(pathText(initializer))) paths.add(name.text).add(pathText(initializer));
  }
  return descendants(owner, isPath, true).some((node) => isHandedOn(node) && paths.has(pathText(node)));
}

function isPath(node: ts.Node): node is ts.Expression {
  return ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function takesRest({ node: { parent } }: Access): boolean {
  return ts.isObjectLiteralExpression(parent) ? parent.properties.some(ts.isSpreadAssignment) : hasRest(parent);
}

function hasRest(pattern: ts.Node): boolean {
  return (
    ts.isObjectBindingPattern(pattern) && pattern.elements.some(({ dotDotDotToken }) => dotDotDotToken !== undefined)
  );
}

/** Whether the whole value goes somewhere, unlike one that is tested, compared, or read a key from. */
function isHandedOn(value: ts.Expression): boolean {
  const node = trunkOf(value);
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node && hasRest(parent.name);
  if (ts.isArrowFunction(parent)) return parent.body === node;
  if (ts.isForInStatement(parent)) return parent.expression === node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right === node && isAssigned(parent.left) && !ts.isObjectLiteralExpression(parent.left);
  }
  return HANDING_ON.has(parent.kind);
}

const HANDING_ON = new Set([
  ts.SyntaxKind.ReturnStatement,
  ts.SyntaxKind.YieldExpression,
  ts.SyntaxKind.ThrowStatement,
  ts.SyntaxKind.SpreadAssignment,
  ts.SyntaxKind.ShorthandPropertyAssignment,
  ts.SyntaxKind.ArrayLiteralExpression,
  ts.SyntaxKind.JsxExpression,
  ts.SyntaxKind.JsxSpreadAttribute,
]);
