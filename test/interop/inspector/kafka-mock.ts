// kcat's mock cluster, and a gate that puts TLS and SASL before it. Everything listens on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createServer } from "node:tls";

export async function startCluster(t) {
  const args = ["-b", "127.0.0.1:1", "-X", "test.mock.num.brokers=1", "-d", "mock", "-P", "-t", "idle"];
  const kcat = spawn("kcat", args, { stdio: ["pipe", "ignore", "pipe"] });
  t.teardown(() => kcat.kill("SIGKILL"));
  const cluster = { log: "", address: undefined };
  kcat.stderr.on("data", (chunk) => {
    cluster.log += chunk;
  });
  while (cluster.address === undefined) {
    await once(kcat.stderr, "data");
    cluster.address = /bootstrap\.servers=(127\.0\.0\.1:\d+)\n/.exec(cluster.log)?.[1];
  }
  return cluster;
}

const [SASL_HANDSHAKE, API_VERSIONS, SASL_AUTHENTICATE] = [17, 18, 36];
const SASL_FAILED = 58;

export const int16s = (...numbers) => Buffer.from(numbers.flatMap((number) => [number >> 8, number & 255]));
export const int32 = (number) => int16s(number >>> 16, number & 65535);
export const string = (text) => Buffer.concat([int16s(text.length), Buffer.from(text)]);
export const sized = (...parts) => Buffer.concat([int32(Buffer.concat(parts).length), ...parts]);

export function onPackets(socket, handle) {
  let held = Buffer.alloc(0);
  socket.on("error", () => {});
  socket.on("data", (chunk) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4 && held.length >= 4 + held.readInt32BE()) {
      const end = 4 + held.readInt32BE();
      handle(held.subarray(4, end));
      held = held.subarray(end);
    }
  });
}

/** The mock has neither. This answers SASL PLAIN itself, and names its own port wherever the mock names the mock's. */
export async function startGate(t, cluster, tls, username, password) {
  const port = Number(cluster.address.split(":")[1]);
  const server = createServer(tls, (client) => {
    const broker = connect(port, "127.0.0.1");
    let isLoggedIn = false;
    client.on("close", () => broker.destroy());
    onPackets(client, (request) => {
      const [key, id] = [request.readInt16BE(), request.subarray(4, 8)];
      if (key === SASL_HANDSHAKE) client.write(sized(id, int16s(0), int32(1), string("PLAIN")));
      else if (key === SASL_AUTHENTICATE) {
        isLoggedIn = request.toString("latin1").endsWith(`\0${username}\0${password}`);
        client.write(sized(id, int16s(isLoggedIn ? 0 : SASL_FAILED), string("Wrong password"), int32(0)));
      } else if (isLoggedIn || key === API_VERSIONS) broker.write(sized(request));
      else client.destroy();
    });
    onPackets(broker, (response) => {
      // Before the login, only the list of requests comes back. It gains the two for SASL.
      const added = isLoggedIn ? [] : [int16s(SASL_HANDSHAKE, 0, 1, SASL_AUTHENTICATE, 0, 0)];
      if (!isLoggedIn) response.writeInt32BE(response.readInt32BE(6) + 2, 6);
      const at = response.indexOf(Buffer.concat([string("127.0.0.1"), int32(port)]));
      if (at >= 0) response.writeInt32BE(server.address().port, at + string("127.0.0.1").length);
      client.write(sized(response.subarray(0, 10), ...added, response.subarray(10)));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}
