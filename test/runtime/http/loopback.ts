// Servers on loopback ports, and raw requests to them.
import { once } from "node:events";
import { createServer } from "node:http";
import { connect, createServer as createHttp2Server } from "node:http2";
import { fetchHandler } from "strictproto/http";
import { nodeHandler } from "strictproto/http/node";
import { createHandler } from "strictproto/runtime";
import { echoes, Ping, Pong, Probe } from "../rpc/probe.ts";

export const PATH = "/probe.v1.Probe";

/** Starts any of Node's servers, and closes it with all its connections when the test ends. */
export async function listen(t, server) {
  const sockets = new Set();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address();
  return { server, port, url: `http://127.0.0.1:${port}` };
}

export const probeHandler = (implementation, options) =>
  createHandler(Probe, { ...echoes, ...implementation }, options);
export const serveHttp1 = (t, handler, options) => listen(t, createServer(nodeHandler(handler, options)));
export const serveHttp2 = (t, handler, options) => listen(t, createHttp2Server(nodeHandler(handler, options)));

/** A `fetch` that ends in `fetchHandler`, without a network. */
export function fetchInProcess(handler, options) {
  const respond = fetchHandler(handler, options);
  return (url, init) => respond(new Request(new URL(url, "http://127.0.0.1"), init));
}

export function dialHttp2(t, url) {
  const session = connect(url).on("error", () => {});
  t.teardown(() => void session.destroy());
  return session;
}

/** Opens a request on HTTP/2. `response` resolves when the stream has closed. */
export function openStream(session, path, headers, options) {
  const stream = session.request({ ":method": "POST", ":path": path, ...headers }, options).on("error", () => {});
  const seen = { chunks: [] };
  stream.on("response", (received) => Object.assign(seen, { status: received[":status"], headers: received }));
  stream.on("trailers", (trailers) => Object.assign(seen, { trailers }));
  stream.on("data", (chunk) => seen.chunks.push(chunk));
  const response = new Promise((resolve) => {
    stream.on("close", () => resolve({ ...seen, body: Buffer.concat(seen.chunks) }));
  });
  return { stream, response };
}

/**
 * Both handlers behind one raw interface: `(t, handler, options)` gives `send(path, { method, headers, body })`, which
 * resolves with `{ status, headers, body }` and unzips nothing.
 */
export const rawServers = {
  async nodeHandler(t, handler, options) {
    const session = dialHttp2(t, (await serveHttp2(t, handler, options)).url);
    return (path, { method = "POST", headers, body } = {}) => {
      const { stream, response } = openStream(session, path, { ":method": method, ...headers });
      if (stream.writable) stream.end(body);
      return response;
    };
  },
  async fetchHandler(_, handler, options) {
    const fetch = fetchInProcess(handler, options);
    return async (path, { method = "POST", headers, body } = {}) => {
      const response = await fetch(path, { method, headers, body: body === undefined ? body : Buffer.from(body) });
      const bytes = Buffer.from(await response.arrayBuffer());
      return { status: response.status, headers: Object.fromEntries(response.headers), body: bytes };
    };
  },
};

export function frame(flags, data) {
  const bytes = Buffer.concat([Buffer.of(flags, 0, 0, 0, 0), Buffer.from(data)]);
  bytes.writeUInt32BE(bytes.length - 5, 1);
  return bytes;
}

export const pingFrame = (text) => frame(0, Ping.encode({ text }));
export const pongFrame = (text) => frame(0, Pong.encode({ text }));

export function framesOf(body) {
  if (body.length === 0) return [];
  const end = 5 + body.readUInt32BE(1);
  return [{ flags: body[0], data: body.subarray(5, end) }, ...framesOf(body.subarray(end))];
}

export const ownsItsMemory = (bytes) => bytes.byteOffset === 0 && bytes.buffer.byteLength === bytes.length;
