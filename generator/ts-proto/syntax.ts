// Reading syntax trees, and changing their text at the places that they give.
import * as ts from "typescript/ast";
import type { API } from "typescript/async";

/** Replaces the text from `start` up to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
export const replace = (node: ts.Node, text: string): Edit => ({ start: node.getStart(), end: node.end, text });
/** Takes the space and comments before the node too. */
export const remove = (node: ts.Node): Edit => ({ start: node.pos, end: node.end, text: "" });

/** Removes an element of a list with its comma. */
export function removeElement(node: ts.Node): Edit {
  const { text } = node.getSourceFile();
  const next = ts.skipTrivia(text, node.end);
  return { start: node.pos, end: text[next] === "," ? next + 1 : node.end, text: "" };
}

/** Gives a stretch of `text` with the edits made. An edit within an earlier or a wider one is dropped. */
export function applyEdits(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  const width = (edit: Edit): number => edit.end - edit.start || Number.MAX_SAFE_INTEGER;
  let result = "";
  let at = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || width(b) - width(a))) {
    if (edit.start < at) continue;
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, end);
}

/** Lends the syntax tree of `text`. The extension of `path` says which syntax it has. */
export async function withParsed<T>(api: API, path: string, text: string, use: (file: ts.SourceFile) => T): Promise<T> {
  const lease = await api.createSourceFile(path, text);
  try {
    return use(lease.sourceFile);
  } finally {
    await lease.dispose();
  }
}

/** The nodes at and below `root` that pass the test, outer ones first. */
export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** The name of a declaration or property, unless it is computed. */
export function nameOf(node: ts.Node): string | undefined {
  const { name } = node as { name?: ts.Node };
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name) || ts.isNumericLiteral(name))
    ? name.text
    : undefined;
}

/** The `key` of `object.key` or `object["key"]`. */
export function accessedKey(node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (!ts.isElementAccessExpression(node)) return undefined;
  return ts.isStringLiteral(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

export function callsMethod(node: ts.Node, name: string): node is ts.CallExpression {
  return ts.isCallExpression(node) && accessedKey(node.expression) === name;
}

/** The members of a written union, or else the type itself. */
export function alternativesOf(type: ts.TypeNode): readonly ts.TypeNode[] {
  return ts.isUnionTypeNode(type) ? type.types : [type];
}

export function isNullishType(type: ts.TypeNode): boolean {
  return ["undefined", "null"].includes(type.getText());
}

/** The literal that a `createBase` function returns. */
export function returnedLiteral(body: ts.Node | undefined): ts.ObjectLiteralExpression | undefined {
  const last = body && ts.isBlock(body) ? body.statements.at(-1) : undefined;
  const value = last && ts.isReturnStatement(last) ? last.expression : undefined;
  return value && ts.isObjectLiteralExpression(value) ? value : undefined;
}

/** A key as an object literal spells it: in quotes only if it needs them. */
export const keyText = (key: string): string => (ts.isIdentifierText(key) ? key : JSON.stringify(key));
/** `object.key`, or `object["key"]` if the key is no identifier. */
export const accessText = (object: string, key: string): string =>
  ts.isIdentifierText(key) ? `${object}.${key}` : `${object}[${JSON.stringify(key)}]`;
