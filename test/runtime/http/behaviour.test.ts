// The suite for all transports. Calls that stream their requests, which fetch cannot make, go by gRPC to `nodeHandler`.
import { connectJsonTransport, connectTransport, grpcWebTransport } from "strictproto/http";
import { createHandler } from "strictproto/runtime";
import t from "tap";
import { dial } from "../grpc/loopback.ts";
import { testBehaviour } from "../rpc/behaviour.ts";
import { Probe } from "../rpc/probe.ts";
import { fetchInProcess, serveHttp1, serveHttp2 } from "./loopback.ts";

const overHttp1 = (create, options) => async (t, handler) => create((await serveHttp1(t, handler)).url, options);
const inProcess = (create) => (_, handler) => create("", { fetch: fetchInProcess(handler) });

const TRANSPORTS = {
  "gRPC to nodeHandler": undefined,
  "Connect to nodeHandler": overHttp1(connectTransport),
  "Connect in JSON, with GET, to nodeHandler": overHttp1(connectJsonTransport, { useGet: true }),
  "gRPC-Web to fetchHandler": inProcess(grpcWebTransport),
};

t.jobs = 4;
for (const [name, connect] of Object.entries(TRANSPORTS)) {
  t.test(name, async (t) => {
    testBehaviour(t, async (t, implementation, options) => {
      const handler = createHandler(Probe, implementation, options);
      const grpc = dial(t, (await serveHttp2(t, handler)).port);
      const web = (await connect?.(t, handler)) ?? grpc;
      const choose = ({ kind }) => (kind === "unary" || kind === "serverStreaming" ? web : grpc);
      return { call: (method, requests, callOptions) => choose(method).call(method, requests, callOptions) };
    });
  });
}
