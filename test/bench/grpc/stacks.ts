// The same service on strictproto, and on grpc-js with @grpc/proto-loader.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { credentials, loadPackageDefinition, Server, ServerCredentials } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { addService, grpcTransport } from "strictproto/grpc";
import { createClient } from "strictproto/runtime";

export const SCHEMA = `
  syntax = "proto3";
  service Bench {
    rpc Echo(Order) returns (Order);
    rpc Flood(Line) returns (stream Line);
  }
  message Order { string id = 1; int64 placed_at = 2; repeated Line lines = 3; }
  message Line { string sku = 1; uint32 quantity = 2; double price = 3; }`;

const DIRECT = { "grpc.enable_http_proxy": 0 };

/** `folder` holds the schema and its generated code. */
export async function loadStacks(folder) {
  const { Bench } = await import(pathToFileURL(join(folder, "gen/bench.pb.ts")).href);
  const Peer = loadPackageDefinition(loadSync(join(folder, "proto/bench.proto"), { defaults: true })).Bench;
  return {
    strictproto: {
      serve: (server, onFlood) => addService(server, Bench, { echo: (order) => order, flood: onFlood }),
      connect(port) {
        const transport = grpcTransport(`127.0.0.1:${port}`, credentials.createInsecure(), DIRECT);
        return { ...createClient(Bench, transport), close: transport.close };
      },
    },
    "proto-loader": {
      serve: (server) => server.addService(Peer.service, { echo: (call, respond) => respond(null, call.request) }),
      connect(port) {
        const client = new Peer(`127.0.0.1:${port}`, credentials.createInsecure(), DIRECT);
        return { echo: promisify(client.echo).bind(client), close: () => client.close() };
      },
    },
  };
}

export async function listen(stack, onFlood) {
  const server = new Server();
  stack.serve(server, onFlood);
  const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
  const client = stack.connect(port);
  return { client, stop: () => [client.close(), server.forceShutdown()] };
}
