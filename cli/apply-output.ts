import { existsSync } from "node:fs";
import { join } from "node:path";
import { applyPlan } from "../generator/output/apply.js";
import type { Plan } from "../generator/output/plan.js";
import { displayPath } from "../support/paths.js";
import type { Write } from "../support/write-files.js";
import { count, warn } from "./report.js";

const MOST_LISTED = 20;

/** What `generate` or `derive` has made, before it is written. */
export interface Outcome {
  readonly plan: Plan;
  /** What has to be written outside `out`. */
  readonly others?: readonly Write[];
  /** How many files the output has, changed or not. */
  readonly total: number;
  readonly warnings: readonly string[];
}

/** Writes the output or only checks it, says what came of that, and returns the exit code. */
export function applyOutput(
  command: string,
  { plan, others = [], total, warnings }: Outcome,
  mode: "write" | "check",
): number {
  const { out, write, remove } = plan;
  warn(warnings);
  if (mode === "write") {
    applyPlan(plan, others);
    const removed = remove.length > 0 ? `, ${remove.length} removed` : "";
    process.stdout.write(`${displayPath(out)}: ${count(total, "file")}, ${write.length} written${removed}\n`);
    return 0;
  }
  const changed = [...write.map(({ path }) => join(out, path)), ...others.map(({ path }) => path)];
  const lines = [
    ...changed.map((path) => `${displayPath(path)}: ${existsSync(path) ? "out of date" : "missing"}`),
    ...remove.map((path) => `${displayPath(join(out, path))}: no longer generated`),
  ];
  if (lines.length === 0) {
    process.stdout.write(`${displayPath(out)} is up to date\n`);
    return 0;
  }
  const summary = `${count(lines.length, "stale file")}. Run \`strictproto ${command}\` without --check, and commit the result.`;
  process.stderr.write(`${[...lines.slice(0, MOST_LISTED), summary].join("\n")}\n`);
  return 1;
}
