import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { RpcError } from "strictproto/runtime";
import { aborted, everyKind, failureOf, kinds, latch, never, texts } from "../probe.ts";

export function testCancellation(t, serve) {
  t.test("a signal cancels both sides", async (t) => {
    let started = latch();
    const { client, errors } = await serve(
      t,
      everyKind((context) => {
        started.resolve(context);
        return sleep(1e6, undefined, context);
      }),
    );
    for (const [kind, call] of Object.entries(kinds)) {
      started = latch();
      const controller = new AbortController();
      const failure = failureOf(call(client, { text: "" }, { signal: controller.signal }));
      const { signal, deadline } = await started;
      t.strictSame([signal.aborted, deadline], [false, undefined]);
      controller.abort("why");
      t.match(await failure, { code: "CANCELLED", cause: "why" }, kind);
      await aborted(signal);
      t.equal(signal.reason.code, "CANCELLED");
    }
    t.strictSame(errors, [], "giving up is no error");
  });

  t.test("a deadline ends both sides, even of an implementation that hangs", async (t) => {
    const contexts = [];
    const { client } = await serve(t, { ...everyKind((context) => never(contexts.push(context))), echo: () => ({}) });
    await failureOf(client.echo({ text: "connect" }));
    const start = Date.now();
    const calls = [kinds.spread, kinds.gather, kinds.chat].map((call) =>
      call(client, { text: "" }, { timeoutMs: 1000 }),
    );
    for (const error of await Promise.all(calls.map(failureOf))) t.equal(error.code, "DEADLINE_EXCEEDED");
    t.equal(contexts.length, 3);
    for (const { signal, deadline } of contexts) {
      await aborted(signal);
      t.ok(deadline > start + 900 && deadline < Date.now() + 1000, "the server knows the deadline");
    }
  });

  t.test("a deadline ends a stream that never pauses", async (t) => {
    function* spread() {
      for (;;) yield { text: "" };
    }
    const { client } = await serve(t, { spread });
    t.match(await failureOf(client.spread({ text: "" }, { timeoutMs: 30 })), { code: "DEADLINE_EXCEEDED" });
  });

  t.test("a call that is over before it begins is not sent", async (t) => {
    const { client } = await serve(t, { echo: () => t.fail("reached") });
    t.match(await failureOf(client.echo({ text: "" }, { signal: AbortSignal.abort() })), { code: "CANCELLED" });
    t.match(await failureOf(client.echo({ text: "" }, { timeoutMs: 0 })), { code: "DEADLINE_EXCEEDED" });
    t.match(await failureOf(client.echo({ text: "" }, { timeoutMs: Number.NaN })), { name: "TypeError" });
  });

  t.test("a call that went well aborts nothing, and leaves no listener or timer", async (t) => {
    const signals = [];
    const { client } = await serve(t, { echo: (request, { signal }) => signals.push(signal) && request });
    const { signal } = new AbortController();
    const timeouts = [1e9, 2 ** 31 - 1, Number.POSITIVE_INFINITY];
    const calls = timeouts.map((timeoutMs) => client.echo({ text: "" }, { signal, timeoutMs }));
    t.equal(getEventListeners(signal, "abort").length, 1);
    await Promise.all(calls);
    await sleep(20);
    t.strictSame(
      [getEventListeners(signal, "abort"), signals.map(({ aborted }) => aborted)],
      [[], [false, false, false]],
    );
  });

  t.test("leaving a loop runs the finally of the generators on both sides", async (t) => {
    const [server, caller, reported] = [latch(), latch(), latch()];
    async function* endless(done, context) {
      try {
        for (;;) yield await sleep(1, { text: "" });
      } finally {
        done.resolve(context?.signal.aborted);
        if (context) await Promise.reject(new Error("in finally"));
      }
    }
    const onError = (error) => reported.resolve(error.message);
    async function* chat(requests, context) {
      for await (const _ of requests) yield* endless(server, context);
    }
    const { client } = await serve(t, { chat }, { onError });
    for await (const _ of client.chat(endless(caller))) break;
    t.strictSame([await server, await caller, await reported], [true, undefined, "in finally"]);
  });

  t.test("returning from a stream does not wait for a pending read", async (t) => {
    const started = latch();
    const { client } = await serve(
      t,
      everyKind((context) => never(started.resolve(context))),
    );
    const iterator = client.spread({ text: "" })[Symbol.asyncIterator]();
    const pending = failureOf(iterator.next());
    const { signal } = await started;
    await iterator.return();
    t.equal((await pending).code, "CANCELLED");
    await aborted(signal);
  });

  t.test("requests that the end of the call cuts short do not look whole", async (t) => {
    async function* stuck() {
      yield { text: "half" };
      await never();
    }
    const giveUp = () => Promise.reject(new RpcError("ABORTED", "over quota"));
    for (const respond of [giveUp, () => ({ text: "enough" })]) {
      const outcome = latch();
      function gather(requests) {
        texts(requests).then(outcome.resolve, ({ code }) => outcome.resolve(code));
        return respond();
      }
      const { client } = await serve(t, { gather });
      await client.gather(stuck()).catch(() => {});
      t.equal(await outcome, "CANCELLED");
    }
  });

  t.test("a server that ends the call stops the client's requests", async (t) => {
    async function* chat(requests) {
      for await (const request of requests) return yield request;
    }
    const gather = () => Promise.reject(new RpcError("CANCELLED", "no more"));
    const { client } = await serve(t, { chat, gather });
    async function* stuck() {
      yield { text: "a" };
      await never();
    }
    t.strictSame(await texts(client.chat(stuck())), ["a"]);
    t.match(await failureOf(client.gather(stuck())), { code: "CANCELLED", message: "no more" });
    const closed = latch();
    function* endless() {
      try {
        for (;;) yield { text: "a".repeat(1000) };
      } finally {
        closed.resolve();
      }
    }
    t.strictSame(await texts(client.chat(endless())), ["a".repeat(1000)]);
    await closed;
  });
}
