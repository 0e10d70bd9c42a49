// Who is calling, and waiting for a server. The certificates come from openssl.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { addService } from "strictproto/grpc";
import { createClient } from "strictproto/runtime";
import t from "tap";
import { dial, listen } from "../runtime/grpc/loopback.ts";
import { echoes, everyKind, failureOf, kinds, Probe } from "../runtime/rpc/probe.ts";
import { Project, run } from "../support/project.ts";

function certificate(name) {
  const project = new Project();
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
  const names = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=DNS:${name}`];
  const { status, stderr } = run("openssl", [...request.split(" "), ...names], { cwd: project.dir });
  if (status !== 0) throw new Error(stderr);
  return { key: readFileSync(project.path("key.pem")), cert: readFileSync(project.path("cert.pem")) };
}

const [host, billing] = [certificate("localhost"), certificate("billing")];

/** The peer that an interceptor and the implementation see, for each kind of call. */
async function peersOf(t, secure, channelCredentials) {
  const peers = [];
  const watch = (next) => ({
    call: (method, requests, options) => peers.push(options.peer) && next.call(method, requests, options),
  });
  const implementation = everyKind(({ peer }) => peers.push(peer) && { text: "" });
  const { port } = await listen(t, implementation, { secure, interceptors: [watch] });
  const client = createClient(
    Probe,
    dial(t, port, { "grpc.ssl_target_name_override": "localhost" }, channelCredentials),
  );
  for (const call of Object.values(kinds)) await call(client, { text: "" });
  t.equal(peers.length, 8);
  for (const peer of peers) t.ok(peer.address === "127.0.0.1" && peer.port > 0 && peer.port !== port);
  return peers;
}

const serving = (mutual) =>
  ServerCredentials.createSsl(billing.cert, [{ private_key: host.key, cert_chain: host.cert }], mutual);
const asBilling = credentials.createSsl(host.cert, billing.key, billing.cert);

t.test("under mutual TLS, the peer has its certificate", async (t) => {
  for (const { certificate } of await peersOf(t, serving(true), asBilling)) {
    const { subject, subjectaltname, fingerprint256, raw } = certificate;
    t.strictSame([subject.CN, subjectaltname], ["billing", "DNS:billing"]);
    const expected = new X509Certificate(billing.cert).fingerprint256;
    t.strictSame([fingerprint256, new X509Certificate(raw).fingerprint256], [expected, expected]);
    t.ok(raw.buffer.byteLength === raw.length && raw.buffer !== certificate.raw.buffer);
  }
});

t.test("a certificate that the server has not verified is left out", async (t) => {
  const peers = [...(await peersOf(t)), ...(await peersOf(t, serving(false), asBilling))];
  t.strictSame(new Set(peers.map((peer) => peer.certificate)), new Set([undefined]));
});

t.test("waitForReady", async (t) => {
  const gone = await listen(t, echoes);
  await promisify(gone.server.tryShutdown).call(gone.server);
  const quick = { "grpc.initial_reconnect_backoff_ms": 50, "grpc.max_reconnect_backoff_ms": 50 };
  const client = createClient(Probe, dial(t, gone.port, quick));
  const waiting = Object.values(kinds).map((call) => call(client, { text: "a" }, { waitForReady: true }));
  t.equal((await failureOf(client.echo({ text: "" }))).code, "UNAVAILABLE");
  t.equal(
    (await failureOf(client.echo({ text: "" }, { waitForReady: true, timeoutMs: 200 }))).code,
    "DEADLINE_EXCEEDED",
  );
  const server = new Server();
  t.teardown(() => server.forceShutdown());
  addService(server, Probe, echoes);
  await promisify(server.bindAsync).call(server, `127.0.0.1:${gone.port}`, ServerCredentials.createInsecure());
  t.strictSame(await Promise.all(waiting), [{ text: "a" }, ["a"], { text: "a" }, ["A"]]);
});
