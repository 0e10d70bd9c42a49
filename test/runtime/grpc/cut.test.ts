// A stream that was cut never looks whole. test/interop/grpc-uploads.test.ts has the long runs.
import { once } from "node:events";
import { constants } from "node:http2";
import { gzipSync } from "node:zlib";
import { ServerInterceptingCall } from "@grpc/grpc-js";
import { createClient } from "strictproto/runtime";
import t from "tap";
import { watchAttempts } from "../../../runtime/grpc/internals.ts";
import { bytes } from "../../support/project.ts";
import { echoes, failureOf, kinds, latch, never, Pong, Probe, texts } from "../rpc/probe.ts";
import { dial, listen } from "./loopback.ts";
import { answer, frame, pongFrame, rawClient, rawServer } from "./raw.ts";
import { clients, connectEnds, servers } from "./uploads.ts";

const warnings = [];
process.on("warning", ({ code }) => code === "STRICTPROTO_GRPC_INTERNALS" && warnings.push(code));

const CUT_BODIES = ["00 00000003 0a0141  00 00000003 0a", "00 00000003 0a0141  00 00", "00 00000003 0a0141  00"];

t.test("a cancelled upload", async (t) => {
  for (const [client, server] of [
    [clients.plain, servers.ours],
    [clients.ours, servers.plainWithEvents],
  ]) {
    const upload = await connectEnds(t, client, server);
    t.strictSame(await upload("gather", "cancel", 30, 15), { whole: 0, cut: 30 });
    t.strictSame(await upload("chat", "finish", 15, 15), { whole: 15, cut: 0 }, "more at once than Node allows PINGs");
  }
});

t.test("a whole upload stays whole during a graceful shutdown, when Node sends no PING", async (t) => {
  const [started, stopped] = [latch(), latch()];
  const { server, port } = await listen(t, { gather: (requests) => started.resolve() ?? echoes.gather(requests) });
  async function* parts() {
    yield { text: "a" };
    await started;
    server.tryShutdown(stopped.resolve);
    yield { text: "b" };
  }
  t.strictSame(await createClient(Probe, dial(t, port)).gather(parts()), { text: "ab" });
  await stopped;
});

t.test("requests that end inside a message, also below grpc-js's own interceptors", async (t) => {
  const interceptors = [(_, call) => new ServerInterceptingCall(call)];
  for (const serverOptions of [{}, { interceptors }]) {
    const post = rawClient(t, (await listen(t, echoes, { serverOptions, onError: t.error })).port);
    for (const method of Object.values(Probe.methods)) {
      t.strictSame(await post(method, bytes("00 00000003 0a0141")), [0, "OK"]);
      for (const body of CUT_BODIES) {
        t.strictSame(await post(method, bytes(body)), [13, "the requests ended inside a message"], method.name);
      }
    }
  }
});

t.test("replies that end inside a message", async (t) => {
  const port = await rawServer(t, (stream, { body }) => answer(stream.resume(), bytes(body), { "grpc-status": 0 }));
  const client = createClient(Probe, dial(t, port));
  for (const body of CUT_BODIES) {
    for (const call of Object.values(kinds)) {
      const { code, message } = await failureOf(call(client, { text: "" }, { metadata: { body } }));
      t.strictSame([code, message], ["INTERNAL", "the replies ended inside a message"]);
    }
  }
});

t.test("all replies before a failure arrive", async (t) => {
  const expected = Array.from({ length: 40 }, (_, index) => `${index}`.padEnd(10_000));
  const body = Buffer.concat(expected.map((text) => frame(gzipSync(Pong.encode({ text })), true)));
  const trailers = { "grpc-status": 10, "grpc-message": "too%20late", hint: "h" };
  const port = await rawServer(t, (stream) => answer(stream.resume(), body, trailers, { "grpc-encoding": "gzip" }));
  const client = createClient(Probe, dial(t, port));
  function* endless() {
    for (;;) yield { text: expected[0] };
  }
  for (const replies of [client.spread({ text: "" }), client.chat(endless())]) {
    const seen = [];
    const { code, message, metadata } = await failureOf(texts(replies, seen));
    t.strictSame([code, message, metadata.get("hint")], ["ABORTED", "too late", "h"]);
    t.strictSame(seen.map(Number), expected.map(Number));
  }
});

t.test("a failure that a reset follows at once is still reported", async (t) => {
  const port = await rawServer(t, (stream) => {
    answer(stream, Buffer.concat(Array(2000).fill(pongFrame("a"))), { "grpc-status": 5 });
    stream.once("wantTrailers", () => stream.session.ping(() => stream.close(constants.NGHTTP2_CANCEL)));
  });
  const silent = { [Symbol.asyncIterator]: () => ({ next: never }) };
  t.equal((await failureOf(createClient(Probe, dial(t, port)).chat(silent))).code, "NOT_FOUND");
});

t.test("another server's status text is decoded once, and whole", async (t) => {
  const port = await rawServer(t, (stream, { text, where }) => {
    const status = { "grpc-status": 5, "grpc-message": text };
    if (where === "trailers") answer(stream.resume(), undefined, status);
    else stream.resume().respond({ "content-type": "application/grpc", ...status }, { endStream: true });
  });
  const client = createClient(Probe, dial(t, port));
  const all = "a/b:c,d #$&+;=?@ é %2F %252F 100%";
  for (const where of ["headers", "trailers"]) {
    for (const [text, decoded] of [
      [encodeURIComponent(all), all],
      ["%2f%3a", "/:"],
      ["100% wrong", "100% wrong"],
    ]) {
      t.equal((await failureOf(client.echo({ text: "" }, { metadata: { text, where } }))).message, decoded);
    }
  }
});

t.test("the private fields of grpc-js are all there", async (t) => {
  await new Promise(setImmediate);
  t.strictSame(warnings, []);
});

t.test("without them, calls work and a warning says what is lost", async (t) => {
  const hide = (_, call) =>
    new Proxy({}, { get: (_, key) => (typeof call[key] === "function" ? call[key].bind(call) : undefined) });
  const gather = async (requests, { peer }) => ({ text: `${await texts(requests)} from ${peer.address}` });
  const { port } = await listen(t, { gather }, { serverOptions: { interceptors: [hide] } });
  const warned = once(process, "warning");
  t.strictSame(await createClient(Probe, dial(t, port)).gather([{ text: "a" }]), { text: "a from 127.0.0.1" });
  t.match((await warned)[0].message, /cannot reach the HTTP\/2 streams of this @grpc\/grpc-js server/);

  const renamed = { internalChannel: { createLoadBalancingCall: () => ({ attempt: null }) } };
  watchAttempts(renamed, t.fail);
  const warnedAgain = once(process, "warning");
  t.strictSame(renamed.internalChannel.createLoadBalancingCall(), { attempt: null });
  t.match((await warnedAgain)[0].message, /grpc-js client/);
});
