import { posix } from "node:path";
import { asSpecifier, isRelativeSpecifier } from "../../support/paths.js";
import { WELL_KNOWN_MODULE } from "../model/origins.js";
import { nearestPackage } from "../settings/nearest-package.js";
import { fromOut } from "../settings/paths.js";
import type { RunSettings } from "../settings/schema.js";
import type { Imported } from "./symbols.js";

export const RUNTIME = "strictproto/runtime";
/** Generated code reaches it through the namespace `$`. */
export const RUNTIME_V1 = "strictproto/runtime/v1";
/** Within `out`: where `runtime: "inline"` puts the runtime. */
export const INLINE_FOLDER = "strictproto";

/** The runtime as a package of its own, which lets the generator be a dev dependency. */
const RUNTIME_PACKAGE = "strictproto-runtime";
/** The entries beside the runtime's main one. Each is `strictproto/NAME`, and the folder `NAME` of the runtime. */
const ENTRIES = ["wkt", "grpc", "http", "http/node", "testing"];

/** Knows how one generated file names another, the runtime, and the user's modules. */
export class Modules {
  private readonly extension: string;
  private readonly redirects = new Map<string, string>();

  /** The paths in `config` must be absolute. */
  constructor(config: RunSettings) {
    this.extension = config.importExtension ?? ".js";
    const out = config.out ?? process.cwd();
    const chosen =
      config.runtime ?? (nearestPackage(out).dependencies.has(RUNTIME_PACKAGE) ? RUNTIME_PACKAGE : RUNTIME);
    const isInline = chosen === "inline";
    const runtime = isInline ? `./${INLINE_FOLDER}` : fromOut(chosen, out);
    const isFolder = isRelativeSpecifier(runtime);
    const index = isFolder ? `/index${this.extension}` : "";
    this.redirects.set(RUNTIME, runtime + index);
    this.redirects.set(RUNTIME_V1, `${runtime}/v1${isFolder ? this.extension : ""}`);
    if (isInline || chosen === RUNTIME_PACKAGE) {
      for (const entry of ENTRIES) this.redirects.set(`strictproto/${entry}`, `${runtime}/${entry}${index}`);
    }
    // The built-in conversions name the well-known types directly, so those must follow a runtime that has moved.
    const wellKnown = config.runtime === undefined || isInline ? undefined : config.extern?.[".google.protobuf"];
    if (wellKnown !== undefined && wellKnown !== WELL_KNOWN_MODULE) {
      this.redirects.set(WELL_KNOWN_MODULE, fromOut(wellKnown, out));
    }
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
