// Writes new keys into a literal, in the manner in which it is laid out.
import type * as ts from "typescript/ast";
import { type Edit, insert } from "../../generator/ts-proto/syntax.js";
import { append, lineEndOf } from "../migrate/code/layout.js";

export interface Addition {
  readonly key: string;
  /** The whole property, as in `gift: false`. */
  readonly code: string;
  /** A spread that may hold the key, such as `...overrides`. The new key goes before it, or it would always win. */
  readonly before: ts.Node | undefined;
}

export function editsFor(literal: ts.ObjectLiteralExpression, additions: readonly Addition[]): Edit[] {
  const last = additions.filter(({ before }) => !before).map(({ code }) => code);
  return [
    ...additions.flatMap(({ code, before }) => (before ? [insertBefore(before, code)] : [])),
    ...(literal.properties.length > 0 ? append(literal, last) : intoEmpty(literal, last)),
  ];
}

function insertBefore(property: ts.Node, code: string): Edit {
  const file = property.getSourceFile();
  // From the end of the line above, so that the comments over the spread stay with it.
  const lineBreak = /(?:\/\*[\s\S]*?\*\/|[^\r\n])*/y;
  const gap = file.text.slice(property.pos, property.getStart());
  const sameLine = lineBreak.exec(gap)?.[0].length ?? 0;
  if (sameLine === gap.length) return insert(property.getStart(), `${code}, `);
  return insert(property.pos + sameLine, `${lineEndOf(file)}${indentAt(file, property.getStart())}${code},`);
}

function intoEmpty(literal: ts.ObjectLiteralExpression, properties: readonly string[]): Edit[] {
  if (properties.length === 0) return [];
  const file = literal.getSourceFile();
  const start = literal.getStart() + 1;
  const inside = file.text.slice(start, literal.end - 1);
  const comments = inside.trimEnd();
  const end = start + comments.length;
  if (!inside.slice(comments.length).includes("\n"))
    return [{ start: end, end: literal.end - 1, text: ` ${properties.join(", ")} ` }];
  const indent = indentAt(file, literal.end - 1) + (/^(\t| {2,4}(?=\S))/m.exec(file.text)?.[0] ?? "  ");
  return [insert(end, properties.map((property) => `${lineEndOf(file)}${indent}${property},`).join(""))];
}

function indentAt({ text }: ts.SourceFile, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", position) + 1, position))?.[0] ?? "";
}
