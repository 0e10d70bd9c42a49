import { credentials } from "@grpc/grpc-js";
import { grpcTransport } from "strictproto/grpc";
import { createClient, RpcError } from "strictproto/runtime";
import { Stock } from "./gen/stock.pb.js";
import { address, server } from "./server.js";

const transport = grpcTransport(address, credentials.createInsecure());
const client = createClient(Stock, transport);

const { lines } = await client.deliver([
  { sku: "tea", by: 10 },
  { sku: "rice", by: 4 },
]);
console.log(`delivered ${lines} lines`);

for await (const { sku, count } of client.adjust([{ sku: "tea", by: -3 }])) console.log(`${sku} is down to ${count}`);
for await (const { sku, count } of client.listLevels({})) console.log(`${sku}: ${count}`);

try {
  await client.getLevel({ sku: "salt" }, { timeoutMs: 5000 });
} catch (error) {
  if (!(error instanceof RpcError)) throw error;
  console.log(`${error.code}: ${error.message}`);
}

transport.close();
server.tryShutdown(() => console.log("stopped"));
