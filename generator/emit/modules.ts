import { posix } from "node:path";
import { fromOut } from "../config/anchor.js";
import type { Config } from "../config/schema.js";
import { asSpecifier, isRelativeSpecifier } from "../paths.js";
import type { Imported } from "./symbols.js";

export const RUNTIME = "strictproto/runtime";
/** Generated code reaches it through the namespace `$`. */
export const RUNTIME_V1 = "strictproto/runtime/v1";

/** Knows how one generated file names another, the runtime, and the user's modules. */
export class Modules {
  private readonly extension: string;
  private readonly redirects = new Map<string, string>();

  /** `config` must be anchored. */
  constructor(config: Config) {
    this.extension = config.importExtension ?? ".js";
    const runtime = fromOut(config.runtime ?? RUNTIME, config.out ?? process.cwd());
    const isFolder = isRelativeSpecifier(runtime);
    this.redirects.set(RUNTIME, isFolder ? `${runtime}/index${this.extension}` : runtime);
    this.redirects.set(RUNTIME_V1, `${runtime}/v1${isFolder ? this.extension : ""}`);
  }

  /** `importer` is a path within `out`. */
  specifier({ from = "", isGenerated }: Pick<Imported, "from" | "isGenerated">, importer: string): string {
    const target = isGenerated ? `./${from.replace(/\.ts$/, this.extension)}` : (this.redirects.get(from) ?? from);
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
}
