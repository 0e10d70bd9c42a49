import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, messageOf } from "../errors.js";
import { shown } from "../paths.js";
import { anchor } from "./anchor.js";
import type { Config } from "./schema.js";

const DEFAULT_NAMES = ["ts", "mts", "cts", "js", "mjs", "cjs"].map((extension) => `strictproto.config.${extension}`);

export interface LoadedConfig {
  /** Absolute. */
  readonly path: string;
  /** The project's own modules that it loaded. */
  readonly imports: readonly string[];
  /** With its paths made absolute. */
  readonly config: Config;
}

/** The named config, or the one in the working folder if there is one. */
export function findConfig(named: string | undefined): string | undefined {
  if (named === undefined) return DEFAULT_NAMES.map((name) => resolve(name)).find((path) => existsSync(path));
  if (!existsSync(named)) throw new InputError(`${named}: no such config file.`);
  return resolve(named);
}

export async function loadConfig(named: string | undefined): Promise<LoadedConfig | undefined> {
  const path = findConfig(named);
  if (path === undefined) return undefined;
  const [{ createJiti }, { validateConfig }] = await Promise.all([import("jiti"), import("./validate.js")]);
  const jiti = createJiti(import.meta.url, {
    // Without caches, `--watch` sees edits.
    // The virtual module lets a config load where the package is not installed beside it.
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
    virtualModules: { strictproto: await import("../index.js") },
  });
  const cache = {};
  let exported: { default?: unknown };
  try {
    // Compiled even when it is JavaScript, which `import` would leave in Node's cache.
    const options = { filename: path, async: true, forceTranspile: true, cache };
    exported = (await jiti.evalModule(readFileSync(path, "utf8"), options)) as object;
  } catch (error) {
    throw new InputError(`${placeOf(error, path)}: the config cannot be loaded: ${firstLine(error)}`, { cause: error });
  }
  const value = exported.default ?? (/\.c?js$/.test(path) && !("__esModule" in exported) ? exported : undefined);
  if (value === undefined) throw new InputError(`${shown(path)}: needs \`export default defineConfig({ … })\`.`);
  const imports = Object.keys(cache).filter((module) => !module.includes("node_modules"));
  return { path, imports, config: anchor(validateConfig(value, shown(path)), dirname(path)) };
}

function firstLine(error: unknown): string {
  return messageOf(error).split("\n")[0]?.trim() ?? "";
}

/** The config's path, with the line and column where the error knows them. */
function placeOf(error: unknown, path: string): string {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  const position = trace.split(`${path}:`)[1]?.match(/^\d+:\d+/)?.[0];
  return position === undefined ? shown(path) : `${shown(path)}:${position}`;
}
