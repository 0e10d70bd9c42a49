// `runtime: "inline"`: the runtime's TypeScript source, as files of the output.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rewriteImports } from "../../support/imports.js";
import { isRelativeSpecifier, toPosix } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { headerLine, readHeader } from "../emit/header.js";
import { INLINE_FOLDER } from "../emit/modules.js";
import { nearestPackage } from "../settings/nearest-package.js";
import type { RunSettings } from "../settings/schema.js";

const SOURCE = fileURLToPath(new URL("../../source/runtime", import.meta.url));

/** The files of the runtime, at their paths within `out`. */
export async function inlineRuntime(out: string, { importExtension = ".js" }: RunSettings): Promise<GeneratedFile[]> {
  const leftOut = await foldersThatWouldNotCompile(out);
  return readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .map(toPosix)
    .filter((name) => name.endsWith(".ts") && !leftOut.some((folder) => name.startsWith(folder)))
    .map((name) => {
      const path = `${INLINE_FOLDER}/${name}`;
      const source = readFileSync(join(SOURCE, name), "utf8").replaceAll("\r\n", "\n");
      // The well-known types come with a header of their own.
      const body = readHeader(source) === undefined ? source : source.replace(/^.*\n+/, "");
      const code = rewriteImports(body, (from) =>
        isRelativeSpecifier(from) ? from.replace(/\.js$/, importExtension) : from,
      );
      return { path, text: `${headerLine({ path, source: undefined })}\n\n${code}` };
    });
}

/** Two entries of the runtime need types that not every project has. */
async function foldersThatWouldNotCompile(out: string): Promise<string[]> {
  const { dependencies } = nearestPackage(out);
  const hasNodeTypes = dependencies.has("@types/node") && (await (await import("./node-types.js")).loadsNodeTypes(out));
  return [...(dependencies.has("@grpc/grpc-js") ? [] : ["grpc/"]), ...(hasNodeTypes ? [] : ["http/node/"])];
}
