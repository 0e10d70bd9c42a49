// SARIF 2.1.0, the format that GitHub's code scanning and other dashboards read.
import { createRequire } from "node:module";
import { type Finding, RULES } from "../../analyzer/check/findings/finding.js";
import { repositoryPath, repositoryRoot } from "./repository-path.js";

/** With `errors`, the log says that the run failed, so that nobody takes its few results for a clean project. */
export function sarif(findings: readonly Finding[], errors: readonly string[], warnings: readonly string[]): string {
  const { version } = createRequire(import.meta.url)("strictproto/package.json");
  const root = repositoryRoot();
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const results = findings.map(({ rule, file, line, column, endColumn, message, code }) => ({
    ruleId: rule,
    ruleIndex: rules.findIndex(({ id }) => id === rule),
    level: "error",
    message: messageOf(message),
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: repositoryPath(file, root).split("/").map(encodeURIComponent).join("/") },
          region: { startLine: line, startColumn: column, endColumn },
          contextRegion: { startLine: line, snippet: { text: code } },
        },
      },
    ],
  }));
  const toolExecutionNotifications = [
    ...errors.map((text) => ({ level: "error", message: messageOf(text) })),
    ...warnings.map((text) => ({ level: "warning", message: messageOf(text) })),
  ];
  const run = {
    tool: { driver: { name: "strictproto", version, rules } },
    invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

/** In SARIF, `{0}` is a placeholder, and a brace that is meant as text is doubled. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&") };
}
