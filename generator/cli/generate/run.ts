import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { splitSet } from "../../load/descriptor-set.js";
import { findInputs, type Inputs, withOwnFolders } from "../../load/inputs.js";
import { compile, type Descriptors } from "../../load/load.js";
import { applyPlan, type Write } from "../../output/apply.js";
import type { Header } from "../../output/header.js";
import { type Plan, planOutput } from "../../output/plan.js";
import { shown } from "../../paths.js";
import { Progress } from "../progress.js";
import { count, warn } from "../report.js";
import type { Project } from "./project.js";

const MOST_LISTED = 20;

/** Returns the exit code. */
export async function runGenerate(project: Project, mode: "write" | "check"): Promise<number> {
  const { config, folder, out } = project;
  const progress = new Progress();
  try {
    const inputs = findInputs(project.input, project.include);
    progress.show(`Compiling ${count(inputs.sources.length + inputs.compiled.length, "schema")}…`);
    // The generator loads while protoc runs.
    const [descriptors, { generateFiles }] = await Promise.all([
      compile(inputs, config.protoc),
      import("../../generate.js"),
    ]);
    const onProgress = (done: number, total: number): void => progress.show(`Generating ${done} of ${total}…`);
    const { files, warnings } = await generateFiles(descriptors, config, { folder, onProgress });
    progress.show(`Writing ${count(files.length, "file")}…`);
    const plan = planOutput(out, files, otherRuns(inputs, descriptors));
    const sets = changedSet(config.descriptorSetOut, descriptors);
    if (mode === "write") applyPlan(plan, sets);
    progress.end();
    warn(warnings);
    if (mode === "check") return reportStale(plan, sets);
    const removed = plan.remove.length > 0 ? `, ${plan.remove.length} removed` : "";
    process.stdout.write(`${shown(out)}: ${count(files.length, "file")}, ${plan.write.length} written${removed}\n`);
    return 0;
  } finally {
    progress.end();
  }
}

/** A run on single files leaves the output of their neighbours alone, as long as those schemas exist. */
function otherRuns({ folders, includes, sources }: Inputs, { set }: Descriptors): (header: Header) => boolean {
  if (folders.length > 0) return () => false;
  const roots = withOwnFolders(includes, sources);
  const loaded = new Set(splitSet(set)?.map((file) => file.name));
  return ({ source }) =>
    source !== undefined && !loaded.has(source) && roots.some((root) => existsSync(join(root, source)));
}

function changedSet(path: string | undefined, { set }: Descriptors): Write[] {
  if (path === undefined) return [];
  const isCurrent = existsSync(path) && statSync(path).isFile() && readFileSync(path).equals(set);
  return isCurrent ? [] : [{ path, content: set }];
}

function reportStale({ out, write, remove }: Plan, sets: readonly Write[]): number {
  const lines = [
    ...[...write.map(({ path }) => join(out, path)), ...sets.map(({ path }) => path)].map(
      (path) => `${shown(path)}: ${existsSync(path) ? "out of date" : "missing"}`,
    ),
    ...remove.map((path) => `${shown(join(out, path))}: no longer generated`),
  ];
  if (lines.length === 0) {
    process.stdout.write(`${shown(out)} is up to date\n`);
    return 0;
  }
  const summary = `${count(lines.length, "stale file")}. Run \`strictproto generate\` without --check, and commit the result.`;
  process.stderr.write(`${[...lines.slice(0, MOST_LISTED), summary].join("\n")}\n`);
  return 1;
}
