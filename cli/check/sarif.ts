import { createRequire } from "node:module";
import { type Finding, RULES } from "../../analyzer/check/findings/finding.js";

export function sarif(findings: readonly Finding[]): string {
  const { version } = createRequire(import.meta.url)("strictproto/package.json");
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const results = findings.map(({ rule, file, line, column, endColumn, message, code }) => ({
    ruleId: rule,
    ruleIndex: rules.findIndex(({ id }) => id === rule),
    level: "error",
    message: { text: message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/") },
          region: { startLine: line, startColumn: column, endColumn },
          contextRegion: { startLine: line, snippet: { text: code } },
        },
      },
    ],
  }));
  const run = { tool: { driver: { name: "strictproto", version, rules } }, columnKind: "utf16CodeUnits", results };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
