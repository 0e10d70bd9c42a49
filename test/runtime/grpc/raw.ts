// Bare HTTP/2 ends, which can send what no gRPC library would.
import { once } from "node:events";
import { connect, createServer } from "node:http2";
import { Pong } from "../rpc/probe.ts";

export function frame(bytes, isCompressed = false) {
  const header = Buffer.of(isCompressed ? 1 : 0, 0, 0, 0, 0);
  header.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([header, bytes]);
}

export const pongFrame = (text) => frame(Pong.encode({ text }));

export async function rawServer(t, onStream) {
  const sessions = [];
  const server = createServer()
    .on("session", (session) => sessions.push(session))
    .on("stream", (stream, headers) =>
      onStream(
        stream.on("error", () => {}),
        headers,
      ),
    );
  t.teardown(() => {
    for (const session of sessions) session.destroy();
    server.close();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

export function answer(stream, body, trailers, headers = {}) {
  stream.respond({ "content-type": "application/grpc", ...headers }, { waitForTrailers: true });
  stream.once("wantTrailers", () => stream.sendTrailers(trailers));
  stream.end(body);
}

/** Returns a function that posts a body to a method, and gives the status. */
export function rawClient(t, port) {
  const session = connect(`http://127.0.0.1:${port}`);
  t.teardown(() => session.destroy());
  return async ({ path }, body) => {
    const stream = session.request({ ":method": "POST", ":path": path, "content-type": "application/grpc" });
    const seen = {};
    for (const event of ["response", "trailers"]) stream.on(event, (headers) => Object.assign(seen, headers));
    await once(stream.end(body).resume(), "close");
    return [Number(seen["grpc-status"]), decodeURIComponent(seen["grpc-message"])];
  };
}
