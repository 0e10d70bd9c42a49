// Prints the result of `impact` as a comment for a pull request.
// Whoever opens the pull request writes the schemas, so all text from them, and from the code, goes into code spans.
// In there it can be no markup, no HTML, no link and no mention.
import type { ImpactEntry } from "../../analyzer/impact/impact.js";
import { repositoryPath, repositoryRoot } from "../check/repository-path.js";
import { count } from "../report.js";
import { BREAKS, excerptOf, MEANINGS, printable, type Report, summaryOf } from "./wording.js";

/** GitHub refuses a comment of more than 65,536 characters. */
const MAX_LENGTH = 60_000;
const MAX_SPAN = 500;
const MOST_PLACES = 30;
const MOST_WARNINGS = 10;

export function markdown(report: Report): string {
  const { entries, warnings } = report;
  const kinds = new Set<string>(entries.flatMap(({ places }) => places.map(({ kind }) => kind)));
  const legend = Object.entries(MEANINGS).flatMap(([kind, meaning]) =>
    kinds.has(kind) ? [`- **${kind}**: ${meaning}`] : [],
  );
  const blocks = [
    "## Schema changes",
    summaryOf(report, span),
    ...warnings.slice(0, MOST_WARNINGS).map((warning) => `> **Warning:** ${span(warning)}`),
    ...(warnings.length > MOST_WARNINGS ? [`> And ${count(warnings.length - MOST_WARNINGS, "more warning")}.`] : []),
  ];
  const root = repositoryRoot();
  let length = blocks.join("\n\n").length;
  // What breaks data comes first, then what touches code, so that it is never what is left out.
  const rank = ({ breaksWire, places }: ImpactEntry): number => (breaksWire ? 0 : places.length > 0 ? 1 : 2);
  for (const [index, entry] of entries.toSorted((a, b) => rank(a) - rank(b)).entries()) {
    const section = sectionOf(entry, root);
    length += section.length + 2;
    if (length > MAX_LENGTH) {
      blocks.push(
        `There is no room for ${count(entries.length - index, "more change")}. Run \`strictproto impact\` to see all.`,
      );
      break;
    }
    blocks.push(section);
  }
  return `${[...blocks, ...(legend.length > 0 ? ["---", legend.join("\n")] : [])].join("\n\n")}\n`;
}

function sectionOf({ change, element, description, breaksWire, places }: ImpactEntry, root: string): string {
  const items = places.slice(0, MOST_PLACES).map(({ kind, file, line, column, code }) => {
    return `- **${kind}** ${span(`${repositoryPath(file, root)}:${line}:${column}`)} ${span(excerptOf(code))}`;
  });
  if (places.length > MOST_PLACES) items.push(`- and ${count(places.length - MOST_PLACES, "more place")}`);
  const heading = `### ${span(element)} ${change}${breaksWire ? `: **${BREAKS}**` : ""}`;
  return [heading, prose(description), ...(items.length > 0 ? [items.join("\n")] : [])].join("\n\n");
}

/** Plain words stay as they are. A quoted string, and any word with a sign that Markdown could read, becomes a span. */
function prose(text: string): string {
  return printable(text).replace(/(?:"(?:[^"\\]|\\.)*"|\S)+/g, (token) => {
    const [, word = "", punctuation = ""] = /^(.*?)([.,:]?)$/s.exec(token) ?? [];
    return /^([A-Za-z\d']*|=)$/.test(word) ? token : span(word) + punctuation;
  });
}

/** A code span whose fence is longer than any run of backticks in it. */
function span(text: string): string {
  const content = printable(text.length > MAX_SPAN ? `${text.slice(0, MAX_SPAN)}…` : text);
  const longest = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  const space = longest > 0 || content === "" ? " " : "";
  return fence + space + content + space + fence;
}
