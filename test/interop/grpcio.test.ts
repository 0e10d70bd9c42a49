// Against Python's grpcio, from Debian's python3-grpcio and python3-protobuf.
import { execFile, spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createClient, errorDetails, RpcError } from "strictproto/runtime";
import { anyPack } from "strictproto/wkt";
import t from "tap";
import { dial, listen } from "../runtime/grpc/loopback.ts";
import { aborted, failureOf, kinds, Pong, Probe, pings, schemaPath, texts } from "../runtime/rpc/probe.ts";
import { dependency, Project, protocPath } from "../support/project.ts";

// protoc's own Python output needs a newer protobuf than Debian's, so the classes are made from descriptors.
const project = new Project({
  "probe.proto": readFileSync(schemaPath),
  "status.proto": readFileSync(dependency("google-proto-files/google/rpc/status.proto")),
  "probe_pb2.py": `
from google.protobuf import descriptor_pb2, message_factory
with open("probe.binpb", "rb") as file:
    classes = message_factory.GetMessages(descriptor_pb2.FileDescriptorSet.FromString(file.read()).file)
Ping, Pong, Status = classes["probe.v1.Ping"], classes["probe.v1.Pong"], classes["google.rpc.Status"]`,
});
project.node([protocPath, "--descriptor_set_out=probe.binpb", "--include_imports", "probe.proto", "status.proto"]);
const PYTHON = "/usr/bin/python3";
const peer = fileURLToPath(new URL("grpcio_peer.py", import.meta.url));
const place = { cwd: project.dir, env: { ...process.env, PYTHONPATH: project.dir } };

t.test("our client, their server", async (t) => {
  const server = spawn(PYTHON, [peer, "server"], { ...place, stdio: ["pipe", "pipe", "inherit"] });
  t.teardown(() => void server.kill());
  const [port] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  if (!Buffer.isBuffer(port)) return t.fail("the Python server did not start");
  const client = createClient(Probe, dial(t, Number(port)));
  t.strictSame(await client.echo({ text: "é" }), { text: "é" });
  t.strictSame(await texts(client.spread({ text: "a" })), ["a", "end"]);
  t.strictSame(await client.gather(pings("a", "b")), { text: "ab" });
  t.strictSame(await texts(client.chat(pings("a", "b"))), ["a", "b"]);
  const ended = async () =>
    t.strictSame(await client.echo({ text: "ended" }), { text: "True" }, "the server learns of it");
  for (const [kind, call] of Object.entries(kinds)) {
    const keys = [Uint8Array.of(0, 255), Uint8Array.of(44)];
    const note = (got) => t.strictSame([got.getAll("x-tag"), got.getAll("x-key-bin")], [["a", "b"], keys], kind);
    const metadata = { "x-tag": ["a", "b"], "x-key-bin": keys };
    const before = t.count;
    await call(client, { text: "metadata" }, { metadata, onHeaders: note, onTrailers: note });
    t.equal(t.count - before, 2);
    const error = await failureOf(call(client, { text: "fail" }));
    t.strictSame(
      [error.code, error.message, error.metadata.get("x-why-bin")],
      ["NOT_FOUND", "no 100% café", Uint8Array.of(7)],
    );
    t.strictSame(errorDetails(error, Pong), [{ text: "from Python" }]);
    const controller = new AbortController();
    const onHeaders = () => controller.abort();
    t.match(await failureOf(call(client, { text: "hang" }, { signal: controller.signal, onHeaders })), {
      code: "CANCELLED",
    });
    await ended();
    t.match(await failureOf(call(client, { text: "hang" }, { timeoutMs: 1000 })), { code: "DEADLINE_EXCEEDED" });
    await ended();
  }
  const remaining = Number((await client.echo({ text: "remaining" }, { timeoutMs: 60_000 })).text);
  t.ok(remaining > 30 && remaining < 61);
  const killed = () => server.kill("SIGKILL");
  t.match(await failureOf(client.spread({ text: "hang" }, { onHeaders: killed })), { code: "UNAVAILABLE" });
});

t.test("their client, our server", async (t) => {
  const events = new EventEmitter();
  const waiting = { hanging: on(events, "hanging"), ended: on(events, "ended") };
  async function answer(text, { metadata, responseHeaders, responseTrailers, deadline, signal }) {
    for (const key of ["x-tag", "x-key-bin"]) {
      for (const value of metadata.getAll(key)) {
        responseHeaders.append(key, value);
        responseTrailers.append(key, value);
      }
    }
    if (text === "fail") {
      const details = [anyPack(Pong, { text: "from Node" })];
      throw new RpcError("NOT_FOUND", "no 100% café", { "x-why-bin": Uint8Array.of(7) }, { details });
    }
    if (text === "crash") throw new Error("secret");
    if (text === "remaining") return { text: `${deadline - Date.now() > 30_000 && deadline - Date.now() < 62_000}` };
    if (text in waiting) await waiting[text].next();
    if (text === "hang") {
      events.emit("hanging");
      await aborted(signal);
      events.emit("ended");
    }
    return { text };
  }
  const errors = [];
  const implementation = {
    echo: ({ text }, context) => answer(text, context),
    async *spread({ text }, context) {
      yield* [await answer(text, context), { text: "end" }];
    },
    gather: async (requests, context) => answer((await texts(requests)).join(""), context),
    async *chat(requests, context) {
      for await (const { text } of requests) yield answer(text, context);
    },
  };
  const { port } = await listen(t, implementation, { onError: (error) => errors.push(error.message) });
  const seen = JSON.parse((await promisify(execFile)(PYTHON, [peer, "client", port], place)).stdout);
  const plain = { Echo: ["a"], Spread: ["a", "end"], Gather: ["ab"], Chat: ["a", "b"] };
  const echoed = ["x-tag=a", "x-tag=b", "x-key-bin=00ff", "x-key-bin=2c"];
  for (const [name, replies] of Object.entries(plain)) {
    const got = seen[name];
    t.strictSame([got.plain.code, got.plain.replies], ["OK", replies], name);
    t.equal(got.gzip.replies[0], "a".repeat(999));
    t.strictSame([got.metadata.headers, got.metadata.trailers], [echoed, echoed]);
    t.strictSame([got.fail.code, got.fail.message, got.fail.trailers], ["NOT_FOUND", "no 100% café", ["x-why-bin=07"]]);
    t.strictSame(got.fail.status, [5, "no 100% café", ["from Node"]]);
    t.strictSame([got.crash.code, got.crash.message], ["INTERNAL", "internal error"]);
    t.match(got.missing, { code: "INVALID_ARGUMENT", message: "probe.v1.Ping.text" });
    t.equal(got.remaining.replies[0], "true");
    t.strictSame([got.cancel, got.deadline.code, got.ended], [["ended"], "DEADLINE_EXCEEDED", ["ended"]]);
  }
  t.strictSame(errors, Array(4).fill("secret"));
});
