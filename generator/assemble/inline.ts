// `runtime: "inline"`: the runtime's TypeScript source, as files of the output.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath, toPosix } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { headerLine, readHeader } from "../emit/header.js";
import { INLINE_FOLDER } from "../emit/modules.js";

const SOURCE = fileURLToPath(new URL("../../../runtime", import.meta.url));
const RELATIVE_IMPORT = /\b((?:from |import\()"\.\.?\/[^"]*)\.js"/g;
/** It serves CommonJS that imports the package. A copy may be compiled to CommonJS itself, which forbids it. */
const ES_MODULE_MARK = /\n(?:\/\*\*.*\*\/\n)?export const __esModule\b.*\n/;
const GRPC_PACKAGE = "@grpc/grpc-js";

export function inlineRuntime(out: string, importExtension: string): GeneratedFile[] {
  // Without its package, the gRPC binding would not compile.
  const withGrpc = dependsOnGrpc(out);
  return readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
    .map(toPosix)
    .filter((name) => name.endsWith(".ts") && (withGrpc || !name.startsWith("grpc/")))
    .map((name) => {
      const path = `${INLINE_FOLDER}/${name}`;
      const source = readFileSync(join(SOURCE, name), "utf8").replaceAll("\r\n", "\n");
      // The well-known types come with a header of their own.
      const body = readHeader(source) === undefined ? source : source.replace(/^.*\n+/, "");
      const code = body.replace(ES_MODULE_MARK, "").replace(RELATIVE_IMPORT, `$1${importExtension}"`);
      return { path, text: `${headerLine({ path, source: undefined })}\n\n${code}` };
    });
}

/** Asks the nearest `package.json`, not `node_modules`, so that the output is the same on every machine. */
function dependsOnGrpc(folder: string): boolean {
  const path = join(folder, "package.json");
  if (!existsSync(path)) return dirname(folder) !== folder && dependsOnGrpc(dirname(folder));
  try {
    const manifest = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
    const lists = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
    return lists.some((list) => manifest[list]?.[GRPC_PACKAGE] !== undefined);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: cannot be read: ${messageOf(error)}`, { cause: error });
  }
}
