// Pipes 100 MB and then 1 GB through `strictproto decode`, and compares the peaks of its memory.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { cliPath, Project } from "../support/project.ts";

const MOST_GROWTH = 1.25;

const project = new Project({
  "order.proto": `syntax = "proto3";
    message Line { string sku = 1; uint32 quantity = 2; int64 cents = 3; string title = 4; }
    message Order { string id = 1; repeated Line lines = 2; map<string, string> labels = 3; }`,
  "peak.js": 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));',
});
const flags = ["--schema", "order.proto", "--type", "Order", "--framing", "varint"];
const orders = Array.from({ length: 1000 }, (_, order) => ({
  id: `order-${order}`,
  lines: Array.from({ length: 1 + (order % 8) }, (_, line) => ({
    sku: `sku-${order * line}`,
    quantity: line + 1,
    cents: order * 37,
    title: `Item ${line} of a catalogue, with a title of ordinary length`,
  })),
  labels: { channel: "web" },
}));
const block = project.cli(["encode", ...flags], {
  input: Buffer.from(JSON.stringify(orders)),
  encoding: "buffer",
}).stdout;

async function peakFor(megabytes) {
  const blocks = Math.ceil((megabytes * 1e6) / block.length);
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", "./peak.js", cliPath, "decode", ...flags], { cwd: project.dir });
  let lines = 0;
  child.stdout.on("data", (chunk) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  });
  const feeding = pipeline(Array(blocks).fill(block), child.stdin);
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close"), feeding]);
  if (status !== 0 || lines !== blocks * orders.length) throw new Error(`decode printed ${lines} lines: ${stderr}`);
  const [peak, seconds] = [Number(stderr) / 1024, (performance.now() - start) / 1000];
  console.log(
    `${megabytes} MB, ${lines} messages: peak ${peak.toFixed(0)} MiB, ${(megabytes / seconds).toFixed(0)} MB/s`,
  );
  return peak;
}

const small = await peakFor(100);
const growth = (await peakFor(1000)) / small;
console.log(`Ten times the data takes ${growth.toFixed(2)} times the memory.`);
if (!(growth <= MOST_GROWTH)) process.exitCode = 1;
