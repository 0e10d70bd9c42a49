import { type Command, Option } from "commander";
import { collect } from "../flags.js";
import { count } from "../report.js";

interface CheckFlags {
  readonly project?: string[];
  readonly format: "pretty" | "json" | "github" | "sarif";
  readonly baseline?: string;
  readonly updateBaseline?: true;
}

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("find casts, `any` and other ways around the types of messages")
    .option(
      "-p, --project <tsconfig>",
      "a project to check, with its references (default: the nearest tsconfig.json)",
      collect,
    )
    .addOption(
      new Option("--format <format>", "how to print the findings")
        .choices(["pretty", "json", "github", "sarif"])
        .default("pretty"),
    )
    .option("--baseline <file>", "report only the findings that are not in this file")
    .option("--update-baseline", "write today's findings to the baseline")
    .addHelpText(
      "after",
      `
Examples:
  strictproto check
  strictproto check -p services/api -p services/worker --format github
  strictproto check --baseline strictproto-baseline.json --update-baseline

To accept one finding, write above its line:  // strictproto-allow RULE: reason`,
    )
    .action(runCheck);
}

async function runCheck({ project, format, baseline, updateBaseline }: CheckFlags): Promise<void> {
  const { check } = await import("../../analyzer/check/check.js");
  const { FORMATS } = await import("../check/formats.js");
  const { ok, findings, errors, baselined, mended } = await check({ projects: project, baseline, updateBaseline });
  process.exitCode = ok ? 0 : 1;
  // An empty report would read as a clean one.
  if (ok || findings.length > 0) process.stdout.write(FORMATS[format](findings));
  for (const error of errors) process.stderr.write(`error: ${error}\n`);
  if (errors.length > 0) return;

  const known = baselined > 0 ? `, and ${baselined} in the baseline` : "";
  const summary = updateBaseline
    ? `Wrote ${count(baselined, "finding")} to ${baseline}.`
    : `${ok ? "No findings" : count(findings.length, "finding")}${known}.`;
  const advice = mended > 0 ? ` Run with --update-baseline to drop ${count(mended, "mended finding")} from it.` : "";
  (format === "pretty" ? process.stdout : process.stderr).write(`${summary}${advice}\n`);
}
