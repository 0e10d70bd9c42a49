// `npm run bench:grpc [unary|stream]`. Client and server share this process, so its time and memory cover both.
import { setTimeout as sleep } from "node:timers/promises";
import { Project } from "../../support/project.ts";
import { listen, loadStacks, SCHEMA } from "./stacks.ts";

const ROUNDS = 41;
const CALLS = 250;
const MESSAGES = 1_000_000;
const MB = 2 ** 20;

const project = new Project({ "proto/bench.proto": SCHEMA });
await project.generate();
const stacks = await loadStacks(project.dir);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const line = (quantity) => ({ sku: `SKU-${quantity}`, quantity, price: 9.5 });

/** Calls for each second of the clock, and for each second of CPU time. */
async function rates(client, order, concurrency) {
  let left = CALLS;
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  async function work() {
    while (left-- > 0) if ((await client.echo(order)).id !== order.id) throw new Error("a wrong reply");
  }
  await Promise.all(Array.from({ length: concurrency }, work));
  const { user, system } = process.cpuUsage(cpu);
  return { clock: (CALLS * 1e3) / (performance.now() - start), cpu: (CALLS * 1e6) / (user + system) };
}

async function unary() {
  const sides = [await listen(stacks.strictproto), await listen(stacks["proto-loader"])];
  console.log("unary calls/s   at once  strictproto  proto-loader  ratio  ratio by CPU time");
  for (const lines of [0, 20]) {
    const common = { id: "order-1", lines: Array.from({ length: lines }, (_, index) => line(index)) };
    const orders = [1_700_000_000n, 1_700_000_000].map((placedAt) => ({ ...common, placedAt }));
    for (const concurrency of [1, 50]) {
      const rounds = [];
      // The sides take turns to go first, and the first rounds only warm up.
      for (let round = -12; round < ROUNDS; round++) {
        const pair = [];
        for (const side of round % 2 ? [0, 1] : [1, 0])
          pair[side] = await rates(sides[side].client, orders[side], concurrency);
        if (round >= 0) rounds.push(pair);
      }
      const rate = (side) => median(rounds.map((pair) => pair[side].clock)).toFixed(0);
      const ratio = (by) => median(rounds.map(([ours, peer]) => ours[by] / peer[by])).toFixed(2);
      const cells = [
        `${concurrency}`.padStart(7),
        rate(0).padStart(11),
        rate(1).padStart(12),
        ratio("clock").padStart(5),
      ];
      console.log([`${lines} lines`.padEnd(14), ...cells, ratio("cpu").padStart(17)].join("  "));
    }
  }
  for (const { stop } of sides) stop();
}

async function stream() {
  let [written, read, lead] = [0, 0, 0];
  const { client, stop } = await listen(stacks.strictproto, function* () {
    while (written < MESSAGES) yield line(written++);
  });
  const samples = [];
  const start = performance.now();
  for await (const { quantity } of client.flood(line(0))) {
    if (quantity !== read++) throw new Error(`message ${read} is out of order`);
    if (read % (MESSAGES / 10) !== 1) continue;
    // Long enough for a writer that nothing holds back to run far ahead.
    await sleep(1000);
    lead = Math.max(lead, written - read);
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    samples.push((heapUsed + external) / MB);
  }
  stop();
  const growth = Math.max(...samples) - samples[0];
  console.log(`\n${read} messages to a slow reader in ${((performance.now() - start) / 1000).toFixed(0)} s`);
  console.log(`the writer was at most ${lead} messages ahead`);
  console.log(`memory at each tenth, MB: ${samples.map((sample) => sample.toFixed(1)).join(" ")}`);
  if (read !== MESSAGES || growth > 8) throw new Error(`memory grew by ${growth.toFixed(1)} MB over ${read} messages`);
}

for (const [name, part] of Object.entries({ unary, stream })) if ((process.argv[2] ?? name) === name) await part();
