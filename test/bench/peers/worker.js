// One library's process. It runs one round at a time, when asked, so that rounds of all libraries interleave.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const [folder] = process.argv.slice(2);
const cells = new Map();
// The last few results stay reachable, so that no engine can skip making them.
const KEPT = 8;
globalThis.results = [];

const tasks = {
  /** Returns the inputs as this library writes them again, so that they can be checked. */
  async load({ workload, inputs }) {
    const calls = await import(`${folder}/${workload}.adapter.js`);
    const decode = inputs.map((bytes) => Buffer.from(bytes));
    cells.set(workload, { calls, decode });
    return decode.map((bytes) => new Uint8Array(calls.encode(calls.decode(bytes))));
  },

  /** Returns messages per second. */
  round({ workload, operation, ms }) {
    const cell = cells.get(workload);
    cell[operation] ??= inputsFor(cell, operation);
    const [call, values] = [cell.calls[operation], cell[operation]];
    const { results } = globalThis;
    const start = performance.now();
    let done = 0;
    for (let passes = 1; performance.now() - start < ms; passes = Math.ceil(passes * 1.1)) {
      for (let pass = 0; pass < passes; pass++) {
        for (let index = 0; index < values.length; index++) results[index % KEPT] = call(values[index]);
      }
      done += passes * values.length;
    }
    return (done * 1000) / (performance.now() - start);
  },

  /** Returns the bytes that one decoded message keeps alive. No timed round runs in a process that has done this. */
  memory({ workload }) {
    const { calls, decode } = cells.get(workload);
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const used = () => {
      // Buffers and old code take more than one collection to go.
      for (let pass = 0; pass < 10; pass++) collect();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return heapUsed + arrayBuffers;
    };
    const before = used();
    const kept = Array.from({ length: 50_000 }, (_, index) => calls.decode(decode[index % decode.length]));
    return (used() - before) / kept.length;
  },
};

/**
 * Made only when they are needed, and after the workload's decoding was timed. When V8 sees decoded messages survive, it
 * makes later ones in the old heap, which slows decoding by chance, and protobuf-es's most.
 */
function inputsFor({ calls, decode }, operation) {
  const messages = decode.map((bytes) => calls.decode(bytes));
  return operation === "fromJson" ? messages.map((message) => calls.toJson(message)) : messages;
}

process.on("message", async ({ task, ...parameters }) => process.send(await tasks[task](parameters)));
