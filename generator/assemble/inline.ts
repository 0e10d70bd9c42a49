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

const SOURCE = fileURLToPath(new URL("../../source/runtime", import.meta.url));

/** The folders of the runtime that compile only where the project has this package. */
const NEEDED_PACKAGES = { "grpc/": "@grpc/grpc-js", "http/node/": "@types/node" };

export function inlineRuntime(out: string, importExtension: string): GeneratedFile[] {
  const { dependencies } = nearestPackage(out);
  const leftOut = Object.entries(NEEDED_PACKAGES).filter(([, name]) => !dependencies.has(name));
  return readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .map(toPosix)
    .filter((name) => name.endsWith(".ts") && !leftOut.some(([folder]) => name.startsWith(folder)))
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
