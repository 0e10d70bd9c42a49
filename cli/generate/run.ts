import { existsSync, readFileSync, statSync } from "node:fs";
import { planRun } from "../../generator/project/plan-run.js";
import type { Project } from "../../generator/project/project.js";
import type { Write } from "../../support/write-files.js";
import { applyOutput } from "../apply-output.js";
import { Progress } from "../progress.js";
import { count } from "../report.js";

/** Returns the exit code. */
export async function runGenerate(project: Project, mode: "write" | "check"): Promise<number> {
  const progress = new Progress();
  const { descriptorSet, ...outcome } = await planRun(project, {
    compiling: (schemas) => progress.show(`Compiling ${count(schemas, "schema")}…`),
    generating: (done, total) => progress.show(`Generating ${done} of ${total}…`),
  }).finally(() => progress.end());
  const others = changedSet(project.config.descriptorSetOut, descriptorSet);
  return applyOutput("generate", { ...outcome, others }, mode);
}

function changedSet(path: string | undefined, set: Uint8Array | undefined): Write[] {
  if (path === undefined || set === undefined) return [];
  const isCurrent = existsSync(path) && statSync(path).isFile() && readFileSync(path).equals(set);
  return isCurrent ? [] : [{ path, content: set }];
}
