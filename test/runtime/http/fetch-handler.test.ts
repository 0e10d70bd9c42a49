// What `fetchHandler` does with the `Request` and the second argument of each platform.
import { fetchHandler } from "strictproto/http";
import t from "tap";
import { aborted, latch, never, texts } from "../rpc/probe.ts";
import { framesOf, PATH, pingFrame, pongFrame, probeHandler } from "./loopback.ts";

function call(method, body, { headers, signal } = {}) {
  const type = method === "Echo" ? "application/json" : "application/connect+proto";
  const init = { method: "POST", body, duplex: "half", signal, headers: { "content-type": type, ...headers } };
  return new Request(`http://127.0.0.1${PATH}/${method}`, init);
}

t.test("context.peer comes from Bun, from Deno, or from the option", async (t) => {
  const handler = probeHandler({ echo: (_, { peer }) => ({ text: `${peer?.address} ${peer?.port}` }) });
  const peerOf = async (options, info) => {
    const request = call("Echo", '{"text":""}', { headers: { "x-real-ip": "192.0.2.3" } });
    return (await (await fetchHandler(handler, options)(request, info)).json()).text;
  };
  t.equal(await peerOf({}, { requestIP: () => ({ address: "::ffff:192.0.2.1", port: 1 }) }), "192.0.2.1 1");
  t.equal(await peerOf({}, { remoteAddr: { hostname: "192.0.2.2", port: 2 } }), "192.0.2.2 2");
  t.equal(await peerOf({}, { params: {} }), "undefined undefined");
  t.equal(await peerOf({ peer: ({ headers }) => ({ address: headers.get("x-real-ip") }) }), "192.0.2.3 undefined");
});

t.test("either sign of a client that left aborts context.signal", async (t) => {
  for (const leave of [(controller) => controller.abort(), (_, reader) => reader.cancel()]) {
    const started = latch();
    async function* spread(ping, context) {
      yield ping;
      await never(started.resolve(context));
    }
    const controller = new AbortController();
    const response = await fetchHandler(probeHandler({ spread }))(call("Spread", pingFrame("a"), controller));
    const reader = response.body.getReader();
    t.strictSame(Buffer.from((await reader.read()).value), pongFrame("a"));
    const { signal } = await started;
    await leave(controller, reader);
    await aborted(signal);
    t.equal(signal.reason.code, "CANCELLED");
  }
});

t.test("an upload that fails, or is shorter than it said, is not whole", async (t) => {
  const respond = fetchHandler(probeHandler({ gather: async (requests) => t.fail(`whole: ${await texts(requests)}`) }));
  async function* failing() {
    yield pingFrame("a");
    throw new Error("reset");
  }
  const short = call("Gather", pingFrame("a"), { headers: { "content-length": "16" } });
  for (const request of [call("Gather", ReadableStream.from(failing())), short]) {
    const [{ data }] = framesOf(Buffer.from(await (await respond(request)).arrayBuffer()));
    t.equal(JSON.parse(data).error.code, "canceled");
  }
});

t.test("a body that other code has read is named as the cause", async (t) => {
  const request = call("Echo", '{"text":""}');
  await request.text();
  t.match(await (await fetchHandler(probeHandler())(request)).json(), {
    code: "internal",
    message: /already been read/,
  });
});
