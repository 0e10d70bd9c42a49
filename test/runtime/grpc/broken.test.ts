// What only a network can do to a call.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { addService } from "strictproto/grpc";
import { createClient, RpcError } from "strictproto/runtime";
import t from "tap";
import { aborted, echoes, everyKind, failureOf, kinds, latch, Probe, texts } from "../rpc/probe.ts";
import { dial, listen } from "./loopback.ts";

/** A chat that has begun, and in which the server then only reads. */
async function openChat(t, reach = (port) => port) {
  const ended = latch();
  const errors = [];
  async function* chat(requests, { signal }) {
    try {
      yield { text: "hello" };
      await texts(requests);
    } finally {
      ended.resolve(signal.reason?.code);
    }
  }
  const { server, port } = await listen(t, { chat }, { onError: (error) => errors.push(error) });
  const transport = dial(t, await reach(port));
  const client = createClient(Probe, transport);
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => latch() }) };
  const replies = client.chat(silent);
  await replies.next();
  return { server, transport, client, ended, errors, failure: failureOf(replies) };
}

t.test("a server stopped in mid-stream", async (t) => {
  const { server, client, ended, errors, failure } = await openChat(t);
  server.forceShutdown();
  t.strictSame([(await failure).code, await ended, errors], ["UNAVAILABLE", "CANCELLED", []]);
  t.match(await failureOf(client.echo({ text: "" })), { code: "UNAVAILABLE" });
});

for (const cut of ["destroy", "resetAndDestroy"]) {
  t.test(`a connection that vanishes: ${cut}`, async (t) => {
    const sockets = [];
    async function relay(port) {
      const proxy = createServer((near) => {
        const far = connect(port, "127.0.0.1");
        sockets.push(near, far);
        near.pipe(far).pipe(near);
      });
      t.teardown(() => void proxy.close());
      await once(proxy.listen(0, "127.0.0.1"), "listening");
      return proxy.address().port;
    }
    const { ended, errors, failure } = await openChat(t, relay);
    for (const socket of sockets) socket[cut]();
    t.strictSame([(await failure).code, await ended, errors], ["UNAVAILABLE", "CANCELLED", []]);
  });
}

t.test("closing a transport", async (t) => {
  const { transport, client, ended, failure } = await openChat(t);
  transport.close();
  t.strictSame([(await failure).code, await ended], ["CANCELLED", "CANCELLED"]);
  t.match(await failureOf(client.echo({ text: "" })), { code: "UNAVAILABLE", message: "closed" });
});

t.test("a graceful shutdown lets a call finish", async (t) => {
  const [started, release, stopped] = [latch(), latch(), latch()];
  const { server, port } = await listen(t, { echo: () => started.resolve() ?? release });
  const reply = createClient(Probe, dial(t, port)).echo({ text: "" });
  await started;
  server.tryShutdown(stopped.resolve);
  release.resolve({ text: "late" });
  t.strictSame([await reply, await stopped], [{ text: "late" }, undefined]);
});

for (const side of ["server", "client"]) {
  for (const option of ["grpc.max_receive_message_length", "grpc.max_send_message_length"]) {
    t.test(`a message past the ${side}'s ${option}`, async (t) => {
      const limit = { [side]: { [option]: 1000 } };
      const implementation = { ...echoes, spread: (request) => [request] };
      const { port } = await listen(t, implementation, { serverOptions: limit.server, onError: t.error });
      const client = createClient(Probe, dial(t, port, limit.client));
      for (const [kind, call] of Object.entries(kinds)) {
        t.match(await failureOf(call(client, { text: "x".repeat(200_000) })), { code: "RESOURCE_EXHAUSTED" }, kind);
      }
      t.strictSame(await client.echo({ text: "small" }), { text: "small" });
    });
  }
}

t.test("a status message that HTTP/2 could not carry", async (t) => {
  const messages = { broken: "a\ud800b", huge: "😀".repeat(100_000) };
  const { port } = await listen(
    t,
    everyKind(({ metadata, responseHeaders }) => {
      responseHeaders.set("so", "trailers-follow");
      throw new RpcError("ABORTED", messages[metadata.get("which")]);
    }),
  );
  const client = createClient(Probe, dial(t, port));
  const failure = (which) => failureOf(client.spread({ text: "" }, { metadata: { which } }));
  t.match(await failure("broken"), { code: "ABORTED", message: "a\ufffdb" });
  t.match(await failure("huge"), { code: "ABORTED", message: /^(?:😀){1000,}\ufffd?…$/ });
});

t.test("metadata that HTTP/2 could not carry fails its own call, and no other", async (t) => {
  const loads = {
    text: [["a", "x".repeat(100_000)]],
    bytes: [["a-bin", new Uint8Array(60_000)]],
    several: Array.from({ length: 100 }, (_, index) => [`a${index}`, "x".repeat(3000)]),
  };
  const release = latch();
  const respond = (context) => {
    const [where, load] = context.metadata.getAll("plan");
    if (where === "wait") return release;
    if (where === "error") throw new RpcError("ABORTED", "", loads[load]);
    for (const [key, value] of loads[load]) context[where].set(key, value);
    return { text: "" };
  };
  const { port } = await listen(t, everyKind(respond), { onError: t.error });
  const client = createClient(Probe, dial(t, port));
  const bystander = client.echo({ text: "" }, { metadata: { plan: "wait", large: "x".repeat(60_000) } });
  for (const [load, pairs] of Object.entries(loads)) {
    const plans = ["responseHeaders", "responseTrailers", "error"].map((where) => ({ plan: [where, load] }));
    for (const metadata of [pairs, ...plans]) {
      for (const call of Object.values(kinds)) {
        const failure = await failureOf(call(client, { text: "" }, { metadata }));
        t.match(failure, { code: "RESOURCE_EXHAUSTED", message: /metadata.*64 KiB/ });
      }
    }
  }
  release.resolve({ text: "unharmed" });
  t.strictSame(await bystander, { text: "unharmed" });
});

t.test("a server passes on another's failure, deadline and cancellation", async (t) => {
  const reached = latch();
  const inner = await listen(t, {
    echo({ text }, context) {
      if (text === "fail") throw new RpcError("NOT_FOUND", "far away", { hint: "h" });
      reached.resolve(context);
      return latch();
    },
  });
  const next = createClient(Probe, dial(t, inner.port));
  const echo = (request, { signal, metadata, deadline }) =>
    next.echo(request, { signal, metadata, timeoutMs: deadline && deadline.getTime() - Date.now() });
  const client = createClient(Probe, dial(t, (await listen(t, { echo })).port));
  const error = await failureOf(client.echo({ text: "fail" }));
  t.strictSame([error.code, error.message, error.metadata.get("hint")], ["NOT_FOUND", "far away", "h"]);
  const controller = new AbortController();
  const failure = failureOf(client.echo({ text: "" }, { signal: controller.signal, timeoutMs: 60_000 }));
  const { signal, deadline } = await reached;
  controller.abort();
  await Promise.all([failure, aborted(signal)]);
  t.ok(deadline > Date.now());
});

t.test("a service cannot be added twice", async (t) => {
  const { server } = await listen(t, echoes);
  t.throws(() => addService(server, Probe, echoes), /\/probe\.v1\.Probe\/Echo is already served/);
});
