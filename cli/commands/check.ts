import { type Command, Option } from "commander";
import type { CheckOptions } from "../../analyzer/check/check.js";
import { UsageError } from "../../support/errors.js";
import type { PrintOptions } from "../check/print.js";
import { collect } from "../flags.js";
import { report } from "../report.js";

interface CheckFlags extends PrintOptions {
  readonly project?: string[];
  readonly tests?: string[];
  readonly watch?: true;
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
    .option(
      "--tests <glob>",
      "test files, where defaults are allowed (default: *.test.*, *.spec.*, test folders)",
      collect,
    )
    .addOption(new Option("-w, --watch", "check again after each change").conflicts("updateBaseline"))
    .addHelpText(
      "after",
      `
Examples:
  strictproto check
  strictproto check --watch
  strictproto check -p services/api -p services/worker --format github
  strictproto check --baseline strictproto-baseline.json --update-baseline

To accept one finding, write above its line:  // strictproto-allow RULE: reason`,
    )
    .action(runCheck);
}

async function runCheck(flags: CheckFlags): Promise<void> {
  const { project: projects, baseline, updateBaseline, tests } = flags;
  const options = { projects, baseline, updateBaseline, tests };
  if (flags.watch) return runWatch(options, flags);
  const { check } = await import("../../analyzer/check/check.js");
  const { printFailure, printResult } = await import("../check/print.js");
  const result = await check(options).catch((error: unknown) => {
    if (!(error instanceof UsageError)) printFailure(error, flags);
    throw error;
  });
  process.exitCode = result.ok ? 0 : 1;
  printResult(result, flags);
}

async function runWatch(options: CheckOptions, flags: CheckFlags): Promise<never> {
  const { watchCheck } = await import("../../analyzer/check/watch.js");
  const { printFailure, printResult } = await import("../check/print.js");
  const isPretty = flags.format === "pretty";
  const printRun = (print: () => void): void => {
    if (isPretty && process.stdout.isTTY) console.clear();
    print();
    (isPretty ? process.stdout : process.stderr).write("Watching for changes. Press Ctrl-C to stop.\n");
  };
  return watchCheck(options, {
    onResult: (result) => printRun(() => printResult(result, flags)),
    onError: (error) =>
      printRun(() => {
        printFailure(error, flags);
        report(error);
      }),
  });
}
