import { combineHandlers, createClient, createHandler, Metadata, RpcError } from "strictproto/runtime";
import t from "tap";
import { RpcError as OtherRpcError } from "../../../runtime/rpc/error.ts";
import { Metadata as OtherMetadata } from "../../../runtime/rpc/metadata.ts";
import { load } from "../../support/project.ts";
import { echoes, failureOf, never, Ping, Pong, Probe, texts } from "./probe.ts";

const answering = (...replies) => createClient(Probe, { call: () => replies });

t.test("metadata", async (t) => {
  const bytes = Uint8Array.of(1);
  const metadata = new Metadata({ A: ["1", " 2 "], b: undefined, "c-bin": bytes }).append("__proto__", "p");
  bytes[0] = 9;
  t.strictSame(
    [metadata.get("a"), metadata.getAll("A"), metadata.get("C-BIN")],
    ["1, 2", ["1", "2"], Uint8Array.of(1)],
  );
  t.strictSame([metadata.has("b"), metadata.get("b"), metadata.getAll("b"), metadata.size], [false, undefined, [], 3]);
  const copy = new Metadata(metadata).set("a", "3");
  copy.delete("C-bin");
  t.strictSame(Array.from(copy, String), ["a,3", "__proto__,p"]);
  t.equal(metadata.get("a"), "1, 2");
  t.throws(() => metadata.set("a b", ""), /key "a b" may hold only/);
  t.throws(() => metadata.set("a-bin", "text"), /"a-bin" needs a Uint8Array/);
  for (const value of ["é", "a\r\nb", bytes, 1, null])
    t.throws(() => new Metadata({ a: value }), /"a" needs printable/);
});

t.test("RpcError is known across copies of the runtime, and can be extended", async (t) => {
  t.not(OtherRpcError, RpcError);
  const echo = () => Promise.reject(new OtherRpcError("NOT_FOUND", "gone", { a: "1" }));
  const error = await failureOf(createClient(Probe, createHandler(Probe, { echo })).echo({ text: "" }));
  t.strictSame([error.code, error.metadata.get("a"), error instanceof OtherRpcError], ["NOT_FOUND", "1", true]);
  class Mine extends RpcError {}
  const mine = new Mine("ABORTED", "");
  t.strictSame([mine instanceof Mine, mine instanceof RpcError, error instanceof Mine], [true, true, false]);
  t.notOk([null, undefined, 1, { code: "ABORTED" }].some((value) => value instanceof RpcError));
  t.throws(() => new RpcError("OK", ""), /"OK" is not a code/);
});

t.test("Metadata is known across copies of the runtime, and can be extended", async (t) => {
  t.not(OtherMetadata, Metadata);
  class Mine extends Metadata {}
  const [other, mine] = [new OtherMetadata({ a: "1" }), new Mine()];
  t.strictSame([other instanceof Metadata, mine instanceof OtherMetadata], [true, true]);
  t.strictSame([mine instanceof Mine, other instanceof Mine], [true, false]);
  t.notOk([null, undefined, 1, {}, new Map()].some((value) => value instanceof Metadata));
});

t.test("handlers route by name, and combine", async (t) => {
  const { Other } = await load('syntax = "proto3"; message M {} service Other { rpc Echo(M) returns (M); }');
  class Loud {
    suffix = "!";
    echo({ text }) {
      return { text: text + this.suffix };
    }
  }
  const handler = combineHandlers(createHandler(Probe, new Loud()), createHandler(Other, { echo: () => ({}) }));
  const replies = [];
  const name = { service: "probe.v1.Probe", name: "Echo" };
  for await (const reply of handler.call(name, [Ping.encode({ text: "a" })])) replies.push(Pong.decode(reply));
  t.strictSame(replies, [{ text: "a!" }]);
  t.strictSame(await createClient(Other, handler).echo({}), {});
  t.match(await failureOf(handler.call({ ...name, service: "probe" }, [])), { code: "UNIMPLEMENTED" });
  t.throws(() => combineHandlers(handler, handler), /Echo has two handlers/);
  t.throws(() => createHandler(Ping, {}), /generated const of a service/);
  t.throws(() => createHandler(Probe), /implementation of probe\.v1\.Probe/);
  t.throws(() => createClient(Probe), /needs a transport/);
});

t.test("the client does not rely on its transport", async (t) => {
  const pong = Pong.encode({ text: "" });
  t.match(await failureOf(answering().echo({ text: "" })), { code: "UNIMPLEMENTED", message: /none came/ });
  t.match(await failureOf(answering(pong, pong).gather([])), { code: "UNIMPLEMENTED", message: /more came/ });
  const seen = [];
  const bad = await failureOf(texts(answering(pong, Uint8Array.of()).spread({ text: "" }), seen));
  t.match([bad, seen.length], [{ code: "INTERNAL", message: /Pong\.text/ }, 1]);
  const over = (next) => createClient(Probe, { call: () => ({ [Symbol.asyncIterator]: () => ({ next }) }) });
  t.match(await failureOf(over(never).echo({ text: "" }, { timeoutMs: 5 })), { code: "DEADLINE_EXCEEDED" });
  const cause = new Error("no route");
  t.match(await failureOf(over(() => Promise.reject(cause)).echo({ text: "" })), { code: "UNKNOWN", cause });
});

t.test("errors go to the console by default, and when onError fails", async (t) => {
  const logged = t.capture(console, "error").args;
  const implementation = { ...echoes, echo: () => Promise.reject("first") };
  for (const options of [undefined, { onError: () => Promise.reject("second") }]) {
    const client = createClient(Probe, createHandler(Probe, implementation, options));
    t.match(await failureOf(client.echo({ text: "" })), { code: "INTERNAL" });
  }
  await new Promise(setImmediate);
  t.strictSame(logged().map(String), ["/probe.v1.Probe/Echo failed:,first", "/probe.v1.Probe/Echo failed:,second"]);
});
