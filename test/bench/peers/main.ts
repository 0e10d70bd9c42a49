// npm run bench -- [binary json memory strip bundle generation scale] [--only orders,tiles] [--cpu] [--chart FILE]
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { Project } from "../../support/project.ts";
import { measureBundles } from "./bundle.ts";
import { drawChart } from "./chart.ts";
import { compare, compareLargeBytes, compareStripped, measureMemory, prepare, startWorkers } from "./codec.ts";
import { measureGeneration, measureScale } from "./generation.ts";
import { WORKLOADS } from "./workloads.ts";

const PARTS = ["binary", "json", "memory", "strip", "bundle", "generation", "scale"];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, cpu: { type: "boolean" }, chart: { type: "string" } },
});
const workloads = values.only?.split(",") ?? Object.keys(WORKLOADS);
const strangers = [
  ...positionals.filter((part) => !PARTS.includes(part)),
  ...workloads.filter((name) => !WORKLOADS[name]),
];
if (strangers.length > 0) throw new Error(`No such part or workload: ${strangers.join(", ")}`);
const wants = (...parts) => positionals.length === 0 || parts.some((part) => positionals.includes(part));

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
const project = new Project();
if (wants("binary", "json", "memory", "strip", "bundle")) prepare(project);
if (wants("binary", "json", "memory", "strip")) {
  const workers = await startWorkers(project, workloads, values.cpu ? "cpu" : "wall");
  if (wants("binary")) {
    const cells = await compare(
      "Binary",
      workers,
      ["protobufjs", "ts-proto", "protobuf-es"],
      workloads.filter((name) => name !== "uploads"),
      ["encode", "decode"],
    );
    if (values.chart) writeFileSync(values.chart, drawChart(cells));
    if (workloads.includes("uploads")) await compareLargeBytes(workers);
  }
  if (wants("json")) await compare("JSON", workers, ["protobuf-es"], workloads, ["toJson", "fromJson"]);
  if (wants("memory") && workloads.includes("orders")) await measureMemory(workers);
  if (wants("strip") && workloads.includes("orders")) await compareStripped(workers);
  for (const worker of Object.values(workers)) worker.stop();
}
if (wants("bundle")) measureBundles(project);
if (wants("generation")) await measureGeneration(project);
if (wants("scale")) measureScale(project);
