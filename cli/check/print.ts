// Prints the result of `check`: the findings to standard output, and errors and warnings to standard error.
import type { CheckResult } from "../../analyzer/check/check.js";
import { messageOf } from "../../support/errors.js";
import { count, warn } from "../report.js";
import { FORMATS } from "./formats.js";
import { sarif } from "./sarif.js";

export interface PrintOptions {
  readonly format: keyof typeof FORMATS | "sarif";
  readonly baseline?: string;
  readonly updateBaseline?: true;
}

export function printResult(result: CheckResult, options: PrintOptions): void {
  const { ok, findings, errors, unexamined = [] } = result;
  const { format } = options;
  const warnings = unexamined.map(describeUnexamined);
  if (format === "sarif") process.stdout.write(sarif(findings, errors, warnings));
  // In the other formats, an empty report after an error would read as a clean one.
  else if (ok || findings.length > 0) process.stdout.write(FORMATS[format](findings));
  warn(warnings);
  for (const error of errors) process.stderr.write(`error: ${error}\n`);
  if (errors.length === 0) (format === "pretty" ? process.stdout : process.stderr).write(summaryOf(result, options));
}

/** Records a run that could not start, such as on a broken tsconfig, in the one format that has a place for it. */
export function printFailure(error: unknown, { format }: PrintOptions): void {
  if (format === "sarif") process.stdout.write(sarif([], [messageOf(error)], []));
}

function describeUnexamined(file: string): string {
  const reason = /\.(svelte|vue|astro)$/.test(file)
    ? "check reads only TypeScript and JavaScript files"
    : "it is in none of the projects. Add it to a tsconfig, or name its own with -p";
  return `${file} imports generated code, but was not examined: ${reason}.`;
}

function summaryOf(
  { ok, findings, baselined, mended }: CheckResult,
  { baseline, updateBaseline }: PrintOptions,
): string {
  const known = baselined > 0 ? `, and ${baselined} in the baseline` : "";
  const summary = updateBaseline
    ? `Wrote ${count(baselined, "finding")} to ${baseline}.`
    : `${ok ? "No findings" : count(findings.length, "finding")}${known}.`;
  const advice = mended > 0 ? ` Run with --update-baseline to drop ${count(mended, "mended finding")} from it.` : "";
  return `${summary}${advice}\n`;
}
