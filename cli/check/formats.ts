import { styleText } from "node:util";
import type { Finding } from "../../analyzer/check/findings/finding.js";
import { annotation } from "./github.js";

/** A long line, as in a bundle, is cut to this around the finding. */
const MAX_WIDTH = 160;

/** Each format gives the text for standard output. SARIF is apart, since it also records errors and warnings. */
export const FORMATS = { pretty, json, github } satisfies Record<string, (findings: readonly Finding[]) => string>;

function pretty(findings: readonly Finding[]): string {
  const paint = (style: "bold" | "red" | "dim", text: string): string =>
    process.stdout.hasColors?.() ? styleText(style, text) : text;
  const blocks = findings.map(({ file, line, column, endColumn, rule, message, code }) => {
    const from = endColumn > MAX_WIDTH ? Math.max(0, column - MAX_WIDTH / 4) : 0;
    const excerpt = code.slice(from, from + MAX_WIDTH);
    const indent = excerpt.slice(0, column - 1 - from).replace(/[^\t]/g, " ");
    const marks = "~".repeat(Math.max(1, Math.min(endColumn - column, excerpt.length - indent.length)));
    const sentences = message.split(/(?<=[.?]) (?=[A-Z])/).map((sentence) => `  ${sentence}`);
    return [
      `${paint("bold", `${file}:${line}:${column}`)} ${paint("red", rule)}`,
      `  ${paint("dim", `${line} |`)} ${excerpt}`,
      `  ${paint("dim", `${" ".repeat(String(line).length)} |`)} ${indent}${paint("red", marks)}`,
      ...sentences,
      "\n",
    ].join("\n");
  });
  return blocks.join("");
}

function json(findings: readonly Finding[]): string {
  const plain = findings.map(({ rule, file, line, column, message }) => ({ rule, file, line, column, message }));
  return `${JSON.stringify(plain, undefined, 2)}\n`;
}

function github(findings: readonly Finding[]): string {
  return findings
    .map((finding) => annotation({ ...finding, level: "error", title: `strictproto ${finding.rule}` }))
    .join("");
}
