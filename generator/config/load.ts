import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type { Jiti, ModuleCache } from "jiti";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath, toPosix } from "../../support/paths.js";
import { resolvePaths } from "../settings/paths.js";
import { MODULE_EXTENSIONS, withImports } from "./imports.js";
import type { Config } from "./schema.js";

export interface LoadedConfig {
  /** Absolute. */
  readonly path: string;
  /** With its paths made absolute. */
  readonly config: Config;
}

/** tsc's `include` skips a name that starts with a dot, so such a config never moves a project's `rootDir`. */
const CONFIG_NAMES = ["strictproto.config", ".strictproto.config"].flatMap((stem) =>
  MODULE_EXTENSIONS.map((end) => stem + end),
);

const loadedBefore = new Set<string>();

/** The named config, or the one in the working folder if there is one. */
export function findConfig(named: string | undefined): string | undefined {
  if (named === undefined) return CONFIG_NAMES.map((name) => resolve(name)).find(existsSync);
  if (!existsSync(named)) throw new InputError(`${named}: no such config file.`);
  if (statSync(named).isDirectory()) throw new InputError(`${named}: this is a folder. Name the config file in it.`);
  if (/\.(jsonc?|ya?ml|toml)$/.test(named)) {
    throw new InputError(`${named}: a config is a TypeScript or JavaScript module, such as strictproto.config.ts.`);
  }
  return resolve(named);
}

/** Runs and validates the named config, or the working folder's. Gives `undefined` if there is none. */
export async function loadConfig(named: string | undefined): Promise<LoadedConfig | undefined> {
  const path = findConfig(named);
  if (path === undefined) return undefined;
  const [{ createJiti }, { validateConfig }] = await Promise.all([import("jiti"), import("./validate.js")]);
  const jiti = createJiti(import.meta.url, {
    // Without caches, `--watch` sees edits.
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
    // Lets a config load where the package is not installed beside it.
    virtualModules: { strictproto: await import(import.meta.resolve("strictproto")) },
  });
  let value: unknown;
  try {
    const cache: ModuleCache = {};
    if (loadedBefore.has(path)) await refreshImports(jiti, path, cache);
    loadedBefore.add(path);
    value = await (await evaluate(jiti, path, cache)).default;
  } catch (error) {
    throw new InputError(`${placeOf(error, path)}: the config cannot be loaded: ${firstLine(error)}`, { cause: error });
  }
  if (value === undefined) throw new InputError(`${displayPath(path)}: needs \`export default defineConfig({ … })\`.`);
  return { path, config: resolvePaths(validateConfig(value, displayPath(path)), dirname(path)) };
}

/** jiti leaves imported JavaScript and JSON to Node, which never reads a module twice. */
async function refreshImports(jiti: Jiti, config: string, cache: ModuleCache): Promise<void> {
  for (const path of withImports(realpathSync(config)).slice(0, -1)) {
    delete createRequire(import.meta.url).cache[path];
    if (/\.[cm]?js$/.test(path)) await evaluate(jiti, path, cache);
  }
}

/** The exports of a module. For CommonJS, `default` is `module.exports`. */
async function evaluate(jiti: Jiti, path: string, cache: ModuleCache): Promise<{ default?: unknown }> {
  const code = readText(path);
  const options = { filename: toPosix(path), async: true, forceTranspile: true, cache };
  const exported = Object(await jiti.evalModule(code, options));
  const isCommonJs = !("__esModule" in exported) && /\bexports\b|^\s*export\s*=/m.test(code);
  if (!isCommonJs || "default" in exported) return exported;
  return Object.isExtensible(exported)
    ? Object.defineProperty(exported, "default", { value: exported })
    : { default: exported };
}

/** Windows PowerShell writes UTF-16. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

function firstLine(error: unknown): string {
  return messageOf(error).split("\n")[0]?.trim() ?? "";
}

/** The innermost of the project's modules that the error names, with the line and column. */
function placeOf(error: unknown, config: string): string {
  const trace = error instanceof Error ? toPosix(`${error.message}\n${error.stack}`) : "";
  for (const path of withImports(config)) {
    const position = trace.split(`${toPosix(path)}:`)[1]?.match(/^\d+:\d+/)?.[0];
    if (position !== undefined) return `${displayPath(path)}:${position}`;
  }
  return displayPath(config);
}
