// What only `nodeHandler` does: full duplex, resets, and life under Express.
import { once } from "node:events";
import { createServer, request } from "node:http";
import { constants } from "node:http2";
import { gzipSync } from "node:zlib";
import express from "express";
import { connectJsonTransport, connectTransport, grpcWebTransport } from "strictproto/http";
import { nodeHandler } from "strictproto/http/node";
import { createClient, RpcError } from "strictproto/runtime";
import t from "tap";
import { aborted, failureOf, latch, never, Ping, Probe, texts } from "../rpc/probe.ts";
import {
  dialHttp2,
  frame,
  framesOf,
  listen,
  openStream,
  PATH,
  pingFrame,
  pongFrame,
  probeHandler,
  serveHttp1,
  serveHttp2,
} from "./loopback.ts";

const GRPC = { "content-type": "application/grpc", te: "trailers" };
const CONNECT = { "content-type": "application/connect+proto" };

t.test("a reply arrives before the request has ended", async (t) => {
  const session = dialHttp2(t, (await serveHttp2(t, probeHandler())).url);
  const { stream, response } = openStream(session, `${PATH}/Chat`, GRPC);
  stream.write(pingFrame("a"));
  t.strictSame(await once(stream, "data"), [pongFrame("A")], "HTTP/2");
  stream.end();
  t.equal((await response).trailers["grpc-status"], "0");

  const { url } = await serveHttp1(t, probeHandler());
  const upload = request(`${url}${PATH}/Chat`, { method: "POST", headers: CONNECT });
  upload.write(pingFrame("b"));
  const [download] = await once(upload, "response");
  t.strictSame(await once(download, "data"), [pongFrame("B")], "HTTP/1.1");
  upload.end();
  await once(download, "end");
});

t.test("a reset aborts context.signal", async (t) => {
  let started = latch();
  const { url } = await serveHttp2(t, probeHandler({ gather: (_, context) => never(started.resolve(context)) }));
  for (const [name, cut] of Object.entries({
    CANCEL: (stream) => stream.close(constants.NGHTTP2_CANCEL),
    NO_ERROR: (stream) => stream.close(),
    "a lost connection": (stream) => stream.session.destroy(),
  })) {
    started = latch();
    const { stream } = openStream(dialHttp2(t, url), `${PATH}/Gather`, GRPC);
    stream.write(pingFrame("a"));
    const { signal } = await started;
    t.equal(signal.aborted, false);
    cut(stream);
    await aborted(signal);
    t.equal(signal.reason.code, "CANCELLED", name);
  }
});

/** Uploads by their first message: `started` resolves when that has arrived, and `outcome` says how the loop ended. */
function watchedUploads() {
  const uploads = [];
  async function gather(requests) {
    let upload = null;
    try {
      for await (const { text } of requests) {
        upload ??= uploads[Number(text)];
        upload.started.resolve();
      }
      upload.outcome.resolve("whole");
    } catch (error) {
      upload.outcome.resolve(error.code);
    }
    return { text: "" };
  }
  function add() {
    const upload = { first: pingFrame(`${uploads.length}`), started: latch(), outcome: latch() };
    uploads.push(upload);
    return upload;
  }
  return { handler: probeHandler({ gather }), add };
}

t.test("a cancelled upload never looks whole", async (t) => {
  const { handler, add } = watchedUploads();
  const session = dialHttp2(t, (await serveHttp2(t, handler)).url);
  async function cancelOne(headers) {
    const { first, started, outcome } = add();
    const { stream } = openStream(session, `${PATH}/Gather`, headers);
    stream.write(first);
    await started;
    // As grpc-js and connect-es cancel: this sends END_STREAM, and then RST_STREAM.
    stream.close(constants.NGHTTP2_CANCEL);
    return outcome;
  }
  const outcomes = new Set();
  for (let round = 0; round < 10; round++) {
    const many = Array.from({ length: 20 }, (_, index) => cancelOne(index % 2 ? GRPC : CONNECT));
    for (const outcome of await Promise.all(many)) outcomes.add(outcome);
  }
  t.strictSame([...outcomes], ["CANCELLED"], "HTTP/2");

  const { first, started, outcome } = add();
  const upload = request(`${(await serveHttp1(t, handler)).url}${PATH}/Gather`, { method: "POST", headers: CONNECT });
  upload.on("error", () => {}).write(first);
  await started;
  upload.destroy();
  t.equal(await outcome, "CANCELLED", "HTTP/1.1");
});

t.test("an upload that ends while the server shuts down gracefully is whole", async (t) => {
  const { handler, add } = watchedUploads();
  const { server, url } = await serveHttp2(t, handler);
  const accepted = once(server, "session");
  const { first, started, outcome } = add();
  const { stream } = openStream(dialHttp2(t, url), `${PATH}/Gather`, GRPC);
  stream.write(first);
  await started;
  (await accepted)[0].close();
  stream.end();
  t.equal(await outcome, "whole");
});

