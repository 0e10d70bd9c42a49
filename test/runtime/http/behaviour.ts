import { createHandler } from "strictproto/runtime";
import { dial } from "../grpc/loopback.ts";
import { testBehaviour } from "../rpc/behaviour.ts";
import { Probe } from "../rpc/probe.ts";
import { serveHttp2 } from "./loopback.ts";

/**
 * Runs the suite for all transports over the one that `connect(t, handler)` returns. Calls that stream their requests,
 * which fetch cannot make, go by gRPC to `nodeHandler`. Without `connect`, all calls do.
 */
export function testHttpBehaviour(t, connect) {
  testBehaviour(t, async (t, implementation, options) => {
    const handler = createHandler(Probe, implementation, options);
    const grpc = dial(t, (await serveHttp2(t, handler)).port);
    const web = (await connect?.(t, handler)) ?? grpc;
    const choose = ({ kind }) => (kind === "unary" || kind === "serverStreaming" ? web : grpc);
    return { call: (method, requests, callOptions) => choose(method).call(method, requests, callOptions) };
  });
}
