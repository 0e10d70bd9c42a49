import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Header } from "../../generator/emit/header.js";
import { splitSet } from "../../generator/load/descriptor-set.js";
import { findInputs, type Inputs, withOwnFolders } from "../../generator/load/inputs.js";
import { compile, type Descriptors } from "../../generator/load/load.js";
import { planOutput } from "../../generator/output/plan.js";
import type { Write } from "../../support/write-files.js";
import { conclude } from "../conclude.js";
import { Progress } from "../progress.js";
import { count } from "../report.js";
import type { Project } from "./project.js";

/** Returns the exit code. */
export async function runGenerate(project: Project, mode: "write" | "check"): Promise<number> {
  const { config, folder, out } = project;
  const progress = new Progress();
  try {
    const inputs = findInputs(project.input, project.include, project.exclude);
    progress.show(`Compiling ${count(inputs.sources.length + inputs.compiled.length, "schema")}…`);
    // The generator loads while protoc runs.
    const [descriptors, { generateFiles }] = await Promise.all([
      compile(inputs, config.protoc),
      import("../../generator/generate.js"),
    ]);
    const onProgress = (done: number, total: number): void => progress.show(`Generating ${done} of ${total}…`);
    const { files, warnings } = await generateFiles(descriptors, config, { folder, onProgress });
    const plan = planOutput(out, files, otherRuns(inputs, descriptors));
    const others = changedSet(config.descriptorSetOut, descriptors);
    progress.end();
    return conclude(
      "generate",
      { plan, others, total: files.length, warnings: [...inputs.warnings, ...warnings] },
      mode,
    );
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
