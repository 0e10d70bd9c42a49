// `// strictproto-allow RULE: reason` silences the next line.
import type { Node } from "typescript/ast";
import { didYouMean } from "../../../support/suggest.js";
import { type Flaw, RULES } from "./finding.js";
import type { SourceText } from "./source-text.js";
import { commentsMatching } from "../syntax/comments.js";

const ALLOW = /\/[/*]+[ \t]*strictproto-allow(?![\w-])(.*?)(?:\*\/|$)/gm;
const ALLOWABLE = Object.keys(RULES).filter((rule) => rule !== "allow");

/** Takes out the flaws that are allowed, and adds one for each comment that is at fault itself. */
export function applyAllowances(flaws: readonly Flaw[], source: SourceText, file?: Node): Flaw[] {
  if (!source.text.includes("strictproto-allow")) return [...flaws];
  const allowed = new Set<Flaw>();
  const faults = commentsMatching(ALLOW, source.text, file).flatMap(
    ({ 0: comment, 1: words = "", index: start }): Flaw[] => {
      const fault = (message: string): Flaw[] => [{ rule: "allow", start, end: start + comment.length, message }];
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
      const subjectOf = (flaw: Flaw): number =>
        flaw.rule === "suppressed" ? source.lineOfCodeAfter(source.lineAt(flaw.start)) : source.lineAt(flaw.start);
      const covered = flaws.filter(
        (flaw) => rules.includes(flaw.rule) && [source.lineAt(flaw.start), subjectOf(flaw)].includes(line),
      );
      for (const flaw of covered) allowed.add(flaw);
      const unused = rules.filter((rule) => !covered.some((flaw) => flaw.rule === rule));
      return unused.length > 0
        ? fault(`This comment is unused: the next line has no ${unused.join(" or ")} finding. Remove it.`)
        : [];
    },
  );
  return [...flaws.filter((flaw) => !allowed.has(flaw)), ...faults];
}
