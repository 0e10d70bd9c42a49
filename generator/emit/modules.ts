import { posix } from "node:path";
import { asSpecifier, isRelativeSpecifier } from "../../support/paths.js";
import { WELL_KNOWN_MODULE } from "../model/origins.js";
import { fromOut } from "../settings/paths.js";
import type { RunSettings } from "../settings/schema.js";
import type { Imported } from "./symbols.js";

export const RUNTIME = "strictproto/runtime";
/** Generated code reaches it through the namespace `$`. */
export const RUNTIME_V1 = "strictproto/runtime/v1";
/** Within `out`: where `runtime: "inline"` puts the runtime. */
export const INLINE_FOLDER = "strictproto";

/** Knows how one generated file names another, the runtime, and the user's modules. */
export class Modules {
  private readonly extension: string;
  private readonly redirects = new Map<string, string>();

  /** `config` must be anchored. */
  constructor(config: RunSettings) {
    this.extension = config.importExtension ?? ".js";
    const out = config.out ?? process.cwd();
    const isInline = config.runtime === "inline";
    const runtime = isInline ? `./${INLINE_FOLDER}` : fromOut(config.runtime ?? RUNTIME, out);
    const isFolder = isRelativeSpecifier(runtime);
    this.redirects.set(RUNTIME, isFolder ? `${runtime}/index${this.extension}` : runtime);
    this.redirects.set(RUNTIME_V1, `${runtime}/v1${isFolder ? this.extension : ""}`);
    // The built-in conversions name the well-known types directly, so those must follow a runtime that has moved.
    const wellKnown = config.runtime === undefined ? undefined : config.extern?.[".google.protobuf"];
    if (isInline) {
      this.redirects.set(WELL_KNOWN_MODULE, `${runtime}/wkt/index${this.extension}`);
      this.redirects.set("strictproto/grpc", `${runtime}/grpc/index${this.extension}`);
    } else if (wellKnown !== undefined) this.redirects.set(WELL_KNOWN_MODULE, fromOut(wellKnown, out));
  }

  /** `importer` is a path within `out`. */
  specifier({ from = "", isGenerated }: Pick<Imported, "from" | "isGenerated">, importer: string): string {
    const target = isGenerated ? `./${this.asImported(from)}` : (this.redirects.get(from) ?? from);
    if (!isRelativeSpecifier(target)) return target;
    // Not `posix.relative`, which would resolve a target above `out` against the working folder.
    const folders = importer.split("/").slice(0, -1);
    const parts = posix.normalize(target).split("/");
    while (folders.length > 0 && parts.length > 1 && folders[0] === parts[0]) {
      folders.shift();
      parts.shift();
    }
    return asSpecifier([...folders.map(() => ".."), ...parts].join("/"));
  }

  private asImported(path: string): string {
    if (this.extension === ".ts") return path;
    // No resolver adds `.mts` or `.cts` by itself.
    return path.replace(/(?:\.d)?\.([cm]?)tsx?$/, (_, kind) => (kind ? `.${kind}js` : this.extension));
  }
}
