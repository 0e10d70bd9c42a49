import { once } from "node:events";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { addService, packageDefinition } from "strictproto/grpc";
import { combineHandlers, createClient, createHandler } from "strictproto/runtime";
import t from "tap";
import { echoes, Probe, pings } from "../rpc/probe.ts";
import { dial } from "./loopback.ts";

t.test("addService takes a handler", async (t) => {
  const handler = combineHandlers(createHandler(Probe, echoes));
  const server = new Server();
  t.teardown(() => server.forceShutdown());
  t.throws(() => addService(server, Probe, handler), /write addService\(server, handler\)/);
  addService(server, handler);
  const port = await promisify(server.bindAsync).call(server, "127.0.0.1:0", ServerCredentials.createInsecure());
  t.strictSame(await createClient(Probe, dial(t, port)).gather(pings("a", "b")), { text: "ab" });
});

t.test("a packageDefinition tells of an unchecked upload, and of a reply that cannot be encoded", async (t) => {
  const { Gather } = packageDefinition(Probe)[Probe.typeName];
  const warned = once(process, "warning");
  t.strictSame(Gather.requestDeserialize(Buffer.of(10, 1, 97)), { text: "a" });
  t.equal((await warned)[0].code, "STRICTPROTO_UNCHECKED_UPLOAD");

  const logged = t.capture(console, "error");
  t.throws(() => Gather.responseSerialize({ text: 1 }), { name: "EncodeError" });
  t.strictSame(
    logged.args().map(([place, error]) => [place, error.path]),
    [[`${Gather.path} failed:`, ["text"]]],
  );
});
