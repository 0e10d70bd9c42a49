// One library's process. It runs one round at a time, when asked, so that rounds of all libraries interleave.
const [folder, clock] = process.argv.slice(2);
const ROUND_MS = 60;

const now = clock === "cpu" ? cpuMs : () => performance.now();
const cells = new Map();
// Results stay reachable, so that no engine can skip making them.
globalThis.results = [];

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const tasks = {
  /** Returns the inputs as this library writes them again, so that they can be checked. */
  async load({ workload, inputs }) {
    const calls = await import(`${folder}/${workload}.adapter.js`);
    const decode = inputs.map((bytes) => Buffer.from(bytes));
    const encode = decode.map((bytes) => calls.decode(bytes));
    const fromJson = calls.toJson && encode.map((message) => calls.toJson(message));
    cells.set(workload, { calls, inputs: { decode, encode, toJson: encode, fromJson } });
    return encode.map((message) => new Uint8Array(calls.encode(message)));
  },

  /** Returns messages per second. */
  round({ workload, operation }) {
    const { calls, inputs } = cells.get(workload);
    const [call, values] = [calls[operation], inputs[operation]];
    const { results } = globalThis;
    const start = now();
    let done = 0;
    for (let passes = 1; now() - start < ROUND_MS; passes = Math.ceil(passes * 1.3)) {
      for (let pass = 0; pass < passes; pass++) {
        for (let index = 0; index < values.length; index++) results[index] = call(values[index]);
      }
      done += passes * values.length;
    }
    return (done * 1000) / (now() - start);
  },

  /** Returns the bytes that one decoded message keeps alive. */
  memory({ workload }) {
    const { calls, inputs } = cells.get(workload);
    const used = () => {
      // Buffers and old code take more than one collection to go.
      for (let pass = 0; pass < 10; pass++) globalThis.gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return heapUsed + arrayBuffers;
    };
    const before = used();
    const kept = Array.from({ length: 50_000 }, (_, index) =>
      calls.decode(inputs.decode[index % inputs.decode.length]),
    );
    return (used() - before) / kept.length;
  },
};

process.on("message", async ({ task, ...parameters }) => process.send(await tasks[task](parameters)));
