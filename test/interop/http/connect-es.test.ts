// Against connect-es, in every protocol and both ways.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Code, ConnectError, createClient as createTheirClient } from "@connectrpc/connect";
import * as node from "@connectrpc/connect-node";
import * as web from "@connectrpc/connect-web";
import { connectJsonTransport, connectTransport, grpcWebTransport } from "strictproto/http";
import { createClient, errorDetails } from "strictproto/runtime";
import t from "tap";
import { fetchInProcess, listen, serveHttp1, serveHttp2 } from "../../runtime/http/loopback.ts";
import { aborted, failureOf, kinds, latch, Pong, Probe, texts } from "../../runtime/rpc/probe.ts";
import { LONG, MESSAGE, project, scriptedHandler } from "./script.ts";

t.setTimeout(600_000);

const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(project.path("probe.binpb"))));
const TheirProbe = registry.getService("probe.v1.Probe");
const TheirPong = registry.getMessage("probe.v1.Pong");

async function* twice(text) {
  yield* [{ text }, { text: "" }];
}

/** Each resolves with the first reply's text. */
const theirCalls = {
  echo: async (client, text, options) => (await client.echo({ text }, options)).text,
  spread: async (client, text, options) => (await texts(client.spread({ text }, options)))[0],
  gather: async (client, text, options) => (await client.gather(twice(text), options)).text,
  chat: async (client, text, options) => (await texts(client.chat(twice(text), options)))[0],
};

async function testTheirClient(t, transport, names, nextHang) {
  const client = createTheirClient(TheirProbe, transport);
  for (const name of names) {
    const call = (text, options) => theirCalls[name](client, text, options);
    t.strictSame(
      [await call("é"), await call(LONG), await call("remaining", { timeoutMs: 60_000 })],
      ["é", LONG, "true"],
      name,
    );
    const seen = [];
    const note = (got) => seen.push([got.get("x-tag").split(", ")[0], got.get("x-key-bin").split(/, ?/)[0]]);
    await call("", { headers: { "x-tag": "a", "x-key-bin": "AP8" }, onHeader: note, onTrailer: note });
    t.strictSame(seen, Array(2).fill(["a", "AP8"]), "headers and trailers");
    const error = await failureOf(call("fail"));
    t.strictSame(
      [error.code, error.rawMessage, error.metadata.get("x-why"), error.findDetails(TheirPong).map(({ text }) => text)],
      [Code.NotFound, MESSAGE, "7", ["why"]],
    );
    t.match(await failureOf(call("crash")), { code: Code.Internal, rawMessage: /^internal error$/ });
    const [hanging, controller] = [nextHang(), new AbortController()];
    const cancelled = failureOf(call("hang", { signal: controller.signal }));
    const signal = await hanging;
    controller.abort();
    await aborted(signal);
    t.strictSame([(await cancelled).code, signal.reason.code], [Code.Canceled, "CANCELLED"]);
  }
}

for (const useBinaryFormat of [true, false]) {
  const format = useBinaryFormat ? "binary" : "JSON";
  for (const [protocol, create, versions] of [
    ["Connect", node.createConnectTransport, ["1.1", "2"]],
    ["gRPC-Web", node.createGrpcWebTransport, ["1.1", "2"]],
    ["gRPC", node.createGrpcTransport, ["2"]],
  ]) {
    for (const httpVersion of versions) {
      for (const extra of [{}, { sendCompression: node.compressionGzip, useHttpGet: true }]) {
        const variant = extra.useHttpGet ? ", with gzip and any GET" : "";
        t.test(`their ${protocol} client in ${format} on HTTP/${httpVersion}${variant}, nodeHandler`, async (t) => {
          const { handler, nextHang } = scriptedHandler();
          const { url } = await (httpVersion === "2" ? serveHttp2 : serveHttp1)(t, handler);
          const names = Object.keys(theirCalls).filter((name) => httpVersion === "2" || name !== "chat");
          await testTheirClient(t, create({ baseUrl: url, httpVersion, useBinaryFormat, ...extra }), names, nextHang);
        });
      }
    }
  }
  for (const [protocol, create] of [
    ["Connect", web.createConnectTransport],
    ["gRPC-Web", web.createGrpcWebTransport],
  ]) {
    t.test(`their browser client of ${protocol} in ${format}, fetchHandler`, async (t) => {
      const { handler, nextHang } = scriptedHandler();
      const respond = fetchInProcess(handler);
      // As the real `fetch` does, this rejects when the signal aborts.
      const fetch = async (url, init) => {
        const response = await respond(url, init);
        init.signal.throwIfAborted();
        return response;
      };
      await testTheirClient(
        t,
        create({ baseUrl: "http://127.0.0.1", useBinaryFormat, fetch }),
        ["echo", "spread"],
        nextHang,
      );
    });
  }
}

