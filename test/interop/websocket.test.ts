import { once } from "node:events";
import { createHandler } from "strictproto/runtime";
import t from "tap";
import { WebSocketServer } from "ws";
import { serveSocket, webSocketTransport } from "../../examples/websocket/transport.ts";
import { testBehaviour } from "../runtime/rpc/behaviour.ts";
import { Probe } from "../runtime/rpc/probe.ts";

testBehaviour(t, async (t, implementation, options) => {
  const handler = createHandler(Probe, implementation, options);
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  t.teardown(() => server.close());
  server.on("connection", (socket) => serveSocket(handler, socket));
  await once(server, "listening");
  return webSocketTransport(`ws://127.0.0.1:${server.address().port}`);
});
