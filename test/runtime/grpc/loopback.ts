import { promisify } from "node:util";
import { credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { addService, grpcTransport } from "strictproto/grpc";
import { Probe } from "../rpc/probe.ts";

export async function listen(t, implementation, { serverOptions, secure, ...options } = {}) {
  const server = new Server(serverOptions);
  t.teardown(() => server.forceShutdown());
  addService(server, Probe, implementation, options);
  const port = await promisify(server.bindAsync).call(
    server,
    "127.0.0.1:0",
    secure ?? ServerCredentials.createInsecure(),
  );
  return { server, port };
}

export function dial(t, port, channelOptions = {}, channelCredentials = credentials.createInsecure()) {
  const direct = { "grpc.enable_http_proxy": 0, ...channelOptions };
  const transport = grpcTransport(`127.0.0.1:${port}`, channelCredentials, direct);
  t.teardown(() => transport.close());
  return transport;
}
