// npm run bench -- [PART...] [--only orders,tiles] [--update]
// `--update` writes the tables of this run, and the chart, into docs/performance.md.
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Project, root } from "../../support/project.ts";
import { measureWideSchemas } from "../compile/wide.ts";
import { measureBundles } from "./bundle.ts";
import { drawChart } from "./chart.ts";
import { compareBinary, compareJson, compareStripped, measureMemory, prepare } from "./codec.ts";
import { measureGeneration, measureScale } from "./generation.ts";
import { updateTables } from "./report.ts";
import { WORKLOADS } from "./workloads.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, update: { type: "boolean" } },
});
const workloads = values.only?.split(",") ?? Object.keys(WORKLOADS);
const project = new Project();

let isPrepared = false;
/** For the parts that need each library's code for the workloads. */
const withCodecs = (measure) => () => {
  if (!isPrepared) prepare(project);
  isPrepared = true;
  return measure(project, workloads);
};

const PARTS = {
  binary: withCodecs(async () => {
    const cells = await compareBinary(project, workloads);
    if (values.update) writeFileSync(join(root, "docs/performance.svg"), drawChart(cells));
  }),
  json: withCodecs(compareJson),
  memory: withCodecs(measureMemory),
  bundle: withCodecs(measureBundles),
  wide: () => measureWideSchemas(project),
  generation: () => measureGeneration(project),
  strip: withCodecs(compareStripped),
  scale: () => measureScale(project),
};
/** These compare with no peer, and run only when they are named. */
const BY_NAME_ONLY = ["strip", "scale"];

const unknown = [
  ...positionals.filter((part) => !Object.hasOwn(PARTS, part)),
  ...workloads.filter((name) => !Object.hasOwn(WORKLOADS, name)),
];
if (unknown.length > 0) {
  const [parts, names] = [PARTS, WORKLOADS].map((table) => Object.keys(table).join(", "));
  console.error(`No such part or workload: ${unknown.join(", ")}.\nParts: ${parts}.\nWorkloads: ${names}.`);
  process.exit(2);
}
if (values.update && values.only) {
  console.error("--update needs every workload, so it cannot go with --only.");
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
const chosen = positionals.length > 0 ? positionals : Object.keys(PARTS).filter((part) => !BY_NAME_ONLY.includes(part));
for (const part of chosen) await PARTS[part]();
if (values.update) updateTables(join(root, "docs/performance.md"));
