// One small service, generated and served by each library.
import { fork } from "node:child_process";
import { once } from "node:events";
import { Project } from "../../support/project.ts";
import { compile, LIBRARIES } from "../peers/libraries.ts";

const SCHEMA = `
  syntax = "proto3";
  package greet.v1;
  service Greeter {
    rpc Greet(GreetRequest) returns (GreetResponse);
    rpc Repeat(GreetRequest) returns (stream GreetResponse);
  }
  message GreetRequest { string name = 1; int32 count = 2; }
  message GreetResponse { string greeting = 1; }`;

const IMPLEMENTATION = `
  const implementation = {
    greet: ({ name }) => ({ greeting: "Hello, " + name }),
    async *repeat({ name, count }, { signal }) {
      for (let index = 0; index < count; index++) yield { greeting: name };
      // Without a count, the stream stays open until it is cancelled.
      if (count === 0) yield* [{ greeting: name }, new Promise((resolve) => signal.addEventListener("abort", () => resolve({ greeting: "" })))];
    },
  };`;

/** Prints nothing: it sends its ports, and then answers each message with what it has used so far. */
const SERVE = `
  import http from "node:http";
  import http2 from "node:http2";
  const listen = (server) => new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server.address().port)));
  process.send({ http1: await listen(http.createServer(listener)), http2: await listen(http2.createServer(listener)) });
  process.on("disconnect", () => process.exit());
  process.on("message", (what) => {
    if (what === "memory") for (let round = 0; round < 2; round++) gc();
    const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
    const { user, system } = process.cpuUsage();
    process.send({ held: heapUsed + arrayBuffers, rss, cpuSeconds: (user + system) / 1e6 });
  });`;

export function buildProject() {
  const project = new Project({
    "proto/greet.proto": SCHEMA,
    "strictproto/server.js": `
      import { nodeHandler } from "strictproto/http/node";
      import { createHandler } from "strictproto/runtime";
      import { Greeter } from "./greet.pb.js";
      ${IMPLEMENTATION}
      const listener = nodeHandler(createHandler(Greeter, implementation));
      ${SERVE}`,
    "connect-es/server.js": `
      import { connectNodeAdapter } from "@connectrpc/connect-node";
      import { Greeter } from "./greet_pb.js";
      ${IMPLEMENTATION}
      const listener = connectNodeAdapter({ routes: (router) => router.service(Greeter, implementation) });
      ${SERVE}`,
  });
  for (const [folder, library] of Object.entries({ strictproto: "strictproto", "connect-es": "protobuf-es" })) {
    LIBRARIES[library].generate([project.path("proto")], [project.path("proto/greet.proto")], project.path(folder));
    compile(project.path(folder));
  }
  return project;
}

/** Starts a library's server in a process of its own. */
export async function startServer(project, name) {
  const child = fork(project.path(name, "server.js"), { execArgv: ["--expose-gc"] });
  const [ports] = await once(child, "message");
  async function ask(what) {
    child.send(what);
    return (await once(child, "message"))[0];
  }
  return { ports, ask, stop: () => child.disconnect() };
}

/** Runs `call` `count` times, with `width` of them under way at once. */
export async function runMany(count, width, call) {
  let started = 0;
  async function worker() {
    while (started < count) await call(started++);
  }
  await Promise.all(Array.from({ length: width }, worker));
}
