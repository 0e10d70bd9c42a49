// Uploads that are cut after their first part, between our ends and plain grpc-js's.
import { promisify } from "node:util";
import { Client, credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { createClient } from "strictproto/runtime";
import { latch, never, Ping, Pong, Probe } from "../rpc/probe.ts";
import { dial, listen } from "./loopback.ts";

const serialize = (type) => (message) => Buffer.from(type.encode(message));

/** Each server tells `watch` of an upload's first part, and then of how it ended: "whole" or "cut". */
export const servers = {
  async ours(t, watch) {
    async function read(requests) {
      let upload = null;
      try {
        for await (const { text } of requests) upload ??= watch(text);
        upload?.("whole");
      } catch {
        upload?.("cut");
      }
      return { text: "" };
    }
    async function* chat(requests) {
      yield await read(requests);
    }
    return (await listen(t, { gather: read, chat }, { onError: t.error })).port;
  },
  /** As grpc-js's own guide has it, with the events "data" and "end". */
  plainWithEvents: (t, watch) =>
    plainServer(t, (call, finish) => {
      let upload = null;
      call.on("data", ({ text }) => (upload ??= watch(text)));
      call.on("end", () => finish(upload?.("whole")));
      call.on("close", () => upload?.("cut"));
    }),
  plain: (t, watch) =>
    plainServer(t, async (call, finish) => {
      let upload = null;
      try {
        for await (const { text } of call.iterator({ destroyOnReturn: false })) upload ??= watch(text);
        finish(upload?.("whole"));
      } catch {
        upload?.("cut");
      }
    }),
};

async function plainServer(t, read) {
  const server = new Server();
  t.teardown(() => server.forceShutdown());
  const gather = (call, respond) => read(call, () => respond(null, { text: "" }));
  const chat = (call) => read(call, () => call.end());
  server.register(Probe.methods.gather.path, gather, serialize(Pong), Ping.decode, "clientStream");
  server.register(Probe.methods.chat.path, chat, serialize(Pong), Ping.decode, "bidi");
  return promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
}

/** Each client sends one part, and once the server has it, ends the upload in the way that `how` names. */
export const clients = {
  ours(t, port) {
    const client = createClient(Probe, dial(t, port));
    return async (kind, text, received, how) => {
      const controller = new AbortController();
      async function* parts() {
        yield { text };
        await received;
        if (how === "finish") return;
        if (how === "throw") throw new Error("the disk failed");
        if (how === "oversize") yield { text: "x".repeat(5 << 20) };
        if (how === "cancel") controller.abort();
        await never();
      }
      const call = client[kind](parts(), {
        signal: controller.signal,
        timeoutMs: how === "deadline" ? 500 : undefined,
      });
      await (kind === "chat" ? call.next().then(() => call.next()) : call).catch(() => {});
    };
  },
  plain(t, port) {
    const client = new Client(`127.0.0.1:${port}`, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
    t.teardown(() => client.close());
    return async (kind, text, received, how) => {
      const done = latch();
      const shared = [Probe.methods[kind].path, serialize(Ping), Pong.decode];
      const options = how === "deadline" ? { deadline: Date.now() + 500 } : {};
      const call =
        kind === "chat"
          ? client.makeBidiStreamRequest(...shared, options).resume()
          : client.makeClientStreamRequest(...shared, options, () => {});
      call.on("status", done.resolve).on("error", () => {});
      call.write({ text });
      await Promise.race([received, done]);
      if (how === "finish") call.end();
      else if (how === "oversize") call.write({ text: "x".repeat(5 << 20) });
      else if (how !== "deadline") call.cancel();
      await done;
    };
  },
};

/** Returns a function that runs uploads, some at a time, and counts how they looked to the server. */
export async function connectEnds(t, client, server) {
  const uploads = new Map();
  const watch = (text) => {
    const upload = uploads.get(text);
    upload.isSeen = true;
    upload.received.resolve();
    return upload.ended.resolve;
  };
  const send = client(t, await server(t, watch));
  return async (kind, how, count, atOnce = 1) => {
    const counts = { whole: 0, cut: 0 };
    let left = count;
    async function worker() {
      while (left-- > 0) {
        const upload = { received: latch(), ended: latch(), isSeen: false };
        const text = String(uploads.size);
        uploads.set(text, upload);
        await send(kind, text, upload.received, how);
        // On a busy machine, a deadline can pass before the first part is sent.
        if (upload.isSeen) counts[await upload.ended]++;
        else left++;
      }
    }
    await Promise.all(Array.from({ length: atOnce }, worker));
    return counts;
  };
}
