import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { printTable, whole } from "../peers/report.ts";

/** The most that the binary Connect client may weigh, as a share of connect-es's. */
const LARGEST_SHARE = 0.4;

const ours = (transport) => `
  import { ${transport} } from "strictproto/http";
  import { createClient } from "strictproto/runtime";
  import { Greeter } from "./strictproto/greet.pb.js";
  export const client = createClient(Greeter, ${transport}("/api"));`;

const theirs = (transport, useBinaryFormat) => `
  import { createClient } from "@connectrpc/connect";
  import { ${transport} } from "@connectrpc/connect-web";
  import { Greeter } from "./connect-es/greet_pb.js";
  export const client = createClient(Greeter, ${transport}({ baseUrl: "/api", useBinaryFormat: ${useBinaryFormat} }));`;

const CLIENTS = {
  "Connect, binary": [ours("connectTransport"), theirs("createConnectTransport", true)],
  "Connect, JSON": [ours("connectJsonTransport"), theirs("createConnectTransport", false)],
  "gRPC-Web": [ours("grpcWebTransport"), theirs("createGrpcWebTransport", true)],
};

export function measureBundles(project) {
  function gzippedSize(contents) {
    const options = { stdin: { contents, resolveDir: project.dir }, bundle: true, minify: true, format: "esm" };
    return gzipSync(buildSync({ ...options, write: false }).outputFiles[0].contents, { level: 9 }).length;
  }
  const sizes = Object.entries(CLIENTS).map(([name, sources]) => [name, ...sources.map(gzippedSize)]);
  printTable(
    "Browser bundle of a client for one small service, minified and gzipped",
    ["Bytes", "strictproto", "connect-es", "Share"],
    sizes.map(([name, own, other]) => [name, whole(own), whole(other), (own / other).toFixed(3)]),
  );
  const [, own, other] = sizes[0];
  return own / other <= LARGEST_SHARE;
}
