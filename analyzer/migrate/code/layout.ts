// Adds to a literal in the manner in which it is written, and saves the comments of what is dropped.
import * as ts from "typescript/ast";
import { type Edit, insert } from "../../../generator/ts-proto/syntax.js";

export function lineEndOf({ text }: ts.SourceFile): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

/** New properties go last, so that those that are there still run in their order. */
export function append(literal: ts.ObjectLiteralExpression, properties: readonly string[]): Edit[] {
  if (properties.length === 0) return [];
  const file = literal.getSourceFile();
  const last = literal.properties.at(-1);
  if (last === undefined) return [insert(literal.properties.pos, ` ${properties.join(", ")} `)];
  const hasComma = file.text[ts.skipTrivia(file.text, last.end)] === ",";
  const indent = file.text.slice(file.text.lastIndexOf("\n", last.getStart()) + 1, last.getStart());
  const inside = file.text.slice(last.end, literal.end - 1);
  const content = inside.trimEnd();
  if (indent.trim() !== "" || !inside.slice(content.length).includes("\n")) {
    return [insert(last.end, `, ${properties.join(", ")}`)];
  }
  const lines = properties.map((property) => lineEndOf(file) + indent + property).join(",");
  return [insert(last.end, hasComma ? "" : ","), insert(last.end + content.length, lines + (hasComma ? "," : ""))];
}

/** Puts properties first, where a spread after them may still override them. */
export function prepend(literal: ts.ObjectLiteralExpression, properties: readonly string[]): Edit {
  const space = spaceBefore(literal.properties[0] ?? literal);
  return insert(literal.properties.pos, properties.map((property) => `${space}${property},`).join(""));
}

/** What to put before a neighbour of this property: a line break and its indent if it starts a line, or a space. */
export function spaceBefore(property: ts.Node): string {
  const file = property.getSourceFile();
  const indent = file.text.slice(file.text.lastIndexOf("\n", property.getStart()) + 1, property.getStart());
  return indent.trim() === "" ? lineEndOf(file) + indent : " ";
}

export function objectLiteral(properties: readonly string[]): string {
  return properties.length > 0 ? `{ ${properties.join(", ")} }` : "{}";
}

/** `text` replaces `outer` and already holds `inner`. Adds the comments that stand in `outer` around `inner`. */
export function withComments(outer: ts.Node, inner: ts.Node | undefined, text: string): string {
  const file = outer.getSourceFile();
  const before = commentsIn(file, outer.getStart(), inner?.getStart() ?? outer.end);
  const after = inner ? commentsIn(file, inner.end, outer.end) : "";
  // A line break after `return` would end the statement.
  return before === "" && after === "" ? text : `(${before}${text}${after && ` ${after}`.replace(/ $/, "")})`;
}

function commentsIn(file: ts.SourceFile, start: number, end: number): string {
  const scanner = ts.createScanner(false, undefined, file.text, start, end - start);
  let comments = "";
  for (let kind = scanner.scan(); kind !== ts.SyntaxKind.EndOfFile; kind = scanner.scan()) {
    if (kind === ts.SyntaxKind.MultiLineCommentTrivia) comments += `${scanner.getTokenText()} `;
    if (kind === ts.SyntaxKind.SingleLineCommentTrivia) comments += scanner.getTokenText() + lineEndOf(file);
  }
  return comments;
}
