// What our server and our client still hold after garbage collection, as the work goes on.
import { setTimeout as sleep } from "node:timers/promises";
import { credentials } from "@grpc/grpc-js";
import { grpcTransport } from "strictproto/grpc";
import { connectTransport } from "strictproto/http";
import { createClient } from "strictproto/runtime";
import { printTable } from "../peers/report.ts";
import { runMany, startServer } from "./stacks.ts";

const [CALLS, MESSAGES, SAMPLES] = [100_000, 1_000_000, 5];

/** Node closes an HTTP/2 connection on which about 1,000 streams were reset in quick succession. */
const CALLS_PER_CLIENT = 5000;

/** Between any two samples. A leak of 50 bytes for each call, or of 5 for each message, would exceed it. */
const LARGEST_GROWTH = 4e6;

/** All calls share one signal, as those of a long-lived page do. One in ten is a stream that is cancelled. */
async function manyCalls(withClient, sample) {
  const { signal } = new AbortController();
  async function call(client, index) {
    if (index % 10 > 0) await client.greet({ name: "Ada", count: 0 }, { signal, timeoutMs: 600_000 });
    else for await (const _ of client.repeat({ name: "Ada", count: 0 }, { signal })) break;
  }
  for (let done = CALLS_PER_CLIENT; done <= CALLS; done += CALLS_PER_CLIENT) {
    await withClient(async (client) => {
      await runMany(CALLS_PER_CLIENT, 16, (index) => call(client, index));
      if (done % (CALLS / SAMPLES) === 0) await sample();
    });
  }
}

/** The server could send all 100 MB while the reader pauses. */
function slowReader(withClient, sample) {
  return withClient(async (client) => {
    let count = 0;
    for await (const _ of client.repeat({ name: "x".repeat(100), count: MESSAGES })) {
      if (count++ % (MESSAGES / SAMPLES) === 1000) await sleep(2000).then(sample);
    }
    if (count !== MESSAGES) throw new Error(`${count} of ${MESSAGES} messages arrived`);
  });
}

async function heldHere() {
  // `fetch` frees a part of each call in finalizers, which run between collections.
  for (let round = 0; round < 3; round++) await sleep(50, globalThis.gc());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export async function measureMemory(project) {
  const server = await startServer(project, "strictproto");
  const direct = { "grpc.enable_http_proxy": 0 };
  const transports = {
    Connect: () => connectTransport(`http://127.0.0.1:${server.ports.http1}`),
    gRPC: () => grpcTransport(`127.0.0.1:${server.ports.http2}`, credentials.createInsecure(), direct),
  };
  const { Greeter } = await project.import("strictproto/greet.pb.js");
  const series = [];
  for (const [work, run] of Object.entries({ "100,000 calls": manyCalls, "a million messages": slowReader })) {
    for (const [protocol, open] of Object.entries(transports)) {
      const [onServer, onClient] = [[], []];
      const withClient = async (use) => {
        const transport = open();
        await use(createClient(Greeter, transport));
        transport.close?.();
      };
      await run(withClient, async () => {
        onClient.push(await heldHere());
        onServer.push((await server.ask("memory")).held);
      });
      series.push([`${work}, ${protocol}: server`, onServer], [`${work}, ${protocol}: client`, onClient]);
    }
  }
  server.stop();
  printTable(
    "Megabytes held, in heap and buffers, at each fifth of the work",
    ["", ...Array.from({ length: SAMPLES }, (_, index) => index + 1)],
    series.map(([name, held]) => [name, ...held.map((bytes) => (bytes / 1e6).toFixed(1))]),
  );
  return series.every(([, held]) => Math.max(...held) - Math.min(...held) <= LARGEST_GROWTH);
}
