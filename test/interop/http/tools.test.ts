// `buf curl` and plain curl against `nodeHandler`.
import { execFile } from "node:child_process";
import t from "tap";
import { PATH, serveHttp1, serveHttp2 } from "../../runtime/http/loopback.ts";
import { dependency } from "../../support/project.ts";
import { LONG, MESSAGE, project, scriptedHandler } from "./script.ts";

t.setTimeout(600_000);

const { handler } = scriptedHandler();
const [http1, http2] = [await serveHttp1(t, handler), await serveHttp2(t, handler)];

function run(command, args) {
  const options = { cwd: project.dir, env: { ...process.env, NO_PROXY: "127.0.0.1", no_proxy: "127.0.0.1" } };
  return new Promise((resolve) =>
    execFile(command, args, options, (error, stdout, stderr) => resolve({ error, stdout, stderr })),
  );
}

for (const protocol of ["connect", "grpcweb", "grpc"]) {
  t.test(`buf curl --protocol ${protocol}`, async (t) => {
    const flags = ["curl", "--schema", "probe.binpb", "--protocol", protocol, "--http2-prior-knowledge"];
    const call = (method, ...texts) => {
      const data = texts.map((text) => JSON.stringify({ text })).join(" ");
      return run(dependency(".bin/buf"), [...flags, "-d", data, `${http2.url}${PATH}/${method}`]);
    };
    const replies = async (...args) => {
      const { error, stdout } = await call(...args);
      return error ?? stdout.match(/{[^}]*}/g).map((reply) => JSON.parse(reply).text);
    };
    t.strictSame(await replies("Echo", LONG), [LONG]);
    t.strictSame(await replies("Spread", LONG), [LONG, "end"]);
    t.strictSame(await replies("Gather", "a", "é"), ["aé"]);
    t.strictSame(await replies("Chat", "a", "b"), ["a", "b"]);
    for (const method of ["Echo", "Chat"]) {
      const { code, message, details } = JSON.parse((await call(method, "fail")).stderr);
      t.strictSame(
        [code, message, details[0].type, details[0].value],
        ["not_found", MESSAGE, "probe.v1.Pong", "CgN3aHk"],
      );
    }
  });
}

for (const [version, { url }] of Object.entries({ "--http1.1": http1, "--http2-prior-knowledge": http2 })) {
  t.test(`curl ${version}`, async (t) => {
    const curl = async (...args) => (await run("curl", ["-sS", version, "-w", " %{http_code}", ...args])).stdout;
    const echo = `${url}${PATH}/Echo`;
    const long = JSON.stringify({ text: LONG });
    t.equal(await curl("--json", '{"text":"é"}', echo), '{"text":"é"} 200');
    t.equal(await curl("--json", long, "--compressed", "-w", " %header{content-encoding}", echo), `${long} gzip`);
    t.equal(
      await curl("-G", "-d", "encoding=json", "--data-urlencode", 'message={"text":"a b"}', echo),
      '{"text":"a b"} 200',
    );
    t.match(await curl("--json", '{"text":"fail"}', echo), /^{"code":"not_found",.* 404$/);
    t.equal(await curl("--json", '{"text":"crash"}', echo), '{"code":"internal","message":"internal error"} 500');
    t.match(await curl("-d", '{"text":""}', echo), /takes the content types application\/json.* 415$/);
    project.write({ "large.json": JSON.stringify({ text: "x".repeat(20 << 20) }) });
    t.match(await curl("--json", "@large.json", echo), /maxMessageBytes.* 429$/);
  });
}
