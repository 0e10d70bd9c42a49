import t from "tap";
import { blocksOf, runPage } from "../support/docs.ts";
import { Project } from "../support/project.ts";
import { runPlain, TS_PROTO_FLAGS } from "../support/ts-proto.ts";

const PAGE = "docs/ts-proto.md";

// Calls the page's server over a socket, and prints the bytes that cross it.
const CLIENT = `import { credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import { EnvClient, EnvService, type Reply, Request } from "./gen/env";
import { server } from "./server";

const shown = (bytes: Buffer) => (console.log(\`bytes:\${bytes.toString("hex")}\`), bytes);
const { get } = EnvService;
const host = new Server();
host.addService(
  {
    get: {
      ...get,
      requestDeserialize: (bytes: Buffer) => get.requestDeserialize(shown(bytes)),
      responseSerialize: (reply: Reply) => shown(get.responseSerialize(reply)),
    },
  },
  server,
);
host.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), async (_, port) => {
  const client = new EnvClient(\`127.0.0.1:\${port}\`, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  for (const request of [Request.create({ name: "_A" }), Request.fromPartial({ fallback: "b" })]) {
    await new Promise((resolve) => client.get(request, resolve));
  }
  client.close();
  host.forceShutdown();
});
`;

const onPage = blocksOf(PAGE).filter(({ file }) => file && !file.startsWith("strictproto.config"));
const plain = new Project({
  ...Object.fromEntries(onPage.map(({ file, code }) => [file, code])),
  "src/client.ts": CLIENT,
});
runPlain(plain, "src/gen", { outputServices: "grpc-js" }, ["env.proto"]);
const files = {
  "src/client.ts": CLIENT,
  "src/gen/env.ts": plain.read("src/gen/env.ts"),
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, strict: true }, include: ["src"] }),
};
const { project } = runPage(t, PAGE, { files, tsc: TS_PROTO_FLAGS });

const [before, after] = [plain, project].map((one) => one.node(["--import", "tsx", "src/client.ts"]).stdout);
t.equal(before, "bytes:0a025f41\nbytes:\nbytes:120162\nbytes:0801120162\n");
t.equal(after, before, "the service sends the same bytes after migrate and the switch");
