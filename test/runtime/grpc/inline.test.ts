import { readFileSync } from "node:fs";
import t from "tap";
import { Project } from "../../support/project.ts";
import { schemaPath } from "../rpc/probe.ts";

t.test("an inline runtime has the gRPC binding, and its types fit those of the package", async (t) => {
  const project = new Project({
    "package.json": '{ "type": "module", "dependencies": { "@grpc/grpc-js": "*" } }',
    "proto/probe.proto": readFileSync(schemaPath),
    "use.ts": `
      import type { Server } from "@grpc/grpc-js";
      import { addService } from "strictproto/grpc";
      import { createClient } from "strictproto/runtime";
      import { Probe, type ProbeClient, type ProbeServer } from "./gen/probe.pb.js";
      import type { GrpcTransport } from "./gen/strictproto/grpc/index.js";
      export const serve = (server: Server, probe: ProbeServer): void => addService(server, Probe, probe);
      export const connect = (transport: GrpcTransport): ProbeClient => createClient(Probe, transport);`,
  });
  await project.generate({ runtime: "inline" });
  t.strictSame(project.tsc({ types: ["node"], skipLibCheck: true, include: ["use.ts"] }), []);
  t.strictSame(project.tsc({ lib: ["es2022"], include: ["gen/probe.pb.ts", "gen/strictproto/rpc"] }), []);
});
