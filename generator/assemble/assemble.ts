import type { Config } from "../config/schema.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { Modules } from "../emit/modules.js";
import { formatFiles } from "./format.js";
import { inlineRuntime } from "./inline.js";
import { type Emitted, indexFiles } from "./namespaces.js";

/** Adds the files that stem from no single schema, and formats all. `config` must be anchored, and stands in `folder`. */
export async function assemble(emitted: readonly Emitted[], config: Config, folder: string): Promise<GeneratedFile[]> {
  const out = config.out ?? folder;
  const files = [
    ...emitted.map(({ path, text }) => ({ path, text })),
    ...(config.index ? indexFiles(emitted, config.defaultPackage ?? "", new Modules(config)) : []),
    ...(config.runtime === "inline" ? inlineRuntime(out, config.importExtension ?? ".js") : []),
  ];
  return config.format ? formatFiles(files, out, folder) : files;
}
