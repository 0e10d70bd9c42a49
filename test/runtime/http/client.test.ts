// The clients against responses that a test makes up: those of proxies, of broken servers and of other implementations.
import { once } from "node:events";
import { createServer } from "node:http";
import { connectJsonTransport, connectTransport, grpcWebTransport } from "strictproto/http";
import { nodeHandler } from "strictproto/http/node";
import { createClient, Metadata } from "strictproto/runtime";
import t from "tap";
import { failureOf, latch, Ping, Pong, Probe, texts } from "../rpc/probe.ts";
import { fetchInProcess, frame, listen, ownsItsMemory, PATH, pongFrame, probeHandler } from "./loopback.ts";

const TRANSPORTS = { connectTransport, connectJsonTransport, grpcWebTransport };
const STREAM = "application/connect+proto";
const WEB = "application/grpc-web+proto";

function answered(create, body, type, { status = 200, headers } = {}) {
  const fetch = async () => new Response(body, { status, headers: { "content-type": type, ...headers } });
  return createClient(Probe, create("", { fetch }));
}

function streamOf(chunks) {
  return ReadableStream.from(chunks.map((chunk) => new Uint8Array(chunk)));
}

t.test("a proxy's page gets the code that the specifications give", async (t) => {
  const codes = {
    200: "UNKNOWN",
    400: "INTERNAL",
    401: "UNAUTHENTICATED",
    403: "PERMISSION_DENIED",
    404: "UNIMPLEMENTED",
    413: "UNKNOWN",
    429: "UNAVAILABLE",
    500: "UNKNOWN",
    502: "UNAVAILABLE",
    503: "UNAVAILABLE",
    504: "UNAVAILABLE",
  };
  for (const [name, create] of Object.entries(TRANSPORTS)) {
    const seen = [];
    for (const status of Object.keys(codes)) {
      const client = answered(create, "<html>", "text/html; charset=utf-8", { status: Number(status) });
      for (const call of [client.echo, client.spread]) {
        const { code, message } = await failureOf(call({ text: "" }));
        seen.push(`${code} ${message}`);
      }
    }
    const lines = Object.entries(codes).map(
      ([status, code]) => `${code} unexpected response: HTTP ${status}, text/html`,
    );
    t.strictSame(
      seen,
      lines.flatMap((line) => [line, line]),
      name,
    );
  }
});

t.test("Connect's unary errors", async (t) => {
  const failure = async (body, status, type = "application/json") =>
    failureOf(answered(connectTransport, body, type, { status, headers: { "trailer-a": "1" } }).echo({ text: "" }));
  const details = [{ type: "a.B", value: "CgIIPA", debug: {} }, { value: "AA" }, null];
  const error = await failure(JSON.stringify({ code: "canceled", message: "é", details }), 499);
  t.strictSame(
    [error.code, error.message, [...error.metadata], error.details.map(({ typeUrl, value }) => [typeUrl, value])],
    ["CANCELLED", "é", [["a", "1"]], [["type.googleapis.com/a.B", Uint8Array.of(10, 2, 8, 60)]]],
  );
  for (const body of ["", "null", "[]", "{", "{}", '{"code":null}', '{"code":"ok"}', '{"code":14}']) {
    t.equal((await failure(body, 503)).code, "UNAVAILABLE", `${body} falls back on the HTTP status`);
  }
  t.equal((await failure("{}", 200)).code, "INTERNAL", "another encoding than was asked for");
  t.equal((await failure(null, 204, "application/proto")).code, "UNKNOWN", "only 200 is a success");
});

t.test("a stream that is cut at any byte is never a success", async (t) => {
  for (const [create, type, last] of [
    [connectTransport, STREAM, frame(2, "{}")],
    [grpcWebTransport, WEB, frame(128, "grpc-status:0\r\n")],
  ]) {
    const whole = Buffer.concat([pongFrame("a"), pongFrame("bc"), last]);
    const codes = new Set();
    for (let length = 0; length < whole.length; length++) {
      codes.add((await failureOf(answered(create, whole.subarray(0, length), type).spread({ text: "" }))).code);
    }
    t.strictSame([...codes], ["INTERNAL"], type);
    const byByte = streamOf([...whole].flatMap((byte) => [[byte], []]));
    t.strictSame(await texts(answered(create, byByte, type).spread({ text: "" })), ["a", "bc"], "byte by byte");
  }
});

