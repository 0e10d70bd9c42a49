// Races the libraries' codecs. Each runs in a process of its own, on plain Node without flags.
import { deepStrictEqual } from "node:assert";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createFileRegistry, fromBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { loadDescriptors } from "strictproto";
import { compile, LIBRARIES, OURS, STRIPPED, VIEWING } from "./libraries.ts";
import { geometricMean, median, printTable, ratio, whole } from "./report.ts";
import { makeInputs, SCHEMA_ROOTS, WORKLOADS } from "./workloads.ts";

const WARM_UP_MS = 250;
/** Short, so that the rounds of one pair see the same load on the machine. */
const ROUND_MS = 25;
const ROUNDS = 21;

const SCHEMAS = [...new Set(Object.values(WORKLOADS).map(({ schema }) => `${schema}.proto`))];
const ALL = { ...LIBRARIES, ...STRIPPED, ...VIEWING };
const PEERS = Object.keys(LIBRARIES).filter((name) => name !== OURS);

/** Generates each library's code for the workloads, into a folder with its name. */
export function prepare(project, names = Object.keys(ALL)) {
  for (const name of names) {
    ALL[name].generate(SCHEMA_ROOTS, SCHEMAS, project.path(name));
    compile(project.path(name));
    for (const [workload, subject] of Object.entries(WORKLOADS)) {
      project.write({ [`${name}/${workload}.adapter.js`]: ALL[name].adapter(subject) });
    }
  }
}

/** Starts a process for each library, and checks that it reads and writes the workloads without changing them. */
export async function withWorkers(project, names, workloads, task) {
  const inputs = await makeInputs();
  const { set } = await loadDescriptors({ input: SCHEMAS, include: SCHEMA_ROOTS });
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));
  const options = { execArgv: [], serialization: "advanced" };
  const children = names.map((name) => fork(new URL("worker.js", import.meta.url), [project.path(name)], options));
  const workers = Object.fromEntries(names.map((name, index) => [name, (request) => ask(children[index], request)]));
  for (const child of children) child.on("exit", (code) => code && process.exit(code));
  for (const workload of workloads) {
    const schema = registry.getMessage(WORKLOADS[workload].type);
    const meaning = (bytes) => toJson(schema, fromBinary(schema, bytes));
    const expected = inputs[workload].map(meaning);
    for (const name of names) {
      const written = (await workers[name]({ task: "load", workload, inputs: inputs[workload] })).map(meaning);
      // ts-proto leaves out optional fields that hold their default, so it is only asked to write something readable.
      if (name !== "ts-proto") deepStrictEqual(written, expected, `${name} changed the ${workload}`);
    }
  }
  const result = await task(workers);
  for (const child of children) child.disconnect();
  return result;
}

async function ask(child, request) {
  child.send(request);
  return (await once(child, "message"))[0];
}

/**
 * Runs the libraries in turn, round after round. Gives each one's median rate, and `over(a, b)`: the median of the
 * ratios of their rates within a round.
 */
async function race(workers, names, workload, operation) {
  const rounds = Object.fromEntries(names.map((name) => [name, []]));
  const run = (name, ms) => workers[name]({ task: "round", workload, operation, ms });
  for (const name of names) await run(name, WARM_UP_MS);
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) rounds[name].push(await run(name, ROUND_MS));
  }
  return {
    rates: names.map((name) => median(rounds[name])),
    over: (name, other) => median(rounds[name].map((rate, round) => rate / rounds[other][round])),
  };
}

/** A cell for each workload and operation. Its `lead` is our ratio to the peer that does best against us there. */
export async function raceCells(workers, ours, peers, workloads, operations) {
  const cells = [];
  for (const workload of workloads) {
    for (const operation of operations) {
      const { rates, over } = await race(workers, [ours, ...peers], workload, operation);
      cells.push({ workload, operation, rates, lead: Math.min(...peers.map((peer) => over(ours, peer))) });
    }
  }
  return cells;
}

const rowOf = ({ workload, operation, rates, lead }) => [`${workload}, ${operation}`, ...rates.map(whole), ratio(lead)];
const meanOf = (cells) => ratio(geometricMean(cells.map(({ lead }) => lead)));

export function compareBinary(project, workloads) {
  const [viewing] = Object.keys(VIEWING);
  return withWorkers(project, [OURS, ...PEERS, viewing], workloads, async (workers) => {
    const cells = await raceCells(workers, OURS, PEERS, workloads, ["decode", "encode"]);
    const small = cells.filter(({ workload }) => workload !== "uploads");
    const summary = (label, value) => [`**${label}**`, ...[OURS, ...PEERS].map(() => ""), `**${value}**`];
    const rows = [...cells.map(rowOf), summary("geometric mean of all", meanOf(cells))];
    if (small.length > 0) {
      rows.push(summary("geometric mean without uploads", meanOf(small)));
      rows.push(summary("lowest without uploads", ratio(Math.min(...small.map(({ lead }) => lead)))));
    }
    if (workloads.includes("uploads")) {
      const [cell] = await raceCells(workers, viewing, PEERS, ["uploads"], ["decode"]);
      rows.push(rowOf({ ...cell, operation: 'decode with `bytes: "view"`' }));
    }
    printTable("Binary", ["Messages per second", OURS, ...PEERS, "Ratio"], rows);
    return cells;
  });
}

export function compareJson(project, workloads) {
  return withWorkers(project, [OURS, "protobuf-es"], workloads, async (workers) => {
    const cells = await raceCells(workers, OURS, ["protobuf-es"], workloads, ["toJson", "fromJson"]);
    const rows = workloads.map((name) => [
      name,
      ...cells.filter(({ workload }) => workload === name).flatMap(({ rates, lead }) => [whole(rates[0]), ratio(lead)]),
    ]);
    const head = ["Messages per second", "toJsonString", "Ratio", "fromJsonString", "Ratio"];
    printTable("JSON, over protobuf-es", head, [
      ...rows,
      ["**geometric mean of all**", "", "", "", `**${meanOf(cells)}**`],
    ]);
  });
}

export function measureMemory(project) {
  const names = Object.keys(LIBRARIES);
  return withWorkers(project, names, ["orders"], async (workers) => {
    const sizes = [];
    for (const name of names) sizes.push(await workers[name]({ task: "memory", workload: "orders" }));
    printTable("Memory", ["Bytes", ...names], [["one decoded order", ...sizes.map(whole)]]);
  });
}

export function compareStripped(project) {
  const names = Object.keys(STRIPPED);
  return withWorkers(project, [OURS, ...names], ["orders"], async (workers) => {
    const rows = [];
    for (const operation of ["encode", "decode"]) {
      const { over } = await race(workers, [OURS, ...names], "orders", operation);
      rows.push([`orders, ${operation}`, ...names.map((name) => ratio(over(name, OURS)))]);
    }
    printTable("Speed with a strip flag", ["Over the default", ...names], rows);
  });
}
