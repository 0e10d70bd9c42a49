// Error details, context keys, validation, and the memory of the bytes that a call hands out.
import { contextKey, errorDetails, Metadata, RpcError } from "strictproto/runtime";
import { anyPack } from "strictproto/wkt";
import { everyKind, failureOf, kinds, Ping, Pong, Probe } from "../probe.ts";

export function testDetails(t, serve) {
  t.test("an error's details reach the client", async (t) => {
    const details = [anyPack(Pong, { text: "a" }), anyPack(Ping, { text: "é" }), anyPack(Pong, { text: "" })];
    const { client } = await serve(
      t,
      everyKind(() => Promise.reject(new RpcError("ABORTED", "no", { a: "1" }, { details }))),
    );
    for (const [kind, call] of Object.entries(kinds)) {
      const error = await failureOf(call(client, { text: "" }));
      t.strictSame([error.code, error.message, error.metadata.get("a")], ["ABORTED", "no", "1"], kind);
      t.strictSame(error.details, details);
      t.strictSame(errorDetails(error, Pong), [{ text: "a" }, { text: "" }]);
    }
  });

  t.test("what an interceptor sets with a context key reaches the implementation of that call", async (t) => {
    const user = contextKey("user");
    const signIn = (next) => ({
      call(method, requests, options) {
        if (options.metadata.has("user")) user.set(options, options.metadata.get("user"));
        return next.call(method, requests, options);
      },
    });
    const copy = (next) => ({ call: (method, requests, options) => next.call(method, requests, { ...options }) });
    const implementation = everyKind((context) => ({ text: user.require(context) }));
    const { client, errors } = await serve(t, implementation, { interceptors: [signIn, copy] });
    const names = Object.keys(kinds);
    const replies = await Promise.all(
      names.map((name) => kinds[name](client, { text: "" }, { metadata: { user: name } })),
    );
    t.strictSame(
      replies.map((reply) => reply.text ?? reply[0]),
      names,
    );
    t.equal((await failureOf(client.echo({ text: "" }))).code, "INTERNAL");
    t.match(errors.join(), 'context key "user"');
  });

  t.test("a request that breaks a rule never reaches the implementation", async (t) => {
    function violations(_, { text }) {
      if (text === "crash") throw new Error("secret");
      return text === "" ? [{ field: "text", description: "is empty" }] : [];
    }
    const { client, errors } = await serve(t, {}, { validate: { typeName: Probe.typeName, violations } });
    for (const [kind, call] of Object.entries(kinds)) {
      await t.resolves(call(client, { text: "a" }), kind);
      const { code, message, details } = await failureOf(call(client, { text: "" }));
      t.strictSame([code, message], ["INVALID_ARGUMENT", "probe.v1.Ping.text: is empty"]);
      t.strictSame(
        details.map(({ typeUrl }) => typeUrl),
        ["type.googleapis.com/google.rpc.BadRequest"],
      );
      const crash = await failureOf(call(client, { text: "crash" }));
      t.strictSame([crash.code, crash.message], ["INTERNAL", "internal error"]);
      t.strictSame(errors.splice(0).map(String), ["Error: secret"]);
    }
  });

  t.test("every byte array that a call hands out owns exactly its memory", async (t) => {
    const seen = [];
    async function* noted(messages) {
      for await (const bytes of messages) yield seen[seen.push(bytes) - 1];
    }
    const note = (metadata) => {
      seen.push(...metadata.getAll("a-bin"));
      for (const [key, value] of metadata) if (key === "a-bin") seen.push(value, metadata.get(key));
    };
    const pooled = [Buffer.from("abc"), Buffer.from("")];
    const watch = (next) => ({ call: (method, requests, options) => next.call(method, noted(requests), options) });
    const implementation = everyKind(({ metadata, responseHeaders }) => {
      note(metadata);
      responseHeaders.set("a-bin", pooled[0]);
      const details = pooled.map((value) => ({ typeUrl: "a/b", value }));
      if (metadata.has("fail")) throw new RpcError("ABORTED", "", { "a-bin": pooled[0] }, { details });
      return { text: "" };
    });
    const { client, transport } = await serve(t, implementation, { interceptors: [watch] });
    const metadata = { "a-bin": pooled[0] };
    for (const call of Object.values(kinds)) {
      await call(client, { text: "" }, { metadata, onHeaders: note });
      const error = await failureOf(call(client, { text: "" }, { metadata: { fail: "1" }, onTrailers: note }));
      note(error.metadata);
      seen.push(...error.details.map(({ value }) => value));
    }
    const options = { metadata: new Metadata() };
    for await (const reply of transport.call(Probe.methods.spread, [Ping.encode({ text: "" })], options))
      seen.push(reply);
    t.ok(seen.length > 60);
    t.strictSame(
      seen.filter((bytes) => bytes.byteOffset !== 0 || bytes.buffer.byteLength !== bytes.length),
      [],
    );
    t.equal(new Set(seen.map(({ buffer }) => buffer)).size, seen.length, "no two share a buffer");
  });
}
