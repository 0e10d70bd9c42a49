// Reads comments from the text. The compiler attaches none to a literal, or to a key in the middle of a line.
import { type Node, SyntaxKind } from "typescript/ast";
import { problem } from "./source.js";

const COMMENT = /\/\*[\s\S]*?\*\/|\/\/.*/g;
/** A comment at the end of a line or a type, which its author meant for the code before it. */
const TRAILING = /[ \t,;]*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/(?=[ \t]*(?:$|[|};,])))/my;
const TAGS_ALONE = /^\/[/*][\s*]*(@(proto|tag)\b[ \t]*\w*[\s*]*)+\/?$/;

/** The first word after a JSDoc tag: `""` for the bare tag, and `undefined` without it. */
export function tagOf(node: Node, name: "proto" | "tag"): string | undefined {
  const pattern = new RegExp(`[\\s*/]@${name}(?![\\w-])[ \\t]*([^\\s*@]*)`);
  const comments = commentsBefore(node);
  // A tag that was silently passed over would put wrong numbers into stored data.
  const stray = [...comments.filter((comment) => !isDoc(comment)), commentAfter(node)];
  if (stray.some((comment) => TAGS_ALONE.test(comment) && pattern.test(comment)))
    throw problem(node, `@${name} counts only in a /** … */ comment before what it marks.`);
  return comments.flatMap((comment) => (isDoc(comment) && pattern.exec(comment)?.slice(1)) || []).at(-1);
}

/** The JSDoc, up to its first tag. */
export function commentOf(node: Node): string {
  const text = commentsBefore(node).findLast(isDoc)?.slice(3, -2) ?? "";
  return text
    .replace(/^[ \t]*\* ?/gm, "")
    .replace(/(^|\s)@\w[\s\S]*/, "")
    .trim();
}

function isDoc(comment: string): boolean {
  return comment.startsWith("/**");
}

function commentsBefore(node: Node): string[] {
  const member = node.parent.kind === SyntaxKind.LiteralType ? node.parent : node;
  let from = member.pos;
  if (member.parent.kind === SyntaxKind.UnionType) {
    // The comment may stand on either side of the bar.
    from = member.parent.pos;
    member.parent.forEachChild((sibling) => {
      if (sibling.end <= member.pos) from = sibling.end;
    });
  }
  return node.getSourceFile().text.slice(from, node.getStart()).match(COMMENT) ?? [];
}

function commentAfter(node: Node): string {
  TRAILING.lastIndex = node.end;
  return TRAILING.exec(node.getSourceFile().text)?.[1] ?? "";
}
