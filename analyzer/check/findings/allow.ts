// `// strictproto-allow RULE: reason` silences the next line.
import type { Node } from "typescript/ast";
import { didYouMean } from "../../../support/suggest.js";
import { commentsMatching } from "../syntax/comments.js";
import { type CheckRule, RULES, type Violation } from "./finding.js";
import type { SourceText } from "./source-text.js";

const ALLOW = /\/[/*]+[ \t]*strictproto-allow(?![\w-])(.*?)(?:\*\/|$)/gm;
const ALLOWABLE = Object.keys(RULES).filter((rule) => rule !== "allow");

export interface AllowOptions {
  /** With the syntax tree, text in a string is not mistaken for a comment. */
  readonly file?: Node;
  /** Rules that are not reported in this file. A comment for one of them is never called unused. */
  readonly ignoredRules?: readonly string[];
  /** The offsets of the functions whose calls are allowed by a `cast` comment above them. */
  readonly allowedFunctions?: readonly number[];
}

export function hasAllowComment(text: string): boolean {
  return text.includes("strictproto-allow");
}

/** Whether a valid comment for the rule stands above the node, before or after its JSDoc. */
export function isAllowedAbove(node: Node, rule: CheckRule): boolean {
  const above = node.getSourceFile().text.slice(node.pos, node.getStart());
  return commentsMatching(ALLOW, above)
    .map(({ 1: words = "" }) => parse(words))
    .some(({ rules, problem }) => problem === undefined && rules.includes(rule));
}

/** Takes out the violations that are allowed, and adds one for each comment that is malformed or unused. */
export function applyAllowComments(
  violations: readonly Violation[],
  source: SourceText,
  { file, ignoredRules = [], allowedFunctions = [] }: AllowOptions = {},
): Violation[] {
  if (!hasAllowComment(source.text)) return [...violations];
  const allowed = new Set<Violation>();
  const added: Violation[] = [];
  for (const { 0: comment, 1: words = "", index: start } of commentsMatching(ALLOW, source.text, file)) {
    const end = start + comment.length;
    const { rules, problem } = parse(words);
    if (problem !== undefined) {
      added.push({ rule: "allow", start, end, message: problem });
      continue;
    }
    // Comments may be stacked, so each is matched by the line of code that it speaks of.
    const line = source.lineOfCodeAfter(source.lineAt(start));
    const covered = violations.filter((one) => rules.includes(one.rule) && linesOf(one, source).includes(line));
    for (const violation of covered) allowed.add(violation);
    const isOnFunction = allowedFunctions.some((offset) => offset >= end && isBlank(source.text.slice(end, offset)));
    const used = [...covered.map(({ rule }) => rule), ...ignoredRules, ...(isOnFunction ? ["cast"] : [])];
    const unused = rules.filter((rule) => !used.includes(rule));
    const message = `This comment is unused: the next line has no ${unused.join(" or ")} finding. Remove it.`;
    if (unused.length > 0) added.push({ rule: "allow", start, end, message });
  }
  return [...violations.filter((violation) => !allowed.has(violation)), ...added];
}

/** `words` follow "strictproto-allow". */
function parse(words: string): { rules: string[]; problem?: string } {
  const [head = "", ...reason] = words.split(":");
  const rules = head.split(",").map((rule) => rule.trim());
  const unknown = rules.find((rule) => !ALLOWABLE.includes(rule));
  if (unknown !== undefined) {
    const cause =
      unknown === "" ? "This comment names no rule." : `"${unknown}" is not a rule.${didYouMean(unknown, ALLOWABLE)}`;
    return { rules, problem: `${cause} Write "strictproto-allow RULE: reason", with one of ${ALLOWABLE.join(", ")}.` };
  }
  if (reason.join("").trim() !== "") return { rules };
  const problem = `This comment needs a reason. Write "strictproto-allow ${rules.join(", ")}: why this is safe".`;
  return { rules, problem };
}

/** A `@ts-ignore` is itself a comment, so an allow comment may stand above it or below it. */
function linesOf({ rule, start }: Violation, source: SourceText): number[] {
  const line = source.lineAt(start);
  return rule === "suppressed" ? [line, source.lineOfCodeAfter(line)] : [line];
}

function isBlank(code: string): boolean {
  return code.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, "").trim() === "";
}