t.test("the end of a stream", async (t) => {
  const pong = pongFrame("a");
  for (const [create, type, frames, code, message] of [
    [connectTransport, STREAM, [frame(2, "{}"), pong], "INTERNAL", /goes on after/],
    [connectTransport, STREAM, [frame(2, "[]")], "INTERNAL", /not a JSON object/],
    [connectTransport, STREAM, [frame(2, '{"error":{}}')], "UNKNOWN", /{}/],
    [connectTransport, STREAM, [frame(1, "zipped"), frame(2, "{}")], "INTERNAL", /flags 1/],
    [connectTransport, STREAM, [Buffer.of(0, 255, 255, 255, 255, 1)], "INTERNAL", /inside a frame/],
    [grpcWebTransport, WEB, [frame(128, "a: b\r\n")], "UNKNOWN", /no valid grpc-status/],
    [grpcWebTransport, WEB, [frame(128, "grpc-status: \r\n")], "UNKNOWN", /no valid grpc-status/],
    [grpcWebTransport, WEB, [frame(128, "grpc-status: 99\r\ngrpc-message: odd")], "UNKNOWN", /^odd$/],
    [
      grpcWebTransport,
      WEB,
      [frame(128, "Grpc-Status:5\r\nGrpc-Message:a%2Fb %252F 5% %FF")],
      "NOT_FOUND",
      /^a\/b %2F 5% %FF$/,
    ],
  ]) {
    const seen = [];
    const replies = answered(create, Buffer.concat([pong, ...frames]), type).spread({ text: "" });
    t.match(await failureOf(texts(replies, seen)), { code, message });
    t.strictSame(seen, ["a"], "the reply before it arrives");
  }
});

t.test("gRPC-Web's status in the headers", async (t) => {
  const denied = { headers: { "grpc-status": "7", "grpc-message": "no%20way", why: "x" } };
  const error = await failureOf(answered(grpcWebTransport, null, "application/grpc", denied).echo({ text: "" }));
  t.strictSame([error.code, error.message, error.metadata.get("why")], ["PERMISSION_DENIED", "no way", "x"]);
  const ok = { headers: { "grpc-status": "0" } };
  t.strictSame(await texts(answered(grpcWebTransport, null, WEB, ok).spread({ text: "" })), []);
  const unfinished = answered(grpcWebTransport, pongFrame("a"), WEB, ok).spread({ text: "" });
  t.equal((await failureOf(unfinished)).code, "INTERNAL", "it does not vouch for a body");
});

t.test("a connection that breaks is UNAVAILABLE", async (t) => {
  const cut = (request, response) => {
    response.writeHead(200, { "content-type": request.headers["content-type"], "content-length": 100 });
    response.write(Buffer.of(0, 0), () => response.destroy());
  };
  const { url } = await listen(t, createServer(cut));
  for (const [name, create] of Object.entries(TRANSPORTS)) {
    const client = createClient(Probe, create(url));
    for (const call of [client.echo, client.spread])
      t.equal((await failureOf(call({ text: "" }))).code, "UNAVAILABLE", name);
  }
});

t.test("a call that streams its requests fails at once", async (t) => {
  for (const create of Object.values(TRANSPORTS)) {
    const client = createClient(Probe, create("", { fetch: () => t.fail("sent") }));
    const expected = { code: "UNIMPLEMENTED", message: /streams its requests, which fetch cannot do/ };
    t.match(await failureOf(client.gather([])), expected);
    t.match(await failureOf(client.chat([])), expected);
  }
  t.throws(() => connectTransport(undefined), /needs a base URL/);
});

t.test("GET is for short requests to methods without side effects", async (t) => {
  const sent = [];
  const respond = fetchInProcess(probeHandler(), { prefix: "api" });
  const fetch = (url, init) => sent.push(`${init.method} ${url} ${Object.keys(init.headers)}`) && respond(url, init);
  const binary = createClient(Probe, connectTransport("/api/", { fetch, useGet: true }));
  const json = createClient(Probe, connectJsonTransport("/api", { fetch, useGet: true }));
  t.strictSame(await binary.echo({ text: "?~~~???" }), { text: "?~~~???" });
  t.strictSame(await json.echo({ text: "a+b &é" }), { text: "a+b &é" });
  await binary.echo({ text: "x".repeat(7000) });
  await texts(binary.spread({ text: "" }));
  t.strictSame(sent, [
    `GET /api${PATH}/Echo?connect=v1&base64=1&encoding=proto&message=Cgc_fn5-Pz8_ `,
    `GET /api${PATH}/Echo?connect=v1&encoding=json&message=%7B%22text%22%3A%22a%2Bb%20%26%C3%A9%22%7D `,
    `POST /api${PATH}/Echo content-type,connect-protocol-version`,
    `POST /api${PATH}/Spread content-type,connect-protocol-version`,
  ]);
});

