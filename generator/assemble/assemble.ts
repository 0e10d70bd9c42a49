import type { Config } from "../config/schema.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { Modules } from "../emit/modules.js";
import { formatFiles } from "./format.js";
import { inlineRuntime } from "./inline.js";
import { type Emitted, indexFiles } from "./namespaces.js";

/**
 * Adds the files that stem from no single schema, compiles all for the `target`, and formats them.
 * `neighbours` are files of earlier runs that belong in the index too. `folder` is where the config stands.
 */
export async function assemble(
  emitted: readonly Emitted[],
  neighbours: readonly Emitted[],
  config: Config,
  folder: string,
): Promise<GeneratedFile[]> {
  const { out = folder, target = "ts" } = config;
  const sources = [
    ...emitted.map(({ path, text }) => ({ path, text })),
    ...(config.index ? indexFiles([...emitted, ...neighbours], config.defaultPackage ?? "", new Modules(config)) : []),
    ...(config.runtime === "inline" ? await inlineRuntime(out, config) : []),
  ];
  const files =
    target === "ts" ? sources : await (await import("../targets/compile.js")).compileFiles(sources, target, out);
  return config.format ? formatFiles(files, out, folder) : files;
}
