// The suite for all transports. Calls that stream their requests, which fetch cannot make, go by gRPC to `nodeHandler`.
import { connectJsonTransport, connectTransport, fetchHandler, grpcWebTransport } from "strictproto/http";
import { createHandler } from "strictproto/runtime";
import t from "tap";
import { dial } from "../../runtime/grpc/loopback.ts";
import { serveHttp1, serveHttp2 } from "../../runtime/http/loopback.ts";
import { testBehaviour } from "../../runtime/rpc/behaviour.ts";
import { Probe } from "../../runtime/rpc/probe.ts";

const toNodeHandler = (create, options) => async (t, handler) => create((await serveHttp1(t, handler)).url, options);

const toFetchHandler = (create) => (_, handler) => {
  const respond = fetchHandler(handler);
  const asInDeno = { remoteAddr: { hostname: "127.0.0.1", port: 50000 } };
  return create("http://127.0.0.1", { fetch: (url, init) => respond(new Request(url, init), asInDeno) });
};

for (const [name, connect] of Object.entries({
  "gRPC to nodeHandler": undefined,
  "Connect to nodeHandler": toNodeHandler(connectTransport),
  "gRPC-Web to nodeHandler": toNodeHandler(grpcWebTransport),
  "Connect in JSON, with GET, to nodeHandler": toNodeHandler(connectJsonTransport, { useGet: true }),
  "Connect to fetchHandler": toFetchHandler(connectTransport),
  "gRPC-Web to fetchHandler": toFetchHandler(grpcWebTransport),
})) {
  t.test(name, async (t) => {
    t.setTimeout(300_000);
    testBehaviour(t, async (t, implementation, options) => {
      const handler = createHandler(Probe, implementation, options);
      const grpc = dial(t, (await serveHttp2(t, handler)).port);
      const web = (await connect?.(t, handler)) ?? grpc;
      const choose = ({ kind }) => (kind === "unary" || kind === "serverStreaming" ? web : grpc);
      return { call: (method, requests, callOptions) => choose(method).call(method, requests, callOptions) };
    });
  });
}
