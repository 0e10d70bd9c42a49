import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { LIBRARIES, OURS, STRIPPED, WITH_ZOD } from "./libraries.ts";
import { printTable, ratio, whole } from "./report.ts";
import { SCHEMA_ROOTS } from "./workloads.ts";

const CODEC = 'export { encode, decode } from "./orders.adapter.js";';
const CODEC_AND_SCHEMA = 'export { Order } from "./shop.pb.js"; export { OrderSchema } from "./shop.zod.js";';

export function measureBundles(project) {
  const sizesOf = (name, contents) => {
    const stdin = { contents, resolveDir: project.path(name) };
    const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
    return { name, minified: bundle.contents.length, gzipped: gzipSync(bundle.contents, { level: 9 }).length };
  };
  WITH_ZOD.generate(SCHEMA_ROOTS, ["shop.proto"], project.path("with zod"));
  const [ours, ...peers] = Object.keys(LIBRARIES).map((name) => sizesOf(name, CODEC));
  const variants = [
    ...Object.keys(STRIPPED).map((name) => sizesOf(name, CODEC)),
    sizesOf("with zod", CODEC_AND_SCHEMA),
  ];
  const baseline = peers.find(({ name }) => name === "ts-proto").gzipped;
  const rows = [ours, ...variants.map((sizes) => ({ ...sizes, name: `${OURS}, ${sizes.name}` })), ...peers];
  printTable(
    "Browser bundle that encodes and decodes one Order",
    ["Bytes", "Minified", "Gzipped", "Over ts-proto"],
    rows.map(({ name, minified, gzipped }) => [name, whole(minified), whole(gzipped), ratio(gzipped / baseline)]),
  );
}
