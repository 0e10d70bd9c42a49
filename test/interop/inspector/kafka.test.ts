import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { text } from "node:stream/consumers";
import zlib from "node:zlib";
import t from "tap";
import { FILES } from "../../inspector/schemas.ts";
import { blocksOf } from "../../support/docs.ts";
import { bytes, cliPath, Project } from "../../support/project.ts";
import { startCluster, startGate } from "./kafka-mock.ts";

const project = new Project(FILES);
const cluster = await startCluster(t);
t.setTimeout(300_000);
t.jobs = 3;

/** Not `spawnSync`, since this process has to drain the mock's log and run the gate. */
async function execute(command, args, { input, env } = {}) {
  const options = { cwd: project.dir, env: { ...process.env, ...env }, timeout: 90_000 };
  const child = spawn(command, args, options);
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, lines: stdout.split("\n").filter(Boolean).sort(), stderr };
}

async function produce(topic, partition, records, ...more) {
  const args = ["-b", cluster.address, "-P", "-t", topic, "-p", `${partition}`, "-D", "|", "-K", "=", "-Z", ...more];
  const input = Buffer.concat(records.flatMap((record) => [Buffer.from("key="), bytes(record), Buffer.from("|")]));
  const { status, stderr } = await execute("kcat", args, { input });
  if (status !== 0) throw new Error(stderr);
}

const decode = (words, address = cluster.address, env = {}) =>
  execute(process.execPath, [cliPath, ...`decode --schema proto --type Small --kafka ${address} ${words}`.split(" ")], {
    env,
  });

t.test("all partitions, past a tombstone and a bad record", async (t) => {
  await produce("mixed", 0, ["0801", "", "12ff", "0802"]);
  await produce("mixed", 1, ["0803"]);
  await produce("mixed", 3, ["0804"]);
  const { status, lines, stderr } = await decode("--topic mixed --beginning --count 4");
  t.strictSame([status, lines], [1, ['{"id":1}', '{"id":2}', '{"id":3}', '{"id":4}']]);
  t.match(
    stderr,
    /warning: mixed, partition 0, offset 1: a tombstone.*\nerror: mixed, partition 0, offset 2: .*cut off/,
  );
  t.match(cluster.log, /Received FetchRequest/);
  t.notMatch(cluster.log, /OffsetCommit|JoinGroup|FindCoordinator/);
});

t.test("compression", async (t) => {
  // A producer leaves a batch as it is unless it gets smaller.
  const record = `1278${"61".repeat(120)}`;
  const line = `{"name":"${"a".repeat(120)}"}`;
  for (const [partition, codec] of ["gzip", "snappy", "lz4"].entries())
    await produce("zipped", partition, [record], "-z", codec);
  await produce("zstd", 0, [record], "-z", "zstd");
  const [zipped, zstd] = await Promise.all([
    decode("--topic zipped --beginning --count 3"),
    decode("--topic zstd --beginning --count 1"),
  ]);
  t.strictSame(zipped, { status: 0, lines: [line, line, line], stderr: "" });
  t.match(zstd, zlib.zstdDecompressSync ? { status: 0, lines: [line] } : { status: 1, stderr: /zstd: .*Node 22.15/ });
});

t.test("the example in the docs, with TLS and SASL", async (t) => {
  const request =
    "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out ca.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  await execute("openssl", request.split(" "));
  const [key, cert] = [project.read("key.pem"), project.read("ca.pem")];
  const gate = await startGate(t, cluster, { key, cert }, "reader", "secret");
  const env = { KAFKA_USERNAME: "reader", KAFKA_PASSWORD: "secret" };
  const blocks = [...blocksOf("docs/decode-and-encode.md"), ...blocksOf("docs/kafka.md")];
  const { file, code } = blocks.find((block) => block.language === "proto");
  project.write({ [file]: code });
  await produce("orders", 2, ["00 00000007 00 0a024131"]);
  const script = `npx() { shift; node "${cliPath}" "$@"; }\n${blocks.find(({ name }) => name === "kafka").code}`;
  t.strictSame(await execute("bash", ["-c", script], { env: { ...env, BROKER: gate } }), {
    status: 0,
    lines: ['{"id":"A1"}'],
    stderr: "",
  });
  const failures = [
    ["--tls-ca ca.pem --sasl plain", /SASL PLAIN authentication failed/],
    ["--tls --sasl plain", /self.signed certificate/],
    ["--tls-ca ca.pem", /--sasl/],
    ["--sasl plain", /--tls/],
  ];
  for (const [words, stderr] of failures) {
    const result = await decode(`--topic orders ${words}`, gate, { ...env, KAFKA_PASSWORD: "mistyped" });
    t.match(result, { status: 1, stderr }, words);
    t.notMatch(result.stderr, /mistyped/);
  }
});

t.test("client certificates", async (t) => {
  const keyTypes = { own: "rsa:2048", stranger: "ed25519" };
  for (const [name, type] of Object.entries(keyTypes)) {
    const request = `req -x509 -newkey ${type} -nodes -keyout ${name}.key -out ${name}.pem -subj /CN=${name}`;
    await execute("openssl", `${request} -addext subjectAltName=IP:127.0.0.1`.split(" "));
  }
  await execute("openssl", "pkey -in own.key -aes256 -passout pass:sesame -out locked.key".split(" "));
  await execute("openssl", "x509 -in own.pem -outform der -out own.der".split(" "));
  await produce("mutual", 0, ["0801"]);
  const [key, cert] = [project.read("own.key"), project.read("own.pem")];
  const env = { KAFKA_USERNAME: "reader", KAFKA_PASSWORD: "secret", KAFKA_KEY_PASSPHRASE: "sesame" };
  const cases = [
    ["own.pem --tls-cert own.pem --tls-key locked.key", { status: 0, lines: ['{"id":1}'] }],
    ["own.pem", { status: 1, stderr: /^error: .*TLS: .* alert .*Does it need --tls-cert\?\n$/ }],
    ["own.pem --tls-cert stranger.pem --tls-key stranger.key", { status: 1, stderr: /accept stranger.pem\?\n$/ }],
    ["own.pem --tls-cert own.pem --tls-key stranger.key", { status: 1, stderr: /must be a certificate and its key/ }],
    ["own.der", { status: 1, stderr: /own.der must hold a certificate in PEM/ }],
  ];
  for (const maxVersion of ["TLSv1.2", "TLSv1.3"]) {
    const gate = await startGate(
      t,
      cluster,
      { key, cert, ca: cert, requestCert: true, maxVersion },
      "reader",
      "secret",
    );
    for (const [words, expected] of cases) {
      const result = await decode(`--topic mutual --beginning --count 1 --sasl plain --tls-ca ${words}`, gate, env);
      t.match(result, expected, `${maxVersion} ${words}`);
    }
  }
});

t.test("no such topic, no answer, no broker", async (t) => {
  t.match(await decode("--topic idel"), { status: 1, stderr: /no topic "idel".* Did you mean "idle"/ });
  t.match(await decode("--topic idle --tls"), { status: 1, stderr: /Does this port use TLS/ });
  const silent = createServer((socket) => socket.resume().on("error", () => {}));
  await once(silent.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${silent.address().port}`;
  t.match(await decode("--topic a", address), { status: 1, stderr: /does not answer/ });
  await once(silent.close(), "close");
  t.match(await decode("--topic a", address), { status: 1, stderr: /^error: Kafka at 127.*ECONNREFUSED.*\n$/ });
});
