import { connectJsonTransport, connectTransport, fetchHandler, grpcWebTransport } from "strictproto/http";
import t from "tap";
import { testHttpBehaviour } from "../../runtime/http/behaviour.ts";
import { serveHttp1 } from "../../runtime/http/loopback.ts";

const toNodeHandler = (create, options) => async (t, handler) => create((await serveHttp1(t, handler)).url, options);

const toFetchHandler = (create) => (_, handler) => {
  const respond = fetchHandler(handler);
  const asInDeno = { remoteAddr: { hostname: "127.0.0.1", port: 50000 } };
  return create("http://127.0.0.1", { fetch: (url, init) => respond(new Request(url, init), asInDeno) });
};

for (const [name, connect] of Object.entries({
  "gRPC to nodeHandler": undefined,
  "gRPC-Web to nodeHandler": toNodeHandler(grpcWebTransport),
  "Connect in JSON, with GET, to nodeHandler": toNodeHandler(connectJsonTransport, { useGet: true }),
  "Connect to fetchHandler": toFetchHandler(connectTransport),
  "gRPC-Web to fetchHandler": toFetchHandler(grpcWebTransport),
})) {
  t.test(name, async (t) => testHttpBehaviour(t, connect));
}
