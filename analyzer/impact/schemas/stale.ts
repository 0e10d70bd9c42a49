// Tells whether the generated files on disk are those of today's schemas.
import { join } from "node:path";
import type { Config } from "../../../generator/config/schema.js";
import { generateFiles } from "../../../generator/generate.js";
import type { Descriptors } from "../../../generator/load/load.js";
import { type Plan, planOutput } from "../../../generator/output/plan.js";
import { InputError } from "../../../support/errors.js";
import { displayPath } from "../../../support/paths.js";

/** A warning, if `strictproto generate` would write anything. */
export async function staleWarnings(
  descriptors: Descriptors,
  config: Config,
  { folder, out }: { readonly folder: string; readonly out: string },
): Promise<string[]> {
  let plan: Plan;
  try {
    plan = planOutput(out, (await generateFiles(descriptors, config, { folder })).files);
  } catch (error) {
    // The verdicts on the wire still hold.
    if (!(error instanceof InputError)) throw error;
    return [`The generated files may be stale, and \`strictproto generate\` would fail: ${error.message}`];
  }
  const [first, ...others] = plan.write;
  if (first === undefined) return [];
  const which = `${displayPath(join(out, first.path))}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  return [`The generated files are stale (${which}), so places may be missing. Run \`strictproto generate\` first.`];
}