for (const [name, create] of Object.entries({
  Connect: connectTransport,
  "Connect with GET": (url) => connectTransport(url, { useGet: true }),
  "Connect in JSON": connectJsonTransport,
  "Connect in JSON with GET": (url) => connectJsonTransport(url, { useGet: true }),
  "gRPC-Web": grpcWebTransport,
})) {
  t.test(`our client of ${name}, their server`, async (t) => {
    let hanging = latch();
    async function echo({ text }, context) {
      for (const key of ["x-tag", "x-key-bin"].filter((key) => context.requestHeader.has(key))) {
        context.responseHeader.set(key, context.requestHeader.get(key));
        context.responseTrailer.set(key, context.requestHeader.get(key));
      }
      const details = [{ desc: TheirPong, value: { text: "why" } }];
      if (text === "fail") throw new ConnectError(MESSAGE, Code.Canceled, { "x-why": "7" }, details);
      if (text === "how") return { text: `${context.requestMethod} ${context.timeoutMs() > 30_000}` };
      if (text === "hang") {
        hanging.resolve(context.signal);
        await aborted(context.signal);
      }
      return { text };
    }
    async function* spread(ping, context) {
      yield await echo(ping, context);
    }
    const routes = (router) => router.service(TheirProbe, { echo, spread });
    const { url } = await listen(
      t,
      createServer(node.connectNodeAdapter({ routes, requireConnectProtocolHeader: true })),
    );
    const client = createClient(Probe, create(url));
    t.strictSame(
      [await client.echo({ text: LONG }), await texts(client.spread({ text: LONG }))],
      [{ text: LONG }, [LONG]],
    );
    const how = await client.echo({ text: "how" }, { timeoutMs: 60_000 });
    t.equal(how.text, `${name.endsWith("GET") ? "GET" : "POST"} true`);
    for (const call of [kinds.echo, kinds.spread]) {
      const seen = [];
      const note = (got) => seen.push([got.getAll("x-tag"), got.getAll("x-key-bin")]);
      const metadata = { "x-tag": ["a", "b"], "x-key-bin": [Uint8Array.of(0, 255), Uint8Array.of(44)] };
      await call(client, { text: "" }, { metadata, onHeaders: note, onTrailers: note });
      t.strictSame(seen, Array(2).fill(Object.values(metadata)));
      const error = await failureOf(call(client, { text: "fail" }));
      t.strictSame(
        [error.code, error.message, error.metadata.get("x-why"), errorDetails(error, Pong)],
        ["CANCELLED", MESSAGE, "7", [{ text: "why" }]],
      );
      hanging = latch();
      const controller = new AbortController();
      const cancelled = failureOf(call(client, { text: "hang" }, { signal: controller.signal }));
      const signal = await hanging;
      controller.abort();
      await aborted(signal);
      t.equal((await cancelled).code, "CANCELLED");
      t.equal((await failureOf(call(createClient(Probe, create(`${url}/wrong`)), { text: "" }))).code, "UNIMPLEMENTED");
    }
  });
}
