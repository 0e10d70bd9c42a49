// Generates `strictproto/wkt` with the built generator: `npm run wkt`.
import { fileURLToPath } from "node:url";
import { generate, loadDescriptors } from "strictproto";
import { headerLine } from "../dist/generator/emit/header.js";
import { BUNDLED_INCLUDE } from "../dist/generator/load/bundled.js";
import { applyPlan } from "../dist/generator/output/apply.js";
import { planOutput } from "../dist/generator/output/plan.js";

export const out = fileURLToPath(new URL("../runtime/wkt", import.meta.url));

export async function generateWellKnownTypes() {
  const descriptors = await loadDescriptors({ input: BUNDLED_INCLUDE });
  const runtime = fileURLToPath(new URL("../runtime", import.meta.url));
  const { files } = await generate(descriptors, { out, runtime, wellKnownTypes: "generate" });
  const path = "types.pb.ts";
  const exports = files.map((file) => `export * from "./${file.path.replace(/\.ts$/, ".js")}";\n`);
  return [...files, { path, text: `${headerLine({ path })}\n\n${exports.join("")}` }];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) applyPlan(planOutput(out, await generateWellKnownTypes()));
