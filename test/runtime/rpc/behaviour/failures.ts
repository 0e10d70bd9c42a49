import { setTimeout as sleep } from "node:timers/promises";
import { createClient, Metadata, RpcError } from "strictproto/runtime";
import { aborted, everyKind, failureOf, kinds, latch, Ping, Probe, pings, texts } from "../probe.ts";

export function testFailures(t, serve) {
  t.test("an RpcError reaches the client as it is", async (t) => {
    const message = " no 100% “café”\n";
    const { client, errors } = await serve(
      t,
      everyKind(({ metadata, responseHeaders, responseTrailers }) => {
        responseHeaders.set("early", "1");
        responseTrailers.set("late", "2");
        throw new RpcError(metadata.get("code"), message, { "why-bin": Uint8Array.of(7) }, { cause: "secret" });
      }),
    );
    const codes = { echo: "CANCELLED", spread: "NOT_FOUND", gather: "DATA_LOSS", chat: "UNAUTHENTICATED" };
    for (const [kind, code] of Object.entries(codes)) {
      const seen = [];
      const onHeaders = (headers) => seen.push(headers.get("early"));
      const onTrailers = (trailers) => seen.push(trailers.get("late"));
      const error = await failureOf(kinds[kind](client, { text: "" }, { metadata: { code }, onHeaders, onTrailers }));
      t.ok(error instanceof RpcError);
      t.strictSame(
        [error.code, error.message, error.cause, error.metadata.getAll("why-bin"), error.metadata.get("late"), seen],
        [code, message, undefined, [Uint8Array.of(7)], "2", ["1", "2"]],
        kind,
      );
    }
    t.strictSame(errors, []);
  });

  t.test("the replies before a failure arrive, also at a slow reader", async (t) => {
    function* spread() {
      yield* pings(..."x".repeat(200));
      throw new RpcError("ABORTED", "enough");
    }
    const { client } = await serve(t, { spread });
    let count = 0;
    const read = async () => {
      for await (const _ of client.spread({ text: "" })) if (++count === 1) await sleep(100);
    };
    t.strictSame([(await failureOf(read())).code, count], ["ABORTED", 200]);
  });

  for (const [name, respond, reported] of [
    ["any other exception", () => Promise.reject(new Error("secret")), /secret/],
    ["a thrown undefined", () => Promise.reject(undefined), /undefined/],
    ["a reply that cannot be encoded", () => ({ text: 5 }), /Pong\.text: 5 is not a string/],
    ["no reply", () => undefined, /EncodeError/],
  ]) {
    t.test(`${name} is INTERNAL, with details only on the server`, async (t) => {
      const { client, errors } = await serve(t, everyKind(respond));
      for (const [kind, call] of Object.entries(kinds)) {
        const error = await failureOf(call(client, { text: "" }));
        t.strictSame([error.code, error.message, error.cause], ["INTERNAL", "internal error", undefined], kind);
        t.equal(errors.length, 1);
        t.match(String(errors.pop()), reported);
      }
    });
  }

  t.test("a bad request never reaches the implementation", async (t) => {
    const seen = [];
    const note = (request) => [seen.push(request)];
    const swallow = (requests) => texts(requests, seen).catch(() => ({ text: "fine" }));
    async function* chat(requests) {
      yield await swallow(requests);
    }
    const { client, transport, errors } = await serve(t, { echo: note, spread: note, gather: swallow, chat });
    const sending = (...requests) =>
      createClient(Probe, { call: (method, _, options) => transport.call(method, requests, options) });
    for (const [kind, call] of Object.entries(kinds)) {
      const missing = { code: "INVALID_ARGUMENT", message: /^probe\.v1\.Ping\.text: a required field is missing/ };
      t.match(await failureOf(call(sending(Uint8Array.of()), { text: "" })), missing, `${kind}: on the wire`);
      t.match(await failureOf(call(client, {})), missing, `${kind}: in the client`);
      t.match(await failureOf(call(sending(Uint8Array.of(10, 9)), { text: "" })), { code: "INTERNAL" }, "truncated");
    }
    const one = Ping.encode({ text: "" });
    t.match(await failureOf(sending().echo({ text: "" })), { code: "UNIMPLEMENTED" }, "no request");
    t.match(await failureOf(sending(one, one).spread({ text: "" })), { code: "UNIMPLEMENTED" }, "two requests");
    t.strictSame([seen, errors], [[], []]);
  });

  t.test("an unknown method is UNIMPLEMENTED", async (t) => {
    const { client, transport } = await serve(t, { echo: undefined });
    t.match(await failureOf(client.echo({ text: "" })), { code: "UNIMPLEMENTED", message: /Probe\/Echo/ });
    const method = { ...Probe.methods.echo, name: "toString", path: "/probe.v1.Probe/toString" };
    const replies = transport.call(method, [Ping.encode({ text: "" })], { metadata: new Metadata() });
    t.match(await failureOf(replies), { code: "UNIMPLEMENTED", message: /toString/ });
  });

  t.test("the caller's own exceptions cancel the call and come back as they are", async (t) => {
    const own = new Error("mine");
    const [reading, outcome] = [latch(), latch()];
    async function gather(requests, { signal }) {
      reading.resolve();
      outcome.resolve(await texts(requests).catch((error) => error.code));
      await aborted(signal);
    }
    async function* requests() {
      yield { text: "a" };
      await reading;
      throw own;
    }
    const { client } = await serve(t, { gather });
    t.equal(await failureOf(client.gather(requests())), own);
    t.equal(await outcome, "CANCELLED", "a broken upload does not pass for a whole one");
    const fail = () => {
      throw own;
    };
    t.equal(await failureOf(client.echo({ text: "" }, { onHeaders: fail })), own);
    t.equal(await failureOf(client.spread({ text: "a" }, { onTrailers: fail })), own);
  });
}
