// Plain grpc-js and Python's grpcio, from Debian's python3-grpcio, against `nodeHandler`.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { compressionAlgorithms, credentials, loadPackageDefinition, Metadata, status } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import t from "tap";
import { clients, connectEnds } from "../../runtime/grpc/uploads.ts";
import { probeHandler, serveHttp2 } from "../../runtime/http/loopback.ts";
import { aborted, failureOf, latch, schemaPath, texts } from "../../runtime/rpc/probe.ts";
import { DETAIL, LONG, MESSAGE, scriptedHandler } from "./script.ts";

t.setTimeout(600_000);

const { Probe: Stub } = loadPackageDefinition(loadSync(schemaPath)).probe.v1;

for (const compression of ["identity", "gzip"]) {
  t.test(`grpc-js with ${compression}`, async (t) => {
    const { handler, nextHang } = scriptedHandler();
    const { port } = await serveHttp2(t, handler);
    const options = {
      "grpc.enable_http_proxy": 0,
      "grpc.default_compression_algorithm": compressionAlgorithms[compression],
    };
    const stub = new Stub(`127.0.0.1:${port}`, credentials.createInsecure(), options);
    t.teardown(() => stub.close());
    function start(name, text, callOptions = {}) {
      const { requestStream, responseStream } = Stub.service[name];
      const metadata = new Metadata();
      metadata.set("x-key-bin", Buffer.of(0, 255));
      const single = latch();
      const done = (error, pong) => single.resolve(error ? Promise.reject(error) : [pong.text]);
      const call = stub[name](
        ...(requestStream ? [] : [{ text }]),
        metadata,
        callOptions,
        ...(responseStream ? [] : [done]),
      );
      if (requestStream) call.end({ text });
      const ended = new Promise((resolve) => call.on("status", resolve));
      return { call, ended, replies: responseStream ? texts(call) : single };
    }
    for (const name of Object.keys(Stub.service)) {
      const plain = start(name, LONG);
      t.strictSame(
        [(await plain.replies)[0], (await plain.ended).metadata.get("x-key-bin")],
        [LONG, [Buffer.of(0, 255)]],
        name,
      );
      t.equal((await start(name, "remaining", { deadline: Date.now() + 60_000 }).replies)[0], "true");
      const error = await failureOf(start(name, "fail").replies);
      t.strictSame([error.code, error.details], [status.NOT_FOUND, MESSAGE]);
      t.ok(error.metadata.get("grpc-status-details-bin")[0].includes(DETAIL.typeUrl));
      const hanging = nextHang();
      const { call, replies } = start(name, "hang");
      const [cancelled, signal] = [failureOf(replies), await hanging];
      call.cancel();
      await aborted(signal);
      t.equal((await cancelled).code, status.CANCELLED);
    }
  });
}

t.test("1,000 cancelled uploads never look whole", async (t) => {
  async function server(t, watch) {
    async function gather(requests) {
      const ends = [];
      try {
        for await (const { text } of requests) ends.push(watch(text));
        ends[0]?.("whole");
      } catch {
        ends[0]?.("cut");
      }
      return { text: "" };
    }
    async function* chat(requests) {
      yield gather(requests);
    }
    return (await serveHttp2(t, probeHandler({ gather, chat }))).port;
  }
  for (const [name, client] of Object.entries(clients)) {
    const upload = await connectEnds(t, client, server);
    for (const kind of ["gather", "chat"]) {
      t.strictSame(await upload(kind, "cancel", 1000, 20), { whole: 0, cut: 1000 }, `${name}: ${kind}`);
      t.strictSame(await upload(kind, "finish", 100, 20), { whole: 100, cut: 0 }, "the others do");
      for (const how of ["deadline", "oversize"])
        t.strictSame(await upload(kind, how, 4, 4), { whole: 0, cut: 4 }, how);
    }
  }
});

t.test("grpcio", async (t) => {
  const { handler, nextHang } = scriptedHandler();
  const hanging = nextHang();
  const { port } = await serveHttp2(t, handler);
  const script = fileURLToPath(new URL("grpcio_client.py", import.meta.url));
  const { stdout } = await promisify(execFile)("/usr/bin/python3", [script, port]);
  const { unknown, deadline, uploads, ...byMethod } = JSON.parse(stdout);
  t.strictSame([unknown, deadline, uploads], ["UNIMPLEMENTED", "DEADLINE_EXCEEDED", 300]);
  await aborted(await hanging);
  const replies = { Echo: ["a"], Spread: ["a", "end"], Gather: ["ab"], Chat: ["a", "b"] };
  for (const [name, plain] of Object.entries(replies)) {
    const expected = {
      plain,
      gzip: true,
      echoed: ["00ff", "2c"],
      fail: ["NOT_FOUND", MESSAGE, true],
      remaining: "true",
    };
    t.strictSame(byMethod[name], expected, name);
  }
});
