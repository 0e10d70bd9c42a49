import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { LIBRARIES, STRIPPED } from "./libraries.ts";
import { printTable, whole } from "./report.ts";

export function measureBundles(project) {
  const names = Object.keys({ ...LIBRARIES, ...STRIPPED });
  const bundles = names.map((name) => {
    const stdin = { contents: 'export { encode, decode } from "./orders.adapter.js";', resolveDir: project.path(name) };
    return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].contents;
  });
  printTable(
    "Browser bundle that encodes and decodes one Order",
    ["Bytes", ...names],
    [
      ["minified", ...bundles.map((bundle) => whole(bundle.length))],
      ["gzipped", ...bundles.map((bundle) => whole(gzipSync(bundle, { level: 9 }).length))],
    ],
  );
}