t.test("a unary body that is cut between two fields is not served", async (t) => {
  const seen = [];
  const { server, url } = await serveHttp2(t, probeHandler({ echo: (ping) => seen.push(ping.text) && ping }));
  const session = dialHttp2(t, url);
  const open = () => openStream(session, `${PATH}/Echo`, { "content-type": "application/proto" });
  for (let round = 0; round < 20; round++) {
    const { stream } = open();
    stream.write(Ping.encode({ text: "half" }));
    await once(server, "request");
    stream.close(constants.NGHTTP2_CANCEL);
  }
  const { stream, response } = open();
  stream.end(Ping.encode({ text: "whole" }));
  t.strictSame([(await response).status, seen], [200, ["whole"]]);
});

t.test("a call that ends early stops the upload, and a stalled upload meets its deadline", async (t) => {
  const gather = () => Promise.reject(new RpcError("ABORTED", "enough"));
  const session = dialHttp2(t, (await serveHttp2(t, probeHandler({ gather }))).url);
  const early = openStream(session, `${PATH}/Gather`, GRPC);
  early.stream.write(pingFrame("a"));
  const { headers, trailers } = await early.response;
  t.strictSame([headers["grpc-status"], trailers, early.stream.rstCode], ["10", undefined, 0], "as Trailers-Only");
  const stalled = openStream(session, `${PATH}/Echo`, { ...GRPC, "grpc-timeout": "20m" });
  stalled.stream.write(Buffer.of(0));
  t.equal((await stalled.response).headers["grpc-status"], "4");
});

t.test("a gRPC stream is zipped only for a client that zips, and gRPC needs HTTP/2", async (t) => {
  const session = dialHttp2(t, (await serveHttp2(t, probeHandler())).url);
  const long = Ping.encode({ text: "x".repeat(2000) });
  async function flagsOf(method, headers, body) {
    const { stream, response } = openStream(session, `${PATH}/${method}`, {
      ...GRPC,
      "grpc-accept-encoding": "gzip",
      ...headers,
    });
    stream.end(body);
    return framesOf((await response).body)[0].flags;
  }
  t.equal(await flagsOf("Echo", {}, frame(0, long)), 1);
  t.equal(await flagsOf("Chat", {}, frame(0, long)), 0);
  t.equal(await flagsOf("Chat", { "grpc-encoding": "gzip" }, frame(1, gzipSync(long))), 1);
  const { url } = await serveHttp1(t, probeHandler());
  const response = await fetch(`${url}${PATH}/Echo`, { method: "POST", headers: GRPC, body: pingFrame("") });
  t.match([response.status, await response.text()], [415, /gRPC needs nodeHandler on HTTP\/2/]);
});

t.test("a request that is too large gets its answer on HTTP/1.1, and the connection lives on", async (t) => {
  const { url } = await serveHttp1(t, probeHandler(), { maxMessageBytes: 1000 });
  for (const create of [connectTransport, grpcWebTransport]) {
    const client = createClient(Probe, create(url));
    t.equal((await failureOf(client.echo({ text: "x".repeat(3_000_000) }))).code, "RESOURCE_EXHAUSTED");
    t.strictSame(await client.echo({ text: "a" }), { text: "a" });
  }
});

t.test("under Express", async (t) => {
  const echo = (_, { metadata, peer, responseHeaders }) => {
    responseHeaders.append("set-cookie", "b=2").append("set-cookie", "c=3");
    return { text: `${metadata.get("user")} ${peer.address}` };
  };
  const handler = probeHandler({ echo });
  const app = express();
  app.use((incoming, response, next) => {
    incoming.headers.user = "ada";
    response.setHeader("set-cookie", "a=1");
    setImmediate(next);
  });
  app.use("/mounted", nodeHandler(handler));
  app.use("/both", nodeHandler(handler, { prefix: "/both" }));
  app.use("/parsed", express.json(), nodeHandler(handler));
  app.get("/mounted/health", (_, response) => response.send("well"));
  const { url } = await listen(t, createServer(app));
  for (const path of ["/mounted", "/both"]) {
    const client = createClient(Probe, connectJsonTransport(url + path));
    const onHeaders = (headers) => t.strictSame(headers.getAll("set-cookie"), ["a=1", "b=2", "c=3"]);
    t.strictSame(await client.echo({ text: "" }, { onHeaders }), { text: "ada 127.0.0.1" }, path);
    t.strictSame(await texts(client.spread({ text: "ab" })), ["a", "b"]);
  }
  t.equal(await (await fetch(`${url}/mounted/health`)).text(), "well", "other paths go on to the next route");
  t.match(await failureOf(createClient(Probe, connectJsonTransport(`${url}/parsed`)).echo({ text: "" })), {
    code: "INTERNAL",
    message: /already been read: mount nodeHandler before body parsers such as express\.json\(\)/,
  });
});
