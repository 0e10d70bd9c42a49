import assert from "node:assert/strict";
import { promisify } from "node:util";
import { credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { addService, grpcTransport } from "strictproto/grpc";
import {
  combineHandlers,
  createClient,
  createHandler,
  type Interceptor,
  Metadata,
  RpcError,
  type ServerContext,
  type Transport,
} from "strictproto/runtime";
import { Orders, type OrdersClient, type OrdersServer } from "../gen/shop/v1/order.pb.js";
import { customer, order } from "./messages.js";

const orders: OrdersServer = {
  get({ email }, context) {
    if (email === "") throw new RpcError("NOT_FOUND", "nobody", { reason: "empty" });
    context.responseTrailers.set("user", context.metadata.get("user") ?? "none");
    return order;
  },
  list: () => order.lines,
  async add(lines) {
    let quantity = 0;
    for await (const line of lines) quantity += line.quantity;
    return { sku: "sum", quantity };
  },
  async *echo(customers) {
    yield* customers;
  },
};

// Tests of users build a context by hand.
const context: ServerContext = {
  metadata: new Metadata({ user: "me" }),
  signal: new AbortController().signal,
  deadline: undefined,
  responseHeaders: new Metadata(),
  responseTrailers: new Metadata(),
};
assert.equal(orders.get(customer, context), order);

const signIn: Interceptor = (next) => ({
  call(method, requests, options) {
    options.metadata.set("user", method.name);
    return next.call(method, requests, options);
  },
});

async function collect<T>(stream: AsyncIterable<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const item of stream) items.push(item);
  return items;
}

async function use(transport: Transport): Promise<void> {
  const client: OrdersClient = createClient(Orders, transport);
  let user: unknown;
  const onTrailers = (trailers: Metadata) => {
    user = trailers.get("user");
  };
  assert.deepEqual(await client.get(customer, { timeoutMs: 60_000, onTrailers }), order);
  assert.equal(user, "Get");
  assert.deepEqual(await collect(client.list(customer)), order.lines);
  assert.deepEqual(await client.add([...order.lines, ...order.lines]), { sku: "sum", quantity: 4 });
  assert.deepEqual(await collect(client.echo([customer])), [customer]);
  const error = await client.get({ ...customer, email: "" }).catch((reason: unknown) => reason);
  assert.ok(error instanceof RpcError);
  assert.deepEqual([error.code, error.message, error.metadata.get("reason")], ["NOT_FOUND", "nobody", "empty"]);
}

await use(combineHandlers(createHandler(Orders, orders, { interceptors: [signIn] })));

const server = new Server();
addService(server, Orders, orders);
const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
const transport = grpcTransport(`127.0.0.1:${port}`, credentials.createInsecure());
await use(signIn(transport));
transport.close();
server.forceShutdown();
console.log("services work");
