// Reads buf's configuration files, for the modules that they list.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type * as yaml from "yaml";
import { InputError } from "../../support/errors.js";
import { findUp } from "../../support/find-up.js";
import { displayPath, isInside } from "../../support/paths.js";

/** A workspace file comes first, since it is the one that buf reads where a folder has both. */
export const BUF_CONFIG_NAMES: readonly string[] = ["buf.work.yaml", "buf.yaml"];

/** An import root and the part of it that counts. All paths are absolute. */
export interface BufModule {
  readonly root: string;
  /** If there are any, only the files in these folders belong to the module. */
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

export interface BufConfig {
  readonly modules: readonly BufModule[];
  /** Roots that the modules may import from: the other modules of the workspace around a v1 `buf.yaml`. */
  readonly importRoots: readonly string[];
  /** Modules in buf's registry, such as `buf.build/acme/money`. */
  readonly dependencies: readonly string[];
}

type Mapping = Record<string, unknown>;

export function isBufConfig(path: string): boolean {
  return BUF_CONFIG_NAMES.includes(basename(path));
}

/** The buf configuration that lies directly in `folder`, if there is one. */
export function bufConfigIn(folder: string): string | undefined {
  return BUF_CONFIG_NAMES.map((name) => join(folder, name)).find((path) => existsSync(path));
}

export function belongsTo({ includes, excludes }: BufModule, file: string): boolean {
  const holdsFile = (folder: string): boolean => isInside(folder, file);
  return (includes.length === 0 || includes.some(holdsFile)) && !excludes.some(holdsFile);
}

export function readBufConfig(path: string): BufConfig {
  if (basename(path) === "buf.work.yaml") return readWorkspace(path);
  const config = readModules(path);
  const workspace = findUp("buf.work.yaml", dirname(path));
  if (workspace === undefined || !workspaceFolders(workspace).includes(dirname(path))) return config;
  const { modules, dependencies } = readWorkspace(workspace);
  return { ...config, importRoots: modules.map(({ root }) => root), dependencies };
}

function readWorkspace(path: string): BufConfig {
  const parts = workspaceFolders(path).map((root): BufConfig => {
    const own = join(root, "buf.yaml");
    if (existsSync(own)) return readModules(own);
    return { modules: [moduleAt(path, root, [], [])], importRoots: [], dependencies: [] };
  });
  return {
    modules: parts.flatMap(({ modules }) => modules),
    importRoots: [],
    dependencies: [...new Set(parts.flatMap(({ dependencies }) => dependencies))],
  };
}

function workspaceFolders(path: string): string[] {
  const folders = pathsAt(path, readYaml(path), "directories");
  if (folders.length === 0) throw new InputError(`${displayPath(path)}: \`directories\` lists no folder.`);
  return folders;
}

/** In every version, paths start at the file's folder. Only v1beta1 has `roots`. */
function readModules(path: string): BufConfig {
  const config = readYaml(path);
  const { version = "v1beta1" } = config;
  const rest = { importRoots: [], dependencies: textsAt(path, config, "deps") };
  if (version === "v2") {
    const listed = listAt(path, config, "modules").map((module) => asMapping(path, module, "each of `modules`"));
    const modules = (listed.length > 0 ? listed : [{}]).map((module: Mapping) => {
      const root = resolve(dirname(path), String(module["path"] ?? "."));
      return moduleAt(path, root, pathsAt(path, module, "includes"), pathsAt(path, module, "excludes"));
    });
    return { modules, ...rest };
  }
  if (version !== "v1" && version !== "v1beta1") {
    throw new InputError(`${displayPath(path)}: \`version\` is ${JSON.stringify(version)}, but must be v1 or v2.`);
  }
  if ("modules" in config) throw new InputError(`${displayPath(path)}: \`modules\` needs \`version: v2\`.`);
  const build = asMapping(path, config["build"] ?? {}, "`build`");
  const roots = pathsAt(path, build, "roots");
  const excludes = pathsAt(path, build, "excludes");
  const modules = (roots.length > 0 ? roots : [dirname(path)]).map((root) => moduleAt(path, root, [], excludes));
  return { modules, ...rest };
}

function moduleAt(config: string, root: string, includes: string[], excludes: string[]): BufModule {
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory()) return { root, includes, excludes };
  throw new InputError(`${displayPath(config)}: it lists the module ${displayPath(root)}, which is no folder.`);
}

function readYaml(path: string): Mapping {
  // Loaded here, so that runs without buf do not pay for it.
  const { parseDocument } = createRequire(import.meta.url)("yaml") as typeof yaml;
  const bytes = readFileSync(path);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const document = parseDocument(new TextDecoder(encoding).decode(bytes));
  const [error] = document.errors;
  if (error === undefined) return asMapping(path, document.toJS() ?? {}, "the file");
  const { line, col } = error.linePos?.[0] ?? { line: 1, col: 1 };
  const reason = error.message.split(/ at line |\n/)[0];
  throw new InputError(`${displayPath(path)}:${line}:${col}: this is not valid YAML: ${reason}.`);
}

function asMapping(path: string, value: unknown, what: string): Mapping {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Mapping;
  throw new InputError(`${displayPath(path)}: ${what} must hold keys with values.`);
}

function listAt(path: string, holder: Mapping, key: string): unknown[] {
  const value = holder[key] ?? [];
  if (Array.isArray(value)) return value;
  throw new InputError(`${displayPath(path)}: \`${key}\` must be a list.`);
}

function textsAt(path: string, holder: Mapping, key: string): string[] {
  return listAt(path, holder, key).map((item) => {
    if (typeof item === "string" || typeof item === "number") return String(item);
    throw new InputError(`${displayPath(path)}: \`${key}\` must be a list of names.`);
  });
}

function pathsAt(path: string, holder: Mapping, key: string): string[] {
  return textsAt(path, holder, key).map((item) => resolve(dirname(path), item));
}
