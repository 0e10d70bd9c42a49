// A literal with all of its keys seldom fits the line that the call stood on.
import * as ts from "typescript/ast";
import type { API } from "typescript/async";
import { applyEdits, type Edit, replace, withParsed } from "../../../generator/ts-proto/syntax.js";
import { lineEndOf } from "../code/layout.js";

const WIDTH = 100;

/** Gives each element a line of its own in the literals of an edit that are too wide. Only white space changes. */
export async function reflow(edit: Edit, file: ts.SourceFile, api: API): Promise<Edit> {
  const lead = file.text.slice(file.text.lastIndexOf("\n", edit.start) + 1, edit.start);
  if (!edit.text.includes("{") || (lead + edit.text).split("\n").every((line) => line.length <= WIDTH)) return edit;
  const step = /^(\t| {2,4})[^\s*]/m.exec(file.text)?.[1] ?? "  ";
  const lineEnd = lineEndOf(file);

  /** `line` is what stands before the node on its line. */
  const print = (node: ts.Node, line: string): string => {
    const text = node.getText();
    const elements = elementsOf(node);
    if (elements && elements.length > 0 && line.length + text.length > WIDTH) {
      const indent = line.slice(0, line.length - line.trimStart().length);
      const lines = elements.map((element) => `${indent}${step}${print(element, indent + step)},`);
      return [text[0], ...lines, indent + text.at(-1)].join(lineEnd);
    }
    const source = node.getSourceFile().text;
    const edits: Edit[] = [];
    let [before, at] = [line, node.getStart()];
    node.forEachChild((child) => {
      before = lastLine(before + source.slice(at, child.getStart()));
      const printed = print(child, before);
      edits.push(replace(child, printed));
      [before, at] = [lastLine(before + printed), child.end];
    });
    return applyEdits(source, edits, node.getStart(), node.end);
  };
  const text = await withParsed(api, file.fileName, `(${edit.text})`, ({ statements: [statement, more] }) =>
    statement && !more ? print(statement, lead).slice(1, -1) : edit.text,
  );
  return { ...edit, text };
}

/** The elements of a literal that stands on one line and has no comments between them. */
function elementsOf(node: ts.Node): readonly ts.Node[] | undefined {
  if (!ts.isObjectLiteralExpression(node) && !ts.isArrayLiteralExpression(node)) return undefined;
  const elements = ts.isObjectLiteralExpression(node) ? [...node.properties] : [...node.elements];
  const blanked = elements.map((element) => replace(element, ""));
  const separators = applyEdits(node.getSourceFile().text, blanked, node.getStart() + 1, node.end - 1);
  return /^[ ,]*$/.test(separators) && !node.getText().includes("\n") ? elements : undefined;
}

function lastLine(text: string): string {
  return text.slice(text.lastIndexOf("\n") + 1);
}
