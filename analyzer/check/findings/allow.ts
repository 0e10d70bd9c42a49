// `// strictproto-allow RULE: reason` silences the next line.
import type { Node } from "typescript/ast";
import { didYouMean } from "../../../support/suggest.js";
import { commentsMatching } from "../syntax/comments.js";
import { RULES, type Violation } from "./finding.js";
import type { SourceText } from "./source-text.js";

const ALLOW = /\/[/*]+[ \t]*strictproto-allow(?![\w-])(.*?)(?:\*\/|$)/gm;
const ALLOWABLE = Object.keys(RULES).filter((rule) => rule !== "allow");

/** Takes out the violations that are allowed, and adds one for each comment that is at fault itself. */
export function applyAllowComments(violations: readonly Violation[], source: SourceText, file?: Node): Violation[] {
  if (!source.text.includes("strictproto-allow")) return [...violations];
  const allowed = new Set<Violation>();
  const faults = commentsMatching(ALLOW, source.text, file).flatMap(
    ({ 0: comment, 1: words = "", index: start }): Violation[] => {
      const fault = (message: string): Violation[] => [{ rule: "allow", start, end: start + comment.length, message }];
      const [head = "", ...reason] = words.split(":");
      const rules = head.split(",").map((rule) => rule.trim());
      const unknown = rules.find((rule) => !ALLOWABLE.includes(rule));
      if (unknown !== undefined) {
        const cause =
          unknown === ""
            ? "This comment names no rule."
            : `"${unknown}" is not a rule.${didYouMean(unknown, ALLOWABLE)}`;
        return fault(`${cause} Write "strictproto-allow RULE: reason", with one of ${ALLOWABLE.join(", ")}.`);
      }
      if (reason.join("").trim() === "")
        return fault(`This comment needs a reason. Write "strictproto-allow ${rules.join(", ")}: why this is safe".`);

      // Comments may be stacked, so each is matched by the line of code that it speaks of.
      const line = source.lineOfCodeAfter(source.lineAt(start));
      const subjectOf = (violation: Violation): number =>
        violation.rule === "suppressed"
          ? source.lineOfCodeAfter(source.lineAt(violation.start))
          : source.lineAt(violation.start);
      const covered = violations.filter(
        (violation) =>
          rules.includes(violation.rule) && [source.lineAt(violation.start), subjectOf(violation)].includes(line),
      );
      for (const violation of covered) allowed.add(violation);
      const unused = rules.filter((rule) => !covered.some((violation) => violation.rule === rule));
      return unused.length > 0
        ? fault(`This comment is unused: the next line has no ${unused.join(" or ")} finding. Remove it.`)
        : [];
    },
  );
  return [...violations.filter((violation) => !allowed.has(violation)), ...faults];
}
