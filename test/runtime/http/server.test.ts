// Raw requests to both handlers.
import { gunzipSync, gzipSync } from "node:zlib";
import { fetchHandler } from "strictproto/http";
import { RpcError } from "strictproto/runtime";
import t from "tap";
import { everyKind, never, Ping, Pong, texts } from "../rpc/probe.ts";
import { frame, framesOf, ownsItsMemory, PATH, pingFrame, pongFrame, probeHandler, rawServers } from "./loopback.ts";

const ECHO = `${PATH}/Echo`;
const post = (type, body, headers) => ({ headers: { "content-type": type, ...headers }, body });
const json = (body, headers) => post("application/json", body, headers);
const stream = (frames, headers) => post("application/connect+proto", Buffer.concat(frames), headers);
const errorOf = ({ status, body }) => ({ status, ...JSON.parse(body) });
const endOf = ({ body }) => JSON.parse(framesOf(body).at(-1).data);
const corsOf = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => /^access-control-/.test(name)));

for (const [name, serve] of Object.entries(rawServers)) {
  t.test(`${name} answers plain JSON, and refuses what a form can send`, async (t) => {
    let calls = 0;
    const send = await serve(t, probeHandler({ echo: ({ text }) => ({ text: `${text}${++calls}` }) }));
    for (const type of [
      "text/plain",
      "text/plain; application/json",
      "application/x-www-form-urlencoded",
      "multipart/form-data",
      "application/json; charset=latin1",
      "application/connect+json",
      "constructor",
    ]) {
      t.equal((await send(ECHO, post(type, '{"text":""}'))).status, 415, type);
    }
    t.equal((await send(ECHO, { body: "" })).status, 415, "no type");
    t.equal((await send(`${PATH}/Spread`, json('{"text":""}'))).status, 415, "a stream needs frames");
    const { status, headers, body } = await send(
      ECHO,
      post("Application/JSON; charset=UTF-8", '{"text":"é","newer":1}'),
    );
    t.strictSame([status, headers["content-type"], String(body)], [200, "application/json", '{"text":"é1"}']);
  });

  t.test(`${name} says what is wrong with a request`, async (t) => {
    const send = await serve(t, probeHandler({ echo: () => t.fail("reached") }));
    const get = { method: "GET" };
    for (const [path, request, status, code, message] of [
      [ECHO, json('{"text":5}'), 400, "invalid_argument", /Ping\.text/],
      [ECHO, json(""), 400, "invalid_argument", /Ping/],
      [ECHO, json(Buffer.from('{"text":"\xff"}', "latin1")), 400, "invalid_argument", /UTF-8/],
      [ECHO, json("{}", { "connect-timeout-ms": "soon" }), 400, "invalid_argument", /connect-timeout-ms/],
      [ECHO, json("{}", { "connect-timeout-ms": "0" }), 504, "deadline_exceeded", /deadline/],
      [ECHO, json("{}", { "content-encoding": "br" }), 501, "unimplemented", /"br" .* use gzip/],
      [ECHO, json("{}", { "content-encoding": "gzip" }), 400, "invalid_argument", /not valid gzip/],
      [ECHO, json("{}", { "key-bin": "*" }), 500, "internal", /"key-bin" is not base64/],
      [ECHO, { ...json("{}"), method: "PUT" }, 405, "unimplemented", /with PUT/],
      [`${PATH}/Nothing`, json("{}"), 404, "unimplemented", /Nothing is not implemented/],
      [`${PATH}/Spread?encoding=json&message={}`, get, 405, "unimplemented", /NO_SIDE_EFFECTS/],
      [`${ECHO}?message={}`, get, 415, "unimplemented", /encoding=json/],
      [`${ECHO}?encoding=json`, get, 400, "invalid_argument", /"message" is missing/],
      [`${ECHO}?encoding=json&message=%FF`, get, 400, "invalid_argument", /UTF-8/],
      [`${ECHO}?encoding=proto&base64=1&message=*`, get, 400, "invalid_argument", /not base64/],
    ]) {
      t.match(errorOf(await send(path, request)), { status, code, message }, String(message));
    }
  });

  t.test(`${name} takes a GET with its parameters in any order`, async (t) => {
    const send = await serve(t, probeHandler(), { prefix: "/api/" });
    const zipped = encodeURIComponent(gzipSync('{"text":"a b"}').toString("base64"));
    for (const query of [
      "message=%7B%22text%22:%22a+b%22%7D&x=1&encoding=json",
      `compression=gzip&encoding=json&message=${zipped}&base64=1`,
    ]) {
      const { body, headers } = await send(`/api${ECHO}?${query}`, { method: "GET" });
      t.strictSame([String(body), headers.vary], ['{"text":"a b"}', "accept-encoding"]);
    }
    t.equal((await send(ECHO, json("{}"))).status, 404, "only below the prefix");
  });

  t.test(`${name} holds maxMessageBytes before and after unzipping`, async (t) => {
    const send = await serve(t, probeHandler(), { maxMessageBytes: 100 });
    const [fits, large] = [98, 99].map((length) => Ping.encode({ text: "x".repeat(length) }));
    const refusal = { code: "resource_exhausted", message: "the message is larger than maxMessageBytes (100)" };
    for (const [encoding, flags, pack] of [
      ["identity", 0, (bytes) => bytes],
      ["gzip", 1, gzipSync],
    ]) {
      const unary = (bytes) => send(ECHO, post("application/proto", pack(bytes), { "content-encoding": encoding }));
      t.equal((await unary(fits)).status, 200);
      t.strictSame(errorOf(await unary(large)), { status: 429, ...refusal });
      const upload = (...all) =>
        send(
          `${PATH}/Gather`,
          stream(
            all.map((bytes) => frame(flags, pack(bytes))),
            { "connect-content-encoding": encoding },
          ),
        );
      t.strictSame(endOf(await upload(fits, fits)), {}, "it is for each message");
      t.strictSame(endOf(await upload(fits, large)), { error: refusal });
    }
    t.strictSame(endOf(await send(`${PATH}/Spread`, stream([Buffer.of(0, 255, 255, 255, 255)]))), { error: refusal });
    const byDefault = await serve(t, probeHandler());
    const zeros = post("application/proto", gzipSync(Buffer.alloc((4 << 20) + 1)), { "content-encoding": "gzip" });
    t.match(errorOf(await byDefault(ECHO, zeros)), { message: /\(4194304\)/ });
  });

  t.test(`${name} zips large replies for those who accept it`, async (t) => {
    const send = await serve(t, probeHandler());
    const long = JSON.stringify({ text: "x".repeat(2000) });
    for (const [body, accepted, expected] of [
      [long, "br, gzip;q=0.5", "gzip"],
      [long, "gzip;q=0", undefined],
      [long, "br", undefined],
      ['{"text":""}', "gzip", undefined],
    ]) {
      const response = await send(ECHO, json(body, { "accept-encoding": accepted }));
      t.strictSame(
        [response.headers["content-encoding"], String(expected ? gunzipSync(response.body) : response.body)],
        [expected, body],
        accepted,
      );
    }
    const chat = await send(
      `${PATH}/Chat`,
      stream([pingFrame("a"), pingFrame("x".repeat(2000))], { "connect-accept-encoding": "gzip" }),
    );
    const frames = framesOf(chat.body);
    t.strictSame([chat.headers["connect-content-encoding"], frames.map(({ flags }) => flags)], ["gzip", [0, 1, 2]]);
    t.strictSame(Pong.decode(gunzipSync(frames[1].data)), { text: "X".repeat(2000) });
  });

  t.test(`${name} never takes a broken upload for a whole one`, async (t) => {
    const gather = async (requests) => t.fail(`whole: ${await texts(requests)}`);
    const send = await serve(t, probeHandler({ gather, spread: () => t.fail("reached") }));
    for (const [rest, message] of [
      [pingFrame("B").subarray(0, 6), /ends inside a frame/],
      [Buffer.of(0, 0), /ends inside a frame/],
      [frame(1, gzipSync("")), /compressed, but connect-content-encoding does not say how/],
      [frame(2, "{}"), /flags 2/],
    ]) {
      for (const method of ["Gather", "Spread"]) {
        t.match(endOf(await send(`${PATH}/${method}`, stream([pingFrame("A"), rest]))).error, {
          code: "internal",
          message,
        });
      }
    }
    t.match(endOf(await send(`${PATH}/Spread`, stream([pingFrame("A"), pingFrame("B")]))).error, {
      code: "unimplemented",
    });
  });

  t.test(`${name} speaks gRPC-Web in base64, with padding in the middle`, async (t) => {
    const send = await serve(t, probeHandler());
    const request = pingFrame("abc");
    const body = [request.subarray(0, 4), request.subarray(4)].map((part) => part.toString("base64")).join("");
    const response = await send(ECHO, post("application/grpc-web-text", body));
    const expected = [pongFrame("abc"), frame(128, "grpc-status: 0\r\n")].map((part) => part.toString("base64"));
    t.equal(String(response.body), expected.join(""));
    const asked = await send(ECHO, post("application/grpc-web", request, { accept: "application/grpc-web-text" }));
    t.equal(String(asked.body), expected.join(""), "also for a binary request that asks for it");
  });

  t.test(`${name} makes no unary reply of none or two`, async (t) => {
    for (const count of [0, 2]) {
      const interceptor = () => ({ call: () => ReadableStream.from(Array(count).fill(Pong.encode({ text: "" }))) });
      const send = await serve(t, probeHandler({}, { interceptors: [interceptor] }));
      t.match(errorOf(await send(ECHO, json('{"text":""}'))), { status: 501, message: /exactly one reply/ });
    }
  });

  t.test(`${name} lets no text add a header or a trailer`, async (t) => {
    const forged = {
      "grpc-status": "0",
      "content-type": "text/html",
      "content-encoding": "br",
      "trailer-a": "1",
      "access-control-allow-origin": "*",
    };
    const respond = ({ responseHeaders }) => {
      for (const [key, value] of Object.entries(forged)) responseHeaders.set(key, value);
      throw new RpcError("ABORTED", "a\r\ngrpc-status: 0\r\n\ud800", forged);
    };
    const send = await serve(t, probeHandler(everyKind(respond)));
    const web = await send(ECHO, post("application/grpc-web", pingFrame("")));
    t.strictSame(web.body, frame(128, "grpc-status: 10\r\ngrpc-message: a%0D%0Agrpc-status: 0%0D%0A%EF%BF%BD\r\n"));
    const unary = await send(ECHO, json('{"text":""}'));
    t.equal(unary.status, 409);
    for (const { headers } of [web, unary]) {
      t.strictSame(
        Object.entries(headers).filter(([key, value]) => forged[key] === value || key.startsWith("trailer-")),
        [],
      );
    }
  });

  t.test(`${name} passes on odd headers as metadata, and survives too much of its own`, async (t) => {
    const echo = ({ text }, { metadata, responseHeaders }) => {
      if (text) responseHeaders.set("large", "x".repeat(70_000));
      return {
        text: `${metadata.get("cookie")} ${metadata.getAll("k-bin").join("|")} ${metadata.has("content-type")}`,
      };
    };
    const send = await serve(t, probeHandler({ echo }));
    const { body } = await send(ECHO, json('{"text":""}', { cookie: "a=\xe9; b=2", "k-bin": "AQ==,Ag", "odd!": "1" }));
    t.equal(JSON.parse(body).text, "a=%E9; b=2 1|2 false");
    t.match(errorOf(await send(ECHO, json('{"text":"large"}'))), { status: 429, message: /64 KiB/ });
  });

  t.test(`${name} enforces the caller's deadline`, async (t) => {
    const send = await serve(t, probeHandler(everyKind(never)));
    t.equal((await send(ECHO, json('{"text":""}', { "connect-timeout-ms": "20" }))).status, 504);
    const { body } = await send(ECHO, post("application/grpc-web", pingFrame(""), { "grpc-timeout": "20000u" }));
    t.match(String(body), /grpc-status: 4\r\n/);
  });

  t.test(`${name} sends CORS headers only to listed origins`, async (t) => {
    const origin = "https://app.example";
    const handler = probeHandler({ echo: (ping, { responseTrailers }) => responseTrailers.set("cost", "1") && ping });
    const closed = await serve(t, handler);
    const open = await serve(t, handler, { cors: { origins: [origin], credentials: true } });
    const preflight = (from) => ({
      method: "OPTIONS",
      headers: {
        origin: from,
        "access-control-request-method": "POST",
        "access-control-request-headers": "content-type,x-a",
      },
    });
    const call = (from) => json('{"text":""}', { origin: from });
    for (const request of [preflight, call]) {
      t.strictSame(corsOf(await closed(ECHO, request(origin))), {});
      for (const other of [`${origin}.test`, "null"]) t.strictSame(corsOf(await open(ECHO, request(other))), {});
    }
    const allowed = { "access-control-allow-origin": origin, "access-control-allow-credentials": "true" };
    t.strictSame(corsOf(await open(ECHO, preflight(origin))), {
      ...allowed,
      "access-control-allow-methods": "GET, POST",
      "access-control-allow-headers": "content-type,x-a",
      "access-control-max-age": "7200",
    });
    const response = await open(ECHO, call(origin));
    t.strictSame(corsOf(response), { ...allowed, "access-control-expose-headers": "trailer-cost, content-type" });
    t.equal(response.headers.vary, "origin");
    t.equal(corsOf(await open("/nothing", call(origin)))["access-control-allow-origin"], origin, "refusals too");
  });

  t.test(`${name} gives interceptors arrays that own their memory`, async (t) => {
    const arrays = [];
    async function* noting(requests) {
      for await (const request of requests) yield arrays[arrays.push(request) - 1];
    }
    const interceptor = (next) => ({
      call: (method, requests, options) => next.call(method, noting(requests), options),
    });
    const send = await serve(t, probeHandler({}, { interceptors: [interceptor] }));
    const ping = Ping.encode({ text: "a" });
    await send(ECHO, post("application/proto", Ping.encode({ text: "x".repeat(100_000) })));
    await send(ECHO, post("application/proto", gzipSync(ping), { "content-encoding": "gzip" }));
    await send(ECHO, json('{"text":"a"}'));
    await send(`${ECHO}?encoding=proto&base64=1&message=CgFh`, { method: "GET" });
    await send(`${PATH}/Gather`, stream([frame(0, ping), frame(0, ping)]));
    t.strictSame(arrays.map(ownsItsMemory), Array(6).fill(true));
  });
}

t.test("wrong options are refused at the start", async (t) => {
  for (const [options, message] of [
    [{ maxMessageBytes: "4mb" }, /maxMessageBytes must be a positive number/],
    [{ maxMessageBytes: Number.NaN }, /maxMessageBytes must be a positive number/],
    [{ prefix: "https://a.example/api" }, /prefix must be a path/],
    [{ cors: { origins: "https://a.example" } }, /must be a list/],
    [{ cors: { origins: ["https://a.example/"] } }, /is not an origin/],
    [{ cors: { origins: ["https://*.example"] } }, /is not an origin/],
    [{ cors: { origins: ["*"], credentials: true } }, /needs exact origins/],
  ]) {
    t.throws(() => fetchHandler(probeHandler(), options), message);
  }
  t.throws(() => fetchHandler({ echo() {} }), /what createHandler or combineHandlers returns/);
});