t.test("waitForReady waits for a server that starts late", async (t) => {
  const { server, port, url } = await listen(t, createServer(nodeHandler(probeHandler())));
  server.close();
  const refused = latch();
  const watched = (...args) => fetch(...args).finally(refused.resolve);
  const client = createClient(Probe, connectTransport(url, { fetch: watched }));
  const waiting = client.echo({ text: "a" }, { waitForReady: true });
  await refused;
  t.match(await failureOf(client.echo({ text: "" })), { code: "UNAVAILABLE", message: /ECONNREFUSED/ });
  t.equal(
    (await failureOf(client.echo({ text: "" }, { waitForReady: true, timeoutMs: 50 }))).code,
    "DEADLINE_EXCEEDED",
  );
  server.listen(port, "127.0.0.1");
  t.strictSame(await waiting, { text: "a" });
});

t.test("waitForReady repeats no request that may have had an effect", async (t) => {
  const inBrowser = new TypeError("Failed to fetch");
  const inNode = (code) => new TypeError("fetch failed", { cause: { code } });
  for (const [error, idempotency, expected] of [
    [inNode("ECONNREFUSED"), "unknown", 2],
    [inNode("ECONNRESET"), "idempotent", 1],
    [inBrowser, "unknown", 1],
    [inBrowser, "idempotent", 2],
  ]) {
    let attempts = 0;
    const fetch = async () => (++attempts === 1 ? Promise.reject(error) : new Response("", { status: 503 }));
    const options = { metadata: new Metadata(), waitForReady: true };
    await failureOf(
      connectTransport("", { fetch }).call({ ...Probe.methods.echo, idempotency }, [Uint8Array.of()], options),
    );
    t.equal(attempts, expected, `${error.cause?.code ?? error.message}, ${idempotency}`);
  }
});

t.test("a fetch without body streams, as React Native's, makes every call", async (t) => {
  const respond = fetchInProcess(probeHandler());
  async function fetch(url, init) {
    const response = await respond(url, init);
    return { status: response.status, headers: response.headers, arrayBuffer: () => response.arrayBuffer() };
  }
  for (const create of Object.values(TRANSPORTS)) {
    const client = createClient(Probe, create("", { fetch }));
    t.strictSame(
      [await client.echo({ text: "é" }), await texts(client.spread({ text: "ab" }))],
      [{ text: "é" }, ["a", "b"]],
    );
  }
});

t.test("each reply, and each body that fetch gets, owns its memory", async (t) => {
  const shared = Buffer.concat([pongFrame("a"), frame(0, ""), frame(0, ""), frame(2, "{}")]);
  const arrays = [];
  const fetch = async (_, { body }) =>
    arrays.push(body) && new Response(shared, { headers: { "content-type": STREAM } });
  const options = { metadata: new Metadata() };
  const replies = connectTransport("", { fetch }).call(Probe.methods.spread, [Ping.encode({ text: "" })], options);
  for await (const reply of replies) arrays.push(reply);
  t.strictSame(arrays.slice(1), [Pong.encode({ text: "a" }), Uint8Array.of(), Uint8Array.of()]);
  t.strictSame([arrays.every(ownsItsMemory), new Set(arrays.map(({ buffer }) => buffer)).size], [true, 4]);
});

t.test("a redirect to a login page is no reply", async (t) => {
  const server = createServer((request, response) => {
    if (request.url === "/login") response.writeHead(200, { "content-type": "application/json" }).end("{}");
    else response.writeHead(302, { location: "/login" }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  const address = `127.0.0.1:${server.address().port}`;
  const error = await failureOf(createClient(Probe, connectJsonTransport(`http://${address}`)).echo({ text: "" }));
  t.strictSame([error.code, error.message], ["UNKNOWN", "unexpected response: HTTP 302, no type"]);
  t.throws(() => connectTransport(address), /needs a base URL/, "nor is an address without a scheme a URL");
});

t.test("an error keeps its message without a code, and a second status is not ignored", async (t) => {
  const unary = answered(connectTransport, '{"message":"expired"}', "application/json", { status: 401 });
  const stream = answered(connectTransport, frame(2, '{"error":{"message":"oops"}}'), STREAM);
  const twice = answered(grpcWebTransport, frame(128, "grpc-status: 0\r\ngrpc-status: 5\r\n"), WEB);
  const errors = await Promise.all(
    [unary.echo, stream.spread, twice.spread].map((call) => failureOf(call({ text: "" }))),
  );
  t.strictSame(
    errors.map(({ code, message }) => `${code} ${message}`),
    ["UNAUTHENTICATED expired", "UNKNOWN oops", "NOT_FOUND "],
  );
});
