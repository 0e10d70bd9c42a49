import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { loadConfig } from "../../generator/config/load.js";
import type { Config } from "../../generator/config/schema.js";
import { findInputs, type Inputs, mergeInputs, NoSchemasError } from "../../generator/load/inputs.js";
import { compile, type Descriptors } from "../../generator/load/load.js";
import { buildModel } from "../../generator/model/build.js";
import type { File } from "../../generator/model/model.js";
import { listOf } from "../../generator/settings/paths.js";
import { InputError, reasonOf, UsageError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { SchemaFlags } from "../flags.js";
import { type DescriptorSet, groupSets, setsIn } from "./sets.js";

/** Files that link with each other. There are several only where descriptor sets contradict each other. */
export interface Schema {
  /** Where it came from, as messages show it. */
  readonly origin: string;
  readonly descriptors: Descriptors;
  readonly files: readonly File[];
}

export async function loadSchemas(flags: SchemaFlags, warn: (text: string) => void): Promise<Schema[]> {
  const needsConfig = flags.schema === undefined || flags.config !== undefined;
  const config = (needsConfig ? (await loadConfig(flags.config))?.config : undefined) ?? {};
  const paths = flags.schema ?? (config.input === undefined ? pqPaths() : listOf(config.input));
  const include = [...(flags.include ?? []), ...listOf(config.include)];
  // The config's globs are about its own inputs.
  const exclude = flags.schema === undefined ? listOf(config.exclude) : [];
  const found = paths.map((path) => findSchemasOrSets(path, include, exclude, warn));
  const parts = found.map(({ inputs }) => inputs ?? {});
  const sources: Inputs = {
    ...mergeInputs([{ includes: include.map((root) => resolve(root)) }, ...parts]),
    compiled: [],
  };
  const groups = groupSets(found.flatMap(({ sets }) => sets));
  if (groups.length === 0) return [await link(paths, sources, config)];

  const results = await Promise.allSettled(
    groups.map((group, index) => {
      const inputs = { ...sources, ...(index > 0 && { sources: [] }), compiled: [...group.files.values()] };
      return link(inputs.sources.length > 0 ? paths : group.paths, inputs, config);
    }),
  );
  const schemas = results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
  const errors = results.flatMap((result): Error[] => (result.status === "rejected" ? [result.reason] : []));
  if (schemas.length === 0) throw errors[0];
  for (const { message } of errors) warn(`some descriptor sets are skipped: ${message}`);
  return schemas;
}

/** Where `pq` keeps its descriptor sets. */
function pqPaths(): string[] {
  const named = (process.env["FDSET_PATH"] ?? "").split(delimiter).filter((path) => path !== "");
  if (named.length > 0) {
    if (named.some((path) => existsSync(path))) return named.filter((path) => existsSync(path));
    throw new InputError(`FDSET_PATH is ${named.join(delimiter)}: no such file or folder.`);
  }
  const home = join(homedir(), ".pq");
  if (existsSync(home)) return [home];
  throw new UsageError(
    "no schema. Pass --schema with a folder, a .proto or a descriptor set. " +
      "Without it, the `input` of strictproto.config.ts is used, else FDSET_PATH, else ~/.pq.",
  );
}

function findSchemasOrSets(
  path: string,
  include: readonly string[],
  exclude: readonly string[],
  warn: (text: string) => void,
): { inputs?: Inputs; sets: DescriptorSet[] } {
  try {
    const inputs = findInputs([path], include, exclude);
    return { inputs, sets: inputs.compiled.length > 0 ? [{ path, files: inputs.compiled }] : [] };
  } catch (error) {
    if (!(error instanceof NoSchemasError && statSync(path).isDirectory())) throw error;
    return { sets: readSets(path, warn) };
  }
}

function readSets(folder: string, warn: (text: string) => void): DescriptorSet[] {
  let sets: DescriptorSet[];
  try {
    sets = setsIn(folder, warn);
  } catch (error) {
    throw new InputError(`${displayPath((error as NodeJS.ErrnoException).path ?? folder)}: ${reasonOf(error)}.`);
  }
  if (sets.length === 0)
    throw new InputError(`${displayPath(folder)}: no .proto file or descriptor set in this folder.`);
  return sets;
}

/** Of the config's settings, those count that say which fields are required, omittable or redacted. */
async function link(paths: readonly string[], inputs: Inputs, config: Config): Promise<Schema> {
  const descriptors = await compile(inputs, config.protoc);
  const names = paths.map((path) => displayPath(resolve(path)));
  const origin = names.length > 3 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
  return { origin, descriptors, files: buildModel(descriptors, config, { partial: true }).files };
}
