import { deepStrictEqual } from "node:assert";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createFileRegistry, fromBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { loadDescriptors } from "strictproto";
import { compile, LIBRARIES, OURS, STRIPPED, VIEWING } from "./libraries.ts";
import { geometricMean, printTable, ratio, upperQuartile, whole } from "./report.ts";
import { makeInputs, SCHEMA_ROOTS, WORKLOADS } from "./workloads.ts";

const WARM_UP_ROUNDS = 4;
const ROUNDS = 16;
/** Seeing the loaded messages survive, V8 would make all later ones in the old heap, which slows protobuf-es threefold. */
const WORKER_FLAGS = ["--expose-gc", "--no-allocation-site-pretenuring"];
/** Keeps glibc from handing freed results back to the kernel. Faulting them in again halves some rounds, by chance. */
const WORKER_ENV = { ...process.env, MALLOC_TRIM_THRESHOLD_: `${2 ** 30}`, MALLOC_MMAP_THRESHOLD_: `${2 ** 25}` };

const SCHEMAS = [...new Set(Object.values(WORKLOADS).map(({ schema }) => `${schema}.proto`))];
const ALL = { ...LIBRARIES, ...STRIPPED, ...VIEWING };

/** Generates each library's code for the workloads, into a folder with its name. */
export function prepare(project) {
  for (const [name, library] of Object.entries(ALL)) {
    library.generate(SCHEMA_ROOTS, SCHEMAS, project.path(name));
    compile(project.path(name));
    for (const [workload, subject] of Object.entries(WORKLOADS)) {
      project.write({ [`${name}/${workload}.adapter.js`]: library.adapter(subject) });
    }
  }
}

export async function startWorkers(project, workloads, clock) {
  const inputs = await makeInputs();
  const { set } = await loadDescriptors({ input: SCHEMAS, include: SCHEMA_ROOTS });
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));
  const workers = {};
  for (const name of Object.keys(ALL)) {
    const options = { execArgv: WORKER_FLAGS, env: WORKER_ENV, serialization: "advanced" };
    const child = fork(new URL("worker.js", import.meta.url), [project.path(name), clock], options);
    child.on("exit", (code) => code && process.exit(code));
    workers[name] = { ask: (request) => send(child, request), stop: () => child.disconnect() };
    for (const workload of workloads) {
      const written = await workers[name].ask({ task: "load", workload, inputs: inputs[workload] });
      const schema = registry.getMessage(WORKLOADS[workload].type);
      const meaning = (bytes) => toJson(schema, fromBinary(schema, bytes));
      // ts-proto leaves out proto2 fields that hold their default, so it is only asked to write something readable.
      const expected = name === "ts-proto" ? written : inputs[workload];
      deepStrictEqual(written.map(meaning), expected.map(meaning), `${name} changed the ${workload}`);
    }
  }
  return workers;
}

async function send(child, request) {
  child.send(request);
  return (await once(child, "message"))[0];
}

/** Messages per second, by library: the upper quartile of interleaved rounds, since other load only slows. */
async function race(workers, names, workload, operation) {
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      const rate = await workers[name].ask({ task: "round", workload, operation });
      if (round >= 0) rates[name].push(rate);
    }
  }
  return Object.fromEntries(names.map((name) => [name, upperQuartile(rates[name])]));
}

/** Prints a table, and returns its cells with our ratio to the fastest peer of each. */
export async function compare(title, workers, peers, workloads, operations) {
  const cells = [];
  for (const workload of workloads) {
    for (const operation of operations) {
      const rates = await race(workers, [OURS, ...peers], workload, operation);
      cells.push({ workload, operation, rates, lead: rates[OURS] / Math.max(...peers.map((peer) => rates[peer])) });
    }
  }
  const rows = cells.map(({ workload, operation, rates, lead }) => [
    `${workload}, ${operation}`,
    ...Object.values(rates).map(whole),
    ratio(lead),
  ]);
  const mean = [
    "geometric mean",
    ...[OURS, ...peers].map(() => ""),
    ratio(geometricMean(cells.map(({ lead }) => lead))),
  ];
  printTable(title, ["Messages per second", OURS, ...peers, "Ratio"], [...rows, mean]);
  return cells;
}

/** The peers decode `bytes` as views of the input, and we copy by default, so this is no race of like with like. */
export async function compareLargeBytes(workers) {
  const names = Object.keys({ ...LIBRARIES, ...VIEWING });
  const rows = [];
  for (const operation of ["encode", "decode"]) {
    rows.push([`uploads, ${operation}`, ...Object.values(await race(workers, names, "uploads", operation)).map(whole)]);
  }
  printTable("Large bytes", ["Messages per second", ...names], rows);
}

export async function measureMemory(workers) {
  const names = Object.keys(LIBRARIES);
  const sizes = [];
  for (const name of names) sizes.push(await workers[name].ask({ task: "memory", workload: "orders" }));
  printTable("Memory", ["Bytes", ...names], [["one decoded order", ...sizes.map(whole)]]);
}

export async function compareStripped(workers) {
  const names = Object.keys(STRIPPED);
  const rows = [];
  for (const operation of ["encode", "decode"]) {
    const rates = await race(workers, [OURS, ...names], "orders", operation);
    rows.push([`orders, ${operation}`, ...names.map((name) => ratio(rates[name] / rates[OURS]))]);
  }
  printTable("Speed with a strip flag", ["Over the default", ...names], rows);
}
