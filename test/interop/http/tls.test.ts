// One port with TLS for HTTP/1.1 and HTTP/2, and the caller's certificate in `context.peer`.
import { execFile } from "node:child_process";
import { createSecureServer } from "node:http2";
import { promisify } from "node:util";
import { credentials } from "@grpc/grpc-js";
import { nodeHandler } from "strictproto/http/node";
import { createClient } from "strictproto/runtime";
import t from "tap";
import { dial } from "../../runtime/grpc/loopback.ts";
import { listen, PATH, probeHandler } from "../../runtime/http/loopback.ts";
import { Probe } from "../../runtime/rpc/probe.ts";
import { Project, run } from "../../support/project.ts";

const project = new Project();
const [own, billing] = ["localhost", "billing", "stranger"].map((name) => {
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`;
  const output = `-addext subjectAltName=DNS:${name},IP:127.0.0.1 -keyout ${name}.key -out ${name}.pem`;
  run("openssl", `${request} ${output}`.split(" "), { cwd: project.dir });
  return { key: Buffer.from(project.read(`${name}.key`)), cert: Buffer.from(project.read(`${name}.pem`)) };
});

const echo = (_, { peer }) => ({ text: `${peer.address} ${peer.certificate?.subject.CN}` });
const tls = { ...own, ca: billing.cert, requestCert: true, rejectUnauthorized: false, allowHTTP1: true };
const { port } = await listen(t, createSecureServer(tls, nodeHandler(probeHandler({ echo }))));

t.test("gRPC", async (t) => {
  const secure = credentials.createSsl(own.cert, billing.key, billing.cert);
  const client = createClient(Probe, dial(t, port, { "grpc.ssl_target_name_override": "localhost" }, secure));
  t.strictSame(await client.echo({ text: "" }), { text: "127.0.0.1 billing" });
});

for (const version of ["--http1.1", "--http2"]) {
  t.test(`Connect with curl ${version}`, async (t) => {
    async function callAs(name) {
      const identity = name ? ["--cert", `${name}.pem`, "--key", `${name}.key`] : [];
      const flags = [version, "--noproxy", "127.0.0.1", "--cacert", "localhost.pem", ...identity];
      const args = [...flags, "--json", '{"text":""}', `https://127.0.0.1:${port}${PATH}/Echo`];
      return JSON.parse((await promisify(execFile)("curl", args, { cwd: project.dir })).stdout).text;
    }
    t.equal(await callAs("billing"), "127.0.0.1 billing");
    t.equal(await callAs("stranger"), "127.0.0.1 undefined", "a certificate that was not verified is left out");
    t.equal(await callAs(undefined), "127.0.0.1 undefined");
  });
}
