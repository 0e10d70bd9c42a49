// The page on gRPC, which needs openssl, and its health and reflection services as outside tools see them.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { credentials } from "@grpc/grpc-js";
import { protoPath } from "grpc-health-check";
import { createClient } from "strictproto/runtime";
import t from "tap";
import { dial } from "../runtime/grpc/loopback.ts";
import { failureOf } from "../runtime/rpc/probe.ts";
import { runPage } from "../support/docs.ts";
import { dependency } from "../support/project.ts";

const { project, shell } = runPage(t, "docs/grpc.md");

t.test("health and reflection", async (t) => {
  project.write({
    "proto/rich.proto": `syntax = "proto3"; package rich; import "google/protobuf/timestamp.proto"; import "clock.proto";
      service Rich { rpc Get(Query) returns (clock.v1.Time); }
      message Query {
        optional int32 limit = 1; map<string, Query> more = 2; google.protobuf.Timestamp since = 3;
        oneof by { string display_name = 4; bytes id = 5; }
      }`,
  });
  t.equal(shell("npx strictproto generate").status, 0);
  process.chdir(project.dir);
  await project.import("standard.ts");
  const { server, port } = await project.import("server.ts");
  t.teardown(() => server.forceShutdown());
  async function curl(path, ...flags) {
    const args = ["curl", "--protocol=grpc", "--http2-prior-knowledge", ...flags, `http://127.0.0.1:${port}${path}`];
    const { stdout, stderr } = await promisify(execFile)(dependency(".bin/buf"), args).catch((error) => error);
    return stdout + stderr;
  }
  t.match(await curl("", "--list-methods"), "clock.v1.Clock/Now\nrich.Rich/Get\n");
  t.match(await curl("/clock.v1.Clock/Now"), /"millis": +"\d+"/);
  const query = { limit: 0, more: { a: { displayName: "b" } }, since: "2020-01-01T00:00:00Z" };
  t.match(
    await curl("/rich.Rich/Get", "-d", JSON.stringify(query)),
    '"unimplemented"',
    "the request was built and sent",
  );
  t.match(await curl("/grpc.health.v1.Health/Check", "--schema", protoPath), '"SERVING"');

  const { Clock } = await project.import("gen/clock.pb.ts");
  const secure = dial(t, port, { "grpc.ssl_target_name_override": "localhost" }, credentials.createSsl());
  t.match(await failureOf(createClient(Clock, secure).now({})), { code: "UNAVAILABLE" }, "a failed handshake");
});
