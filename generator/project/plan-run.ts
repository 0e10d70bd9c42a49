// One run from start to finish, short of writing: finds and compiles the schemas, generates, and compares with `out`.
import { findInputs } from "../load/inputs.js";
import { compile } from "../load/load.js";
import { filesIn } from "../output/existing.js";
import { planOutput } from "../output/plan.js";
import type { PlannedRun, Project, RunProgress } from "./project.js";

/** Throws an `InputError` for bad schemas or settings, and for a file in `out` that is in the way. */
export async function planRun(project: Project, progress?: RunProgress): Promise<PlannedRun> {
  const { config, folder, out } = project;
  const inputs = findInputs(project.input, project.include, project.exclude);
  progress?.compiling(inputs.sources.length + inputs.compiled.length);
  const mayHaveNeighbours = inputs.folders.length === 0 && (project.configuredInput?.length || filesIn(out).length > 0);
  if (mayHaveNeighbours) return (await import("./partial-run.js")).planPartialRun(project, inputs, progress);
  // The generator loads while protoc runs.
  const [descriptors, { generateFiles }] = await Promise.all([
    compile(inputs, config.protoc),
    import("../generate.js"),
  ]);
  const { files, warnings } = await generateFiles(descriptors, config, { folder, onProgress: progress?.generating });
  return {
    plan: planOutput(out, files),
    descriptorSet: descriptors.set,
    total: files.length,
    warnings: [...inputs.warnings, ...warnings],
  };
}
