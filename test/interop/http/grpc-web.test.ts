// Google's `grpc-web` client, which needs an XMLHttpRequest, against `nodeHandler`.
import grpcWeb from "grpc-web";
import t from "tap";
import XMLHttpRequest from "xhr2";
import { PATH, serveHttp1 } from "../../runtime/http/loopback.ts";
import { aborted, failureOf, Ping, Pong } from "../../runtime/rpc/probe.ts";
import { LONG, MESSAGE, scriptedHandler } from "./script.ts";

globalThis.XMLHttpRequest = XMLHttpRequest;

const { handler, nextHang } = scriptedHandler();
const { url } = await serveHttp1(t, handler);
const describe = (name, type) =>
  new grpcWeb.MethodDescriptor(`${PATH}/${name}`, type, Object, Object, Ping.encode, Pong.decode);

for (const format of ["text", "binary"]) {
  t.test(`unary calls in the format "${format}"`, async (t) => {
    const client = new grpcWeb.GrpcWebClientBase({ format });
    const echo = (text, metadata = {}) =>
      client.unaryCall(`${url}${PATH}/Echo`, { text }, metadata, describe("Echo", "unary"));
    t.strictSame([await echo("é"), await echo(LONG)], [{ text: "é" }, { text: LONG }]);
    t.strictSame(await echo("remaining", { deadline: `${Date.now() + 60_000}` }), { text: "true" });
    const error = await failureOf(echo("fail"));
    t.strictSame([error.code, error.message, error.metadata["x-why"]], [5, MESSAGE, "7"]);
  });
}

// This client streams only in the text format.
t.test("a stream of replies", async (t) => {
  const client = new grpcWeb.GrpcWebClientBase({ format: "text" });
  const spread = (text) =>
    client.serverStreaming(`${url}${PATH}/Spread`, { text }, { "x-tag": "a" }, describe("Spread", "server_streaming"));
  const seen = [];
  await new Promise((resolve, reject) => {
    const stream = spread("é").on("data", ({ text }) => seen.push(text));
    stream.on("status", ({ code, metadata }) => seen.push(code, metadata["x-tag"]));
    stream.on("end", resolve).on("error", reject);
  });
  t.strictSame(seen, ["é", "end", 0, "a"]);
  const hanging = nextHang();
  const stream = spread("hang").on("error", () => {});
  const signal = await hanging;
  stream.cancel();
  await aborted(signal);
  t.equal(signal.reason.code, "CANCELLED");
});
