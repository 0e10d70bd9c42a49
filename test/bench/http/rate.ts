// Unary calls from a bare Node client. The client and the server share the machine, so calls in a second of the server's
// own CPU time are shown beside those in a second on the clock.
import { Agent, request } from "node:http";
import { connect } from "node:http2";
import { median, printTable, ratio, whole } from "../peers/report.ts";
import { runMany, startServer } from "./stacks.ts";

const [CALLS, WIDTH, ROUNDS] = [5000, 32, 5];
const LEAST_RATIO = 1.5;
const PATH = "/greet.v1.Greeter/Greet";

const BINARY = Buffer.from("\x0a\x03Ada");
const FRAMED = Buffer.concat([Buffer.of(0, 0, 0, 0, BINARY.length), BINARY]);
const CASES = {
  "Connect, binary, HTTP/1.1": [overHttp1, "application/proto", BINARY],
  "Connect, JSON, HTTP/1.1": [overHttp1, "application/json", Buffer.from('{"name":"Ada"}')],
  "Connect, binary, HTTP/2": [overHttp2, "application/proto", BINARY],
  "gRPC, HTTP/2": [overHttp2, "application/grpc", FRAMED],
};

function readGreeting(stream, resolve, reject) {
  let text = "";
  stream.on("data", (chunk) => (text += chunk)).on("error", reject);
  stream.on("end", () => (text.includes("Hello, Ada") ? resolve() : reject(new Error(`a wrong reply: ${text}`))));
}

function overHttp1({ http1: port }, headers, body) {
  const agent = new Agent({ keepAlive: true });
  const options = { host: "127.0.0.1", port, path: PATH, method: "POST", headers, agent };
  const call = () =>
    new Promise((resolve, reject) => {
      request(options, (response) => readGreeting(response, resolve, reject))
        .on("error", reject)
        .end(body);
    });
  return { call, close: () => agent.destroy() };
}

function overHttp2({ http2: port }, headers, body) {
  const session = connect(`http://127.0.0.1:${port}`);
  const all = { ":method": "POST", ":path": PATH, te: "trailers", ...headers };
  const call = () => new Promise((resolve, reject) => readGreeting(session.request(all).end(body), resolve, reject));
  return { call, close: () => session.close() };
}

async function measureRound(server, [open, type, body]) {
  const { call, close } = open(server.ports, { "content-type": type, "content-length": body.length }, body);
  const [before, start] = [await server.ask("cpu"), performance.now()];
  await runMany(CALLS, WIDTH, call);
  const [seconds, after] = [(performance.now() - start) / 1000, await server.ask("cpu")];
  close();
  return { clock: CALLS / seconds, cpu: CALLS / (after.cpuSeconds - before.cpuSeconds) };
}

export async function measureRates(project) {
  const servers = [await startServer(project, "strictproto"), await startServer(project, "connect-es")];
  const results = [];
  for (const [name, setup] of Object.entries(CASES)) {
    const rounds = [[], []];
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [index, server] of servers.entries()) rounds[index].push(await measureRound(server, setup));
    }
    // The first round warms up.
    const medians = (key) => rounds.map((all) => median(all.slice(1).map((result) => result[key])));
    results.push({ name, clock: medians("clock"), cpu: medians("cpu") });
  }
  for (const server of servers) server.stop();
  for (const [key, unit] of Object.entries({ cpu: "a second of the server's CPU", clock: "a second on the clock" })) {
    printTable(
      `Unary calls in ${unit}`,
      ["", "strictproto", "connect-es", "Ratio"],
      results.map(({ name, [key]: [own, other] }) => [name, whole(own), whole(other), ratio(own / other)]),
    );
  }
  return results.every(({ cpu: [own, other] }) => own / other >= LEAST_RATIO);
}
