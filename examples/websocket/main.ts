import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { createClient, createHandler, RpcError } from "strictproto/runtime";
import { WebSocketServer } from "ws";
import { Calculator, type CalculatorServer } from "./gen/calculator.pb.js";
import { serveSocket, webSocketTransport } from "./transport.js";

const calculator: CalculatorServer = {
  root({ value }) {
    if (value < 0) throw new RpcError("OUT_OF_RANGE", `${value} has no real root`);
    return { value: Math.sqrt(value) };
  },
  *countFrom({ value }) {
    try {
      for (let next = value; ; next++) yield { value: next };
    } finally {
      console.log("the server stopped counting");
    }
  },
  async sum(operands) {
    let total = 0;
    for await (const { value } of operands) total += value;
    return { value: total };
  },
  async *runningTotal(operands) {
    let total = 0;
    for await (const { value } of operands) {
      total += value;
      yield { value: total };
    }
  },
};

const handler = createHandler(Calculator, calculator);
const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
server.on("connection", (socket) => serveSocket(handler, socket));
await once(server, "listening");

const { port } = server.address() as AddressInfo;
const client = createClient(Calculator, webSocketTransport(`ws://127.0.0.1:${port}`));
const operands = [{ value: 1 }, { value: 2 }, { value: 3 }];

console.log("root:", (await client.root({ value: 81 })).value);
console.log("sum:", (await client.sum(operands)).value);
for await (const { value } of client.runningTotal(operands)) console.log("total:", value);
await client.root({ value: -1 }).catch((error: RpcError) => console.log(`${error.code}: ${error.message}`));
for await (const { value } of client.countFrom({ value: 1 })) {
  console.log("count:", value);
  if (value === 2) break;
}

server.close();
