import { type Node, SyntaxKind } from "typescript/ast";

const TEXTS = new Set([
  SyntaxKind.StringLiteral,
  SyntaxKind.NoSubstitutionTemplateLiteral,
  SyntaxKind.TemplateHead,
  SyntaxKind.TemplateMiddle,
  SyntaxKind.TemplateTail,
  SyntaxKind.RegularExpressionLiteral,
  SyntaxKind.JsxText,
]);

/** The comments that match `pattern`, which must begin with `//` or `/*`. Look-alikes in strings and comments are left out. */
export function commentsMatching(pattern: RegExp, text: string, file?: Node): RegExpExecArray[] {
  return [...text.matchAll(pattern)].filter(
    ({ index }) => !isInComment(text, index) && !(file && isInText(file, index)),
  );
}

function isInComment(text: string, offset: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", offset) + 1, offset);
  return /^\s*(\/\/|\/?\*)/.test(before) && !before.includes("*/");
}

function isInText(file: Node, offset: number): boolean {
  const around = (node: Node): Node | undefined => (node.pos <= offset && offset < node.end ? node : undefined);
  let innermost = file;
  for (let node: Node | undefined = file; node; node = node.forEachChild(around)) innermost = node;
  return TEXTS.has(innermost.kind) && (innermost.kind === SyntaxKind.JsxText || offset >= innermost.getStart());
}
