import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { InputError, reasonOf } from "../../support/errors.js";
import { displayPath, isInside, toPosix } from "../../support/paths.js";
import { belongsTo, bufConfigIn, isBufConfig, readBufConfig } from "./buf.js";
import { type RawFile, splitSet } from "./descriptor-set.js";
import { Exclusions } from "./exclude.js";
import { filesBelow, isSchemaName } from "./find-schemas.js";

/** The inputs, sorted by kind. Paths are absolute. */
export interface Inputs {
  /** The input folders, and the modules of buf's configuration files. */
  readonly folders: readonly string[];
  readonly includes: readonly string[];
  /** The `.proto` files that were named, or found in the folders. */
  readonly sources: readonly string[];
  /** The files of the descriptor sets. */
  readonly compiled: readonly RawFile[];
  /** About files that were passed over, and globs that matched none. */
  readonly warnings: readonly string[];
  /** The modules in buf's registry that the inputs depend on. An error about a missing import names them. */
  readonly bufDependencies: readonly string[];
  /** buf's configuration files that lie in an input folder but were not named. An error suggests them. */
  readonly unreadBufConfigs: readonly string[];
}

/** An input folder holds no schema. */
export class NoSchemasError extends InputError {}

/** `exclude` holds globs: absolute ones, and ones that start at an input folder. */
export function findInputs(
  input: readonly string[],
  include: readonly string[],
  exclude: readonly string[] = [],
): Inputs {
  const includes = include.map((root) => resolve(root));
  for (const root of includes) {
    if (!existsSync(root) || !statSync(root).isDirectory()) {
      throw new InputError(`${displayPath(root)}: no such folder. Check the import roots (-I, or \`include\`).`);
    }
  }
  const exclusions = new Exclusions(exclude);
  const parts = input.map((named) => {
    const path = locate(resolve(named), includes);
    try {
      return readInput(path, exclusions);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const culprit = (error as NodeJS.ErrnoException).path ?? path;
      const hint = named.includes("*") ? " Patterns are not expanded: name the folder." : "";
      throw new InputError(
        `${displayPath(culprit)}: ${reasonOf(error)}. An input is a folder, a .proto, a buf.yaml or a descriptor set.${hint}`,
      );
    }
  });
  const inputs = mergeInputs([{ includes }, ...parts]);
  if (input.length > 0 && inputs.sources.length + inputs.compiled.length === 0) {
    throw new InputError("`exclude` leaves no .proto file of the inputs. Make its globs narrower.");
  }
  const named = new Set(inputs.sources);
  const skipped = parts.flatMap((part) => part.skipped ?? []).filter((path) => !named.has(path));
  return { ...inputs, warnings: [...skipped.map(describeSkipped), ...exclusions.warnings()] };
}

/** Joins inputs that were found one by one. */
export function mergeInputs(parts: readonly Partial<Inputs>[]): Inputs {
  const all = <T>(pick: (part: Partial<Inputs>) => readonly T[] | undefined): T[] => [
    ...new Set(parts.flatMap((part) => pick(part) ?? [])),
  ];
  return {
    folders: all((part) => part.folders),
    includes: all((part) => part.includes),
    sources: all((part) => part.sources),
    compiled: all((part) => part.compiled),
    warnings: all((part) => part.warnings),
    bufDependencies: all((part) => part.bufDependencies),
    unreadBufConfigs: all((part) => part.unreadBufConfigs),
  };
}

interface Part extends Partial<Inputs> {
  /** Files such as `A.Proto`, which a walk passes over, as buf does. */
  readonly skipped?: readonly string[];
}

function readInput(path: string, exclusions: Exclusions): Part {
  if (statSync(path).isDirectory()) {
    const config = bufConfigIn(path);
    const found = selectSchemaFiles(path, [[path, filesBelow(path)]], exclusions);
    return { ...found, folders: [path], unreadBufConfigs: config === undefined ? [] : [config] };
  }
  if (isBufConfig(path)) {
    const { modules, importRoots, dependencies } = readBufConfig(path);
    const walks = modules.map((module): Walk => {
      return [module.root, filesBelow(module.root).filter((file) => belongsTo(module, file))];
    });
    // Deepest first, so that a module inside another one gives its files their names.
    const folders = modules.map(({ root }) => root).sort((a, b) => b.length - a.length);
    return {
      ...selectSchemaFiles(path, walks, exclusions),
      folders,
      includes: importRoots,
      bufDependencies: dependencies,
    };
  }
  return isSchemaName(path) ? { sources: [path] } : { compiled: readSet(path) };
}

type Walk = readonly [folder: string, files: readonly string[]];

function selectSchemaFiles(input: string, walks: readonly Walk[], exclusions: Exclusions): Part {
  const isSchema = (file: string): boolean => file.endsWith(".proto");
  const found = walks.flatMap(([, files]) => files);
  if (!found.some(isSchema)) {
    const where = isBufConfig(input) ? "its modules" : "this folder";
    const advice = found[0] === undefined ? "Name the folder that holds the schemas." : describeSkipped(found[0]);
    throw new NoSchemasError(`${displayPath(input)}: no .proto file found in ${where}. ${advice}`);
  }
  const kept = walks.flatMap(([folder, files]) => exclusions.keep(folder, files));
  return { sources: kept.filter(isSchema), skipped: kept.filter((file) => !isSchema(file)) };
}

function describeSkipped(path: string): string {
  return `${displayPath(path)} is skipped, since its name does not end in a lower-case ".proto". Rename it, or name it as an input.`;
}

/** Adds the folder of each source that lies in none of the roots. */
export function withOwnFolders(roots: readonly string[], sources: readonly string[]): string[] {
  const all = [...new Set(roots)];
  for (const folder of [...new Set(sources.map((source) => dirname(source)))].sort()) {
    if (!all.some((root) => isInside(root, folder))) all.push(folder);
  }
  return all;
}

/** The name under which other files import it. As in protoc, the first root that holds it counts. */
export function importName(source: string, roots: readonly string[]): string {
  return toPosix(relative(roots.find((root) => isInside(root, source)) ?? dirname(source), source));
}

/** As with protoc, a `.proto` may also be named by its path within an import root. */
function locate(path: string, includes: readonly string[]): string {
  if (existsSync(path) || !isSchemaName(path)) return path;
  return includes.map((root) => join(root, displayPath(path))).find((candidate) => existsSync(candidate)) ?? path;
}

function readSet(path: string): RawFile[] {
  const bytes = readFileSync(path);
  const files = splitSet(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
  if (files !== undefined) return files.map((file) => ({ ...file, origin: path }));
  throw new InputError(
    `${displayPath(path)}: neither a .proto file nor a descriptor set. Write a binary set with \`protoc --include_imports -o FILE\` or \`buf build -o FILE.binpb\`.`,
  );
}
