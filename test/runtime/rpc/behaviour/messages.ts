import { RpcError } from "strictproto/runtime";
import { everyKind, failureOf, kinds, latch, pings, plateau, texts } from "../probe.ts";

export function testMessages(t, serve) {
  t.test("all four kinds of call", async (t) => {
    const { client } = await serve(t);
    t.strictSame(await client.echo({ text: "é" }), { text: "é" });
    t.strictSame(await texts(client.spread({ text: "abc" })), ["a", "b", "c"]);
    t.strictSame(await client.gather(pings("a", "b")), { text: "ab" });
    t.strictSame(await texts(client.chat(pings("a", "b"))), ["A", "B"]);
    t.strictSame(await texts(client.spread({ text: "" })), []);
    t.strictSame(await client.gather([]), { text: "" });
    t.strictSame(await texts(client.chat([])), []);
    const many = Array.from({ length: 3000 }, (_, index) => `${index}`.padEnd(100, "."));
    t.ok((await texts(client.chat(pings(...many)))).join() === many.join(), "long streams keep their order");
  });

  t.test("both sides of a stream take turns", async (t) => {
    const { client } = await serve(t);
    let answer = latch();
    async function* requests() {
      for (let text = "a"; text.length < 4; text = `${await answer}a`) {
        answer = latch();
        yield { text };
      }
    }
    const seen = [];
    for await (const { text } of client.chat(requests())) answer.resolve(seen[seen.push(text) - 1]);
    t.strictSame(seen, ["A", "AA", "AAA"]);
  });

  t.test("metadata, headers and trailers", async (t) => {
    const { client } = await serve(
      t,
      everyKind(({ metadata, responseHeaders, responseTrailers }) => {
        for (const [key, value] of metadata) {
          if (!key.startsWith("x-")) continue;
          responseHeaders.append(key, value);
          responseTrailers.append(key, value);
        }
        responseTrailers.append("etag", "1").append("etag", "2").set("connection", "close");
        return { text: "" };
      }),
    );
    const keys = [Uint8Array.of(0, 255), Uint8Array.of(44)];
    const metadata = { "X-Tag": ["a", "b"], "x-day": "Mon, 21 Dec", "x-key-bin": keys, authorization: ["a", "b"] };
    for (const [kind, call] of Object.entries(kinds)) {
      const seen = [];
      const note = (got) =>
        seen.push([got.getAll("x-tag"), got.get("x-day"), got.getAll("x-key-bin"), got.get("etag")]);
      await call(client, { text: "" }, { metadata, onHeaders: note, onTrailers: note });
      const echoed = [["a", "b"], "Mon, 21 Dec", keys];
      t.strictSame(seen[0], [...echoed, undefined], `${kind}: headers`);
      t.strictSame(seen.slice(1), [[...echoed, "1, 2"]], `${kind}: trailers`);
    }
  });

  t.test("interceptors on the server run in order, and can refuse a call", async (t) => {
    const mark = (name) => (next) => ({
      call(method, requests, options) {
        if (options.metadata.get("refuse") === name) throw new RpcError("UNAUTHENTICATED", method.path);
        if (options.metadata.get("crash") === name) throw new Error("secret");
        options.metadata.append("trail", name);
        return next.call(method, requests, options);
      },
    });
    const echo = (_, { metadata, responseTrailers }) => {
      responseTrailers.set("done", "yes");
      return { text: metadata.get("trail") };
    };
    const { client, errors } = await serve(t, { echo }, { interceptors: [mark("a"), mark("b")] });
    const onTrailers = (trailers) => t.equal(trailers.get("done"), "yes");
    t.strictSame(await client.echo({ text: "" }, { onTrailers }), { text: "a, b" });
    const refused = await failureOf(client.chat([], { metadata: { refuse: "b" } }));
    t.strictSame([refused.code, refused.message], ["UNAUTHENTICATED", "/probe.v1.Probe/Chat"]);
    const crashed = await failureOf(client.echo({ text: "" }, { metadata: { crash: "a" } }));
    t.strictSame([crashed.code, crashed.message], ["INTERNAL", "internal error"]);
    t.strictSame(errors, [new Error("secret")]);
  });

  t.test("a slow reader holds the writer back, in both directions", async (t) => {
    let written = 0;
    function* endless() {
      for (; written < 5000; written++) yield { text: "x".repeat(10_000) };
    }
    const release = latch();
    const { client } = await serve(t, { spread: endless, gather: () => release });
    for await (const _ of client.spread({ text: "" })) {
      t.ok((await plateau(() => written)) < 2500, "replies");
      break;
    }
    written = 0;
    const gathered = client.gather(endless());
    t.ok((await plateau(() => written)) < 2500, "requests");
    release.resolve({ text: "enough" });
    t.strictSame(await gathered, { text: "enough" });
  });
}
